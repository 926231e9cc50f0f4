# SIZE=desk and SIZE=paper: one run of each bed, as its case says.
PRECISION_TIME ?= 700
FIRST = $(firstword $(BEDS))
TABLES = fits coefficients scores trends
FIGURES = rheology coefficients
BED_FIGURES = bed height profiles creep fluctuations sorting

case_of = $(CASES)/$(1:-double=)$(SUFFIX).ini

# Profiles of run $1 over the second half of its first $2 t_ref.
profile_until = profile --case $(call case_of,$1) --from $$(awk 'BEGIN { print $2 / 2 }') --to $2 \
	$(WORK)/$1/run.h5 -o $@

.PHONY: all plan precision always

all: $(BEDS:%=$(RESULTS)/%.tsv) $(TABLES:%=$(RESULTS)/%.table.tsv) $(FIGURES:%=$(RESULTS)/%.png) \
	$(BEDS:%=$(WORK)/%/figures)

plan: $(BEDS:%=$(WORK)/%/plan)
	@tail -v -n +1 $^

precision: $(RESULTS)/precision.table.tsv

$(WORK)/%/bed.h5: $$(call lineage,$$(call case_of,$$*))
	@mkdir -p $(@D)
	bedgen --case $< -o $@

$(WORK)/%-double/bed.h5: $(WORK)/%/bed.h5
	@mkdir -p $(@D)
	cp $< $@

# This run takes its end from a variable, which may have changed.
$(WORK)/$(FIRST)-double/plan: always
$(WORK)/%-double/plan $(WORK)/%-double/finished: private CHANGES = --precision double --time $(PRECISION_TIME)

$(WORK)/%/plan: $(WORK)/%/bed.h5
	couette -q $< $(CHANGES) --dry-run >$@

# These two keep their time unless their text changes, so a case that changes only the analysis
# costs no run, and a later end extends it. A run of other grains or physics is set aside.
$(WORK)/%/identity: $(WORK)/%/plan
	@{ bedcat --table grains $(@D)/bed.h5 | cksum; sed '/^cells/,$$d' $<; } >$@.new
	@if cmp -s $@.new $@; then rm $@.new; exit; fi; \
	if [ -e $(@D)/run.h5 ]; then mv -v $(@D)/run.* "$$(mktemp -d $(@D)/superseded.XXXX)"; fi; \
	mv $@.new $@

$(WORK)/%/end: $(WORK)/%/plan
	@grep '^steps' $< | cmp -s - $@ || grep '^steps' $< >$@

# The run itself is no target, so that make never deletes it.
$(WORK)/%/finished: $(WORK)/%/identity $(WORK)/%/end
	$(MPIRUN) couette $(@D)/bed.h5 $(CHANGES) $(RUN_OPTIONS) --resume -o $(@D)/run.h5
	@touch $@

# rheofit names a bed after its file.
$(WORK)/%.h5: $(WORK)/%/finished $(WORK)/%/bed.h5
	profile --case $(call case_of,$*) $(WORK)/$*/run.h5 -o $@

$(WORK)/%/figures: $(WORK)/%.h5
	bedplot $(@D)/run.h5 --figure bed -o $(@D)/bed.png
	for figure in $(filter-out bed,$(BED_FIGURES)); do bedplot $< --figure $$figure -o $(@D)/$$figure.png; done
	@touch $@

$(WORK)/all.fit: $(BEDS:%=$(WORK)/%.h5)
	rheofit $^ -o $@ >$(WORK)/report.txt

$(RESULTS)/%.tsv: $(WORK)/%.h5
	@mkdir -p $(@D)
	bedcat --table profile $< -o $@

$(TABLES:%=$(RESULTS)/%.table.tsv): $(RESULTS)/%.table.tsv: $(WORK)/all.fit
	@mkdir -p $(@D)
	bedcat --table $* $< -o $@

$(FIGURES:%=$(RESULTS)/%.png): $(RESULTS)/%.png: $(WORK)/all.fit
	@mkdir -p $(@D)
	bedplot --figure $* $< -o $@

$(WORK)/%-double.h5: $(WORK)/%-double/finished $(WORK)/%-double/bed.h5
	$(call profile_until,$*-double,$(PRECISION_TIME))

$(WORK)/%-single.h5: $(WORK)/%/finished $(WORK)/%-double.h5
	$(call profile_until,$*,$(PRECISION_TIME))

$(RESULTS)/precision.table.tsv: $(WORK)/$(FIRST)-single.h5 $(WORK)/$(FIRST)-double.h5
	@mkdir -p $(@D)
	rheofit --table coefficients $^ >$@

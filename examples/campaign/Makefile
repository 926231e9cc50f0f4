# The paper's four beds, from pouring to its tables and figures: see shearbed-campaign(7).
#
#     make -j2                                 the desk cases, two at a time
#     make -j2 SIZE=night                      larger boxes and three seeds each: see night.mk
#     make SIZE=paper MPIRUN='srun -n 7680'    the paper's own
#     make plan                                what the runs would take
#     make precision                           the start of the first bed again, in double precision
#     make costs                               shorter runs, and poly-100 with one thing changed
SIZE ?= desk
MPIRUN ?=
BEDS ?= mono poly-10 poly-50 poly-100
SHIPPED_CASES = ../../share/cases
CASES ?= $(SHIPPED_CASES)
BIN ?= ../../build/bin
WORK ?= work/$(SIZE)
RESULTS ?= $(if $(filter desk,$(SIZE)),results,$(if $(filter night,$(SIZE)),results/night,work/$(SIZE)-results))
RUN_OPTIONS ?=
PRECISION_TIME ?= 700
VARIATIONS ?= $(sort $(wildcard variations/*.ini))
VARIATION_TIME ?= 400
SHORTER_TIMES ?= $(VARIATION_TIME) 1000

ifeq ($(filter desk night paper,$(SIZE)),)
$(error SIZE must be desk, night or paper)
endif

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
export PATH := $(abspath $(BIN)):$(PATH)
SUFFIX = $(if $(filter desk,$(SIZE)),-desk)
FIRST = $(firstword $(BEDS))
VARIED = $(basename $(notdir $(VARIATIONS)))
TABLES = fits coefficients scores trends
FIGURES = rheology coefficients
BED_FIGURES = bed height profiles creep fluctuations sorting

ifeq ($(SIZE),night)
include night.mk
else

# The case file of run $1; the file that case $1 builds on; and all of these, stopping at a circle.
case_of = $(or $(filter %/$1.ini $1.ini,$(VARIATIONS)),$(CASES)/$(1:-double=)$(SUFFIX).ini)
base_name = $(patsubst %.ini,%,$(shell sed -En 's/^ *case *= *([[:alnum:]_./-]+).*/\1/p' $1 2>/dev/null)).ini
base_of = $(firstword $(filter-out $1,$(wildcard $(addsuffix $(base_name),$(dir $1) $(SHIPPED_CASES)/))))
lineage = $1 $(foreach base,$(filter-out $2,$(base_of)),$(call lineage,$(base),$1 $2))

# Profiles of run $1 over the second half of its first $2 t_ref.
profile_until = profile --case $(call case_of,$1) --from $$(awk 'BEGIN { print $2 / 2 }') --to $2 \
	$(WORK)/$1/run.h5 -o $@

.PHONY: all plan precision costs always
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

all: $(BEDS:%=$(RESULTS)/%.tsv) $(TABLES:%=$(RESULTS)/%.table.tsv) $(FIGURES:%=$(RESULTS)/%.png) \
	$(BEDS:%=$(WORK)/%/figures)

plan: $(BEDS:%=$(WORK)/%/plan)
	@tail -v -n +1 $^

precision: $(RESULTS)/precision.table.tsv

costs: $(RESULTS)/costs.table.tsv

$(WORK)/%/bed.h5: $$(call lineage,$$(call case_of,$$*))
	@mkdir -p $(@D)
	bedgen --case $< -o $@

$(WORK)/%-double/bed.h5: $(WORK)/%/bed.h5
	@mkdir -p $(@D)
	cp $< $@

# These runs take their end from a variable, which may have changed.
$(foreach run,$(FIRST)-double $(VARIED),$(WORK)/$(run)/plan): always
$(WORK)/%-double/plan $(WORK)/%-double/finished: private CHANGES = --precision double --time $(PRECISION_TIME)
$(foreach run,$(VARIED),$(WORK)/$(run)/plan $(WORK)/$(run)/finished): private CHANGES = --time $(VARIATION_TIME)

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

# mono@400 is mono, had it ended at 400 t_ref.
run_of = $(firstword $(subst @, ,$1))
$(WORK)/shorter/%.h5: $(WORK)/$$(call run_of,$$*)/finished $(WORK)/$$(call run_of,$$*)/bed.h5
	@mkdir -p $(@D)
	$(call profile_until,$(call run_of,$*),$(lastword $(subst @, ,$*)))

$(RESULTS)/precision.table.tsv: $(WORK)/$(FIRST)-single.h5 $(WORK)/$(FIRST)-double.h5
$(RESULTS)/costs.table.tsv: $(foreach time,$(SHORTER_TIMES),$(BEDS:%=$(WORK)/shorter/%@$(time).h5)) \
	$(VARIED:%=$(WORK)/shorter/%@$(VARIATION_TIME).h5)
$(RESULTS)/precision.table.tsv $(RESULTS)/costs.table.tsv:
	@mkdir -p $(@D)
	rheofit --table coefficients $^ >$@

endif

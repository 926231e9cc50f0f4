# SIZE=desk and SIZE=paper: each run is as its case says, and the seeds of a bed are pooled.
PRECISION_TIME ?= 700
RUNS = $(foreach bed,$(BEDS),$(call runs_of,$(bed)))
FIRST = $(firstword $(RUNS))
TABLES = fits coefficients scores trends
FIGURES = rheology coefficients
BED_FIGURES = bed height profiles creep fluctuations sorting

all: $(RUNS:%=$(RESULTS)/%.tsv) $(TABLES:%=$(RESULTS)/%.table.tsv) $(FIGURES:%=$(RESULTS)/%.png) \
	$(RUNS:%=$(WORK)/%/figures)

plan:
	$(foreach bed,$(BEDS),$(call cost,$(bed)))

$(WORK)/run.stamp: FORCE
	$(call stamp_run)

$(WORK)/%/finished: $(WORK)/%/bed.h5 $(WORK)/run.stamp
	$(call shear,$<,$(@D)/run.h5)
	@touch $@

# rheofit names a bed after its file.
$(RUNS:%=$(WORK)/%.h5): $(WORK)/%.h5: $(WORK)/%/finished
	profile $(<D)/run.h5 -o $@

$(WORK)/%/figures: $(WORK)/%.h5
	$(foreach figure,$(BED_FIGURES),\
	    bedplot $(if $(filter bed,$(figure)),$(@D)/run.h5,$<) --figure $(figure) -o $(@D)/$(figure).png$(newline))
	@touch $@

# A shorter list leaves no newer file, so the fits depend on the list itself.
$(WORK)/list.stamp: FORCE
	@mkdir -p $(@D); echo $(RUNS) | cmp -s - $@ || echo $(RUNS) >$@

$(BEDS:%=$(WORK)/%.fit): $(WORK)/%.fit: $(foreach seed,$(SEEDS),$(WORK)/%-$(seed).h5) $(WORK)/list.stamp
	rheofit --pool $(filter %.h5,$^) -o $@ >$(WORK)/$*.txt

$(WORK)/all.fit: $(if $(word 2,$(SEEDS)),$(BEDS:%=$(WORK)/%.fit),$(RUNS:%=$(WORK)/%.h5)) $(WORK)/list.stamp
	rheofit $(filter-out %.stamp,$^) -o $@ >$(WORK)/report.txt

$(RUNS:%=$(RESULTS)/%.tsv): $(RESULTS)/%.tsv: $(WORK)/%.h5
	@mkdir -p $(@D)
	bedcat --table profile $< -o $@

$(TABLES:%=$(RESULTS)/%.table.tsv): $(RESULTS)/%.table.tsv: $(WORK)/all.fit
	@mkdir -p $(@D)
	bedcat --table $* $< -o $@

$(FIGURES:%=$(RESULTS)/%.png): $(RESULTS)/%.png: $(WORK)/all.fit
	@mkdir -p $(@D)
	bedplot --figure $* $< -o $@

# The first run again in double precision. Both are averaged over the second half of PRECISION_TIME.
.PHONY: precision
precision: $(RESULTS)/precision.table.tsv
DOUBLE = --precision double --time $(PRECISION_TIME)
SECOND_HALF = --from $(shell awk 'BEGIN { print $(PRECISION_TIME) / 2 }') --to $(PRECISION_TIME)

$(WORK)/$(FIRST)-double/run.stamp: FORCE
	$(call stamp_run,$(DOUBLE))

$(WORK)/$(FIRST)-double/finished: $(WORK)/$(FIRST)/bed.h5 $(WORK)/$(FIRST)-double/run.stamp
	$(call shear,$< $(DOUBLE),$(@D)/run.h5)
	@touch $@

$(WORK)/$(FIRST)-double.h5: $(WORK)/$(FIRST)-double/finished
	profile $(<D)/run.h5 $(SECOND_HALF) -o $@

$(WORK)/$(FIRST)-single.h5: $(WORK)/$(FIRST)/finished $(WORK)/$(FIRST)-double.h5
	profile $(<D)/run.h5 $(SECOND_HALF) -o $@

$(RESULTS)/precision.table.tsv: $(WORK)/$(FIRST)-single.h5 $(WORK)/$(FIRST)-double.h5
	@mkdir -p $(@D)
	rheofit --table coefficients $^ -o $@

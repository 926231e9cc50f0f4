# The paper's four beds, from pouring to its tables and figures: see shearbed-campaign(7).
#
#     make -j2                                 the desk cases, two at a time
#     make SIZE=paper MPIRUN='srun -n 7680'    the paper's own
#     make plan                                what the runs would take
#     make precision                           the start of the first bed again, in double precision
SIZE ?= desk
MPIRUN ?=
BEDS ?= mono poly-10 poly-50 poly-100
CASES ?= ../../share/cases
BIN ?= ../../build/bin
WORK ?= work/$(SIZE)
RESULTS ?= $(if $(filter desk,$(SIZE)),results,work/$(SIZE)-results)
RUN_OPTIONS ?=
PRECISION_TIME ?= 350

ifeq ($(filter desk paper,$(SIZE)),)
$(error SIZE must be desk or paper)
endif

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
export PATH := $(abspath $(BIN)):$(PATH)
SUFFIX = $(if $(filter desk,$(SIZE)),-desk)
FIRST = $(firstword $(BEDS))
TABLES = fits coefficients scores trends
FIGURES = rheology coefficients
BED_FIGURES = bed height profiles creep fluctuations sorting

.PHONY: all plan precision
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BEDS:%=$(RESULTS)/%.tsv) $(TABLES:%=$(RESULTS)/%.table.tsv) $(FIGURES:%=$(RESULTS)/%.png) \
	$(BEDS:%=$(WORK)/%/figures)

plan: $(BEDS:%=$(WORK)/%/plan)
	@tail -v -n +1 $^

precision: $(RESULTS)/precision.table.tsv

# The other cases change that of mono.
$(WORK)/%/bed.h5: $(CASES)/%$(SUFFIX).ini $(CASES)/mono$(SUFFIX).ini
	@mkdir -p $(@D)
	bedgen --case $< -o $@

$(WORK)/%-double/bed.h5: $(WORK)/%/bed.h5
	@mkdir -p $(@D)
	cp $< $@
$(WORK)/%-double/plan $(WORK)/%-double/finished: private PRECISION = --precision double --time $(PRECISION_TIME)

$(WORK)/%/plan: $(WORK)/%/bed.h5
	couette -q $< $(PRECISION) --dry-run >$@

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
	$(MPIRUN) couette $(@D)/bed.h5 $(PRECISION) $(RUN_OPTIONS) --resume -o $(@D)/run.h5
	@touch $@

# rheofit names a bed after its file.
$(WORK)/%.h5: $(WORK)/%/finished $(WORK)/%/bed.h5
	profile --case $(CASES)/$(*:-double=)$(SUFFIX).ini $(WORK)/$*/run.h5 -o $@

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

$(WORK)/%-single.h5: $(WORK)/%.h5 $(WORK)/%-double.h5
	profile --case $(CASES)/$*$(SUFFIX).ini --to $(PRECISION_TIME) $(WORK)/$*/run.h5 -o $@

$(RESULTS)/precision.table.tsv: $(WORK)/$(FIRST)-single.h5 $(WORK)/$(FIRST)-double.h5
	@mkdir -p $(@D)
	rheofit --table coefficients $^ >$@

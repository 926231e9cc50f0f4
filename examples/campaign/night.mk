# SIZE=night: every bed with several seeds. A run first sorts in long steps, as its case says, and is
# then measured in a branch with shorter ones.
SEEDS ?= 1 2 3
MEASURING ?= --pace 4 --time 1600
SETTLING_TIME ?= 100
SORTING_WINDOW ?= 500

bed_of = $(shell sed 's/-[0-9]*$$//' <<<$1)
seed_of = $(lastword $(subst -, ,$1))
tables_of = $(SEEDS:%=$(RESULTS)/$1-%.tsv)

.PHONY: all pooled
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

all: $(foreach bed,$(BEDS),$(call tables_of,$(bed)) $(SEEDS:%=$(RESULTS)/$(bed)-%.sorting.tsv))
	@$(MAKE) --no-print-directory pooled

# From the tables of profiles alone, so it needs no run.
pooled:
	@mkdir -p $(WORK)
	$(foreach bed,$(BEDS),rheofit --pool $(call tables_of,$(bed)) -o $(WORK)/$(bed).fit >$(WORK)/$(bed).txt;)
	rheofit $(BEDS:%=$(WORK)/%.fit) -o $(WORK)/all.fit >$(WORK)/report.txt
	$(foreach table,$(TABLES),bedcat --table $(table) $(WORK)/all.fit -o $(RESULTS)/$(table).table.tsv;)
	$(foreach figure,$(FIGURES),bedplot --figure $(figure) $(WORK)/all.fit -o $(RESULTS)/$(figure).png;)

$(WORK)/%/bed.h5:
	@mkdir -p $(@D)
	bedgen --case $(CASES)/$(call bed_of,$*)-night.ini --seed $(call seed_of,$*) -o $@

# The runs themselves are no targets, so that make never deletes them.
$(WORK)/%/sorted: $(WORK)/%/bed.h5
	$(MPIRUN) couette $< $(RUN_OPTIONS) --resume -o $(@D)/sort.h5
	@touch $@

# The bed has risen meanwhile, and the fluid slips over its top. The parameters are therefore made for
# the flat bed that would give the stress which the run has reached.
flat_bed = profile -q $1 2>/dev/null | bedcat | \
	awk '{ is[$$1] = $$2 } END { print is["planes"] - is["viscosity"] * is["wall_speed"] / is["tau"] }'

$(WORK)/%/measured: $(WORK)/%/sorted
	$(MPIRUN) couette $(@D)/sort.h5.checkpoint --branch --bed-height "$$($(call flat_bed,$(@D)/sort.h5))" \
	    $(MEASURING) $(RUN_OPTIONS) --resume -o $(@D)/run.h5
	@touch $@

$(RESULTS)/%.tsv: $(WORK)/%/measured
	@mkdir -p $(@D)
	profile $(<D)/run.h5 --from $(SETTLING_TIME) | bedcat --table profile -o $@

$(RESULTS)/%.sorting.tsv: $(WORK)/%/sorted
	@mkdir -p $(@D)
	./sorting $(<D)/sort.h5 $(SORTING_WINDOW) >$@

# SIZE=night: every bed with several seeds. A run first sorts in long steps, as its case says, and is
# then measured in a branch with shorter ones. Each leaves its tables in $(RESULTS)/runs, and
# everything else in $(RESULTS) is made from those.
SEEDS ?= 1 2 3
MEASURING ?= --pace 4 --time 1200
FINE_TIME ?= 600
GENTLY ?= --shields 0.25 --time 400
SETTLING_TIME ?= 100
SORTING_WINDOW ?= 500
LONGER_TIME ?= 6000
FIRST = $(firstword $(BEDS))
# The first bed's second run (or only one), continued on a grid twice as fine, and at half the Shields
# number; and that bed twice as deep.
CONTINUED_SEED = $(word 2,$(SEEDS) $(SEEDS))
COARSE = $(FIRST)-$(CONTINUED_SEED)
FINE = $(FIRST)-fine-$(CONTINUED_SEED)
GENTLE = $(FIRST)-gentle-$(CONTINUED_SEED)
DEEP = $(FIRST)-deep-$(firstword $(SEEDS))
CHECKS ?= $(FINE) $(DEEP) $(GENTLE)

# The widest beds take longest, so they start first.
reversed = $(if $1,$(call reversed,$(wordlist 2,$(words $1),$1)) $(firstword $1))
RUNS = $(foreach bed,$(call reversed,$(BEDS)),$(SEEDS:%=$(bed)-%)) $(CHECKS)
seed_of = $(lastword $(subst -, ,$1))
case_of = $(CASES)/$(patsubst %-$(seed_of),%,$1)$(SUFFIX).ini
tables_of = $(addprefix $(RESULTS)/runs/$1,.tsv .measured.tsv .contact.tsv .grains.tsv .windows.tsv)

.PHONY: all plan pooled $(RUNS) $(RUNS:=-longer)

all: $(RUNS)
	@$(MAKE) --no-print-directory pooled

# The stamp makes a run happen even if its tables are there, as they are in a fresh checkout.
$(RUNS): %: $(WORK)/%/finished $$(call tables_of,%)

# Not part of the night: a run's first stage, carried on to the time that the paper gives its beds.
$(RUNS:=-longer): %-longer: $(WORK)/%/longer/extended $(RESULTS)/runs/%.longer.tsv

plan: $(patsubst %,$(WORK)/%/bed.h5,$(filter-out $(FINE) $(GENTLE),$(RUNS)))
	@for bed in $^; do echo "==> $$bed <=="; couette -q "$$bed" --dry-run; done

pooled:
	BEDS='$(BEDS)' SEEDS='$(SEEDS)' CHECKS='$(CHECKS)' DEEP=$(DEEP) ./pool $(RESULTS) $(WORK)/pooled

$(WORK)/%/bed.h5: $$(call lineage,$$(call case_of,$$*))
	@mkdir -p $(@D)
	bedgen --case $< --seed $(call seed_of,$*) -o $@

# The runs themselves are no targets, so that make never deletes them.
$(WORK)/%/sorted: $(WORK)/%/bed.h5
	$(MPIRUN) couette $< $(RUN_OPTIONS) --resume -o $(@D)/sort.h5
	@touch $@

# The bed has risen meanwhile, and the fluid slips over its top. The parameters are therefore made for
# the flat bed that would give the stress which the run has reached.
flat_bed = profile -q $1 2>/dev/null | bedcat | \
	awk '{ is[$$1] = $$2 } END { print is["planes"] - is["viscosity"] * is["wall_speed"] / is["tau"] }'

$(WORK)/%/finished: $(WORK)/%/sorted
	$(MPIRUN) couette $(@D)/sort.h5.checkpoint --branch --bed-height "$$($(call flat_bed,$(@D)/sort.h5))" \
	    $(MEASURING) $(RUN_OPTIONS) --resume -o $(@D)/run.h5
	@touch $@

# A copy goes on, so that the measuring stage can still branch from where the first one ended.
$(WORK)/%/longer/copied: $(WORK)/%/sorted
	@mkdir -p $(@D)
	cp $(<D)/sort.h5 $(<D)/sort.h5.checkpoint $(@D)
	@touch $@

$(WORK)/%/longer/extended: $(WORK)/%/longer/copied
	$(MPIRUN) couette $(WORK)/$*/bed.h5 --time $(LONGER_TIME) $(RUN_OPTIONS) --resume -o $(@D)/sort.h5
	@touch $@

# It keeps the coarse run's parameters, so that only the grid differs.
$(WORK)/$(FINE)/bed.h5: $(WORK)/$(COARSE)/finished
	@mkdir -p $(@D)
	bedgen --from $(<D)/run.h5 --scale 2 --no-settle -o $@ \
	    --bed-height "$$(bedcat $(<D)/run.h5 | awk '$$1 == "bed_height" { print 2 * $$2 }')"

$(WORK)/$(FINE)/finished: $(WORK)/$(FINE)/bed.h5
	$(MPIRUN) couette $< $(MEASURING) --time $(FINE_TIME) $(RUN_OPTIONS) --resume -o $(@D)/run.h5
	@touch $@

$(WORK)/$(GENTLE)/finished: $(WORK)/$(COARSE)/finished
	@mkdir -p $(@D)
	$(MPIRUN) couette $(<D)/run.h5.checkpoint --branch $(GENTLY) $(RUN_OPTIONS) --resume -o $(@D)/run.h5
	@touch $@

$(RESULTS)/runs/%.tsv: $(WORK)/%/finished
	@mkdir -p $(@D)
	profile $(<D)/run.h5 --from $(SETTLING_TIME) | bedcat --table profile -o $@

# Of the profiles with other stresses or the grains' shear rate, only what a fit needs is kept.
variant = profile -q $(<D)/run.h5 --from $(SETTLING_TIME) $1 $2 2>/dev/null | bedcat --table profile | \
	./columns z phi mu J noisy reversed above_cut phi_m stress_source from_grains >$(RESULTS)/runs/$*.$2.tsv

$(addprefix $(RESULTS)/runs/%,.measured.tsv .contact.tsv .grains.tsv): $(WORK)/%/finished
	@mkdir -p $(@D)
	$(call variant,--stress,measured)
	$(call variant,--stress,contact)
	$(call variant,--rate,grains)

$(RESULTS)/runs/%.longer.tsv: $(WORK)/%/longer/extended
	@mkdir -p $(@D)
	./windows $(<D) $(SORTING_WINDOW) $(SETTLING_TIME) >$@

$(RESULTS)/runs/%.windows.tsv: $(WORK)/%/finished
	@mkdir -p $(@D)
	./windows $(<D) $(SORTING_WINDOW) $(SETTLING_TIME) >$@

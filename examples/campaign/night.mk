# SIZE=night: every bed with several seeds. A run first sorts in long steps, as its case says, and is
# then measured in a branch with shorter ones. Each leaves its tables in $(RESULTS)/runs, from which
# pool.mk makes everything else.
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
RUNS = $(foreach bed,$(call reversed,$(BEDS)),$(call runs_of,$(bed))) $(CHECKS)
VARIANTS ?= measured contact grains
tables_of = $(addprefix $(RESULTS)/runs/$1,.tsv $(VARIANTS:%=.%.tsv) .windows.tsv)

.PHONY: $(RUNS) $(RUNS:=-longer)

all: $(RUNS)
	@$(MAKE) --no-print-directory pooled

# The first prerequisite makes a run happen even if its tables are there, as in a fresh checkout.
$(RUNS): %: $(WORK)/%/finished $(call tables_of,%)

# Not part of the night: a run's first stage, carried on to the time that the paper gives its beds.
$(RUNS:=-longer): %-longer: $(WORK)/%/longer/extended $(RESULTS)/runs/%.longer.tsv

plan:
	$(foreach bed,$(BEDS) $(if $(filter $(DEEP),$(CHECKS)),$(FIRST)-deep),\
	    $(call cost,$(bed)) $(call cost,$(bed),$(MEASURING)))

# The bed rises while it sorts, so the branch takes its parameters from the stress that it has reached.
# The fine run keeps those of the coarse one, so that only the grid differs.
options = $(or $(options_$*),--branch --bed-height developed $(MEASURING))
options_$(FINE) = $(MEASURING) --time $(FINE_TIME)
options_$(GENTLE) = --branch $(GENTLY)

$(WORK)/sort.stamp: FORCE
	$(call stamp_run)

$(WORK)/longer.stamp: FORCE
	$(call stamp_run,--time $(LONGER_TIME))

$(WORK)/%/run.stamp: FORCE
	$(call stamp_run,$(options))

$(WORK)/%/sorted: $(WORK)/%/bed.h5 $(WORK)/sort.stamp
	$(call shear,$<,$(@D)/sort.h5)
	@touch $@

$(WORK)/%/finished: $(WORK)/%/sorted $(WORK)/%/run.stamp
	$(call shear,$(@D)/sort.h5.checkpoint $(options),$(@D)/run.h5)
	@touch $@

$(WORK)/$(FINE)/bed.h5: $(WORK)/$(COARSE)/finished
	@mkdir -p $(@D)
	bedgen --from $(<D)/run.h5 --scale 2 --no-settle -o $@

$(WORK)/$(FINE)/finished: $(WORK)/%/finished: $(WORK)/%/bed.h5 $(WORK)/%/run.stamp
	$(call shear,$< $(options),$(@D)/run.h5)
	@touch $@

$(WORK)/$(GENTLE)/finished: $(WORK)/%/finished: $(WORK)/$(COARSE)/finished $(WORK)/%/run.stamp
	$(call shear,$(<D)/run.h5.checkpoint $(options),$(@D)/run.h5)
	@touch $@

# A copy goes on, so that the measuring stage can still branch from where the first one ended.
$(WORK)/%/longer/copied: | $(WORK)/%/sorted
	@mkdir -p $(@D)
	cp $(WORK)/$*/sort.h5 $(WORK)/$*/sort.h5.checkpoint $(@D)
	@touch $@

$(WORK)/%/longer/extended: $(WORK)/%/bed.h5 $(WORK)/%/longer/copied $(WORK)/longer.stamp
	$(call shear,$< --time $(LONGER_TIME),$(@D)/sort.h5)
	@touch $@

# $(call joined,HEADING) label=TEXT TABLE...: one table of them all, with their labels in front.
joined = awk -v OFS='\t' 'NR == 1 { print "$1", $$0 } FNR > 1 { print label, $$0 }'
# As with the tools' -o, a kill leaves no half of a file.
whole = >$@.part && mv $@.part $@
# $(call of_runs,RUNS,PATTERN): their tables as one.
of_runs = @$(call joined,run\tbed) $(foreach run,$1,label='$(run)\t$(call bed_of,$(run))' $(subst %,$(run),$2)) $(whole)

$(WORK)/windows.stamp: FORCE
	@mkdir -p $(@D); echo $(SETTLING_TIME) $(SORTING_WINDOW) | cmp -s - $@ || echo $(SETTLING_TIME) $(SORTING_WINDOW) >$@

$(RESULTS)/runs/%.tsv: $(WORK)/%/finished $(WORK)/windows.stamp
	@mkdir -p $(@D)
	profile $(<D)/run.h5 --from $(SETTLING_TIME) | bedcat --table profile -o $@

# Of the profiles with other stresses or the grains' shear rate, only what a fit needs is kept.
variant = @mkdir -p $(@D)$(newline)profile -q $(<D)/run.h5 --from $(SETTLING_TIME) $1 | \
	bedcat --table profile --columns z,phi,mu,J,noisy,reversed,above_cut,phi_m,stress_source,from_grains -o $@

$(RESULTS)/runs/%.measured.tsv: $(WORK)/%/finished $(WORK)/windows.stamp
	$(call variant,--stress measured)

$(RESULTS)/runs/%.contact.tsv: $(WORK)/%/finished $(WORK)/windows.stamp
	$(call variant,--stress contact)

$(RESULTS)/runs/%.grains.tsv: $(WORK)/%/finished $(WORK)/windows.stamp
	$(call variant,--rate grains)

# The state and the law in each window of sorting, and while the run is measured. The bed has risen by
# then, but its top layer shall begin where it did. The columns up to mu_0_error are kept.
windows = rheofit -q --table windows $2 | cut -f 1-20 >$(<D)/$1.tsv
sorting = $(call windows,sorting,$(<D)/sort.h5 --window $(SORTING_WINDOW))
measuring = $(call windows,measuring,$(<D)/run.h5 --window all --from $(SETTLING_TIME) $1)
first_top_layer = --top-layer "$$(profile -q $(<D)/sort.h5 2>/dev/null | bedcat --columns top_layer | tail -n 1)"
stages = $(call joined,stage) $(foreach stage,$1,label=$(stage) $(<D)/$(stage).tsv) $(whole)

$(RESULTS)/runs/%.windows.tsv: $(WORK)/%/finished $(WORK)/windows.stamp
	@mkdir -p $(@D)
	$(sorting)
	$(call measuring,$(first_top_layer))
	$(call stages,sorting measuring)

$(patsubst %,$(RESULTS)/runs/%.windows.tsv,$(FINE) $(GENTLE)): \
		$(RESULTS)/runs/%.windows.tsv: $(WORK)/%/finished $(WORK)/windows.stamp
	@mkdir -p $(@D)
	$(call measuring)
	$(call stages,measuring)

$(RESULTS)/runs/%.longer.tsv: $(WORK)/%/longer/extended $(WORK)/windows.stamp
	@mkdir -p $(@D)
	$(sorting)
	$(call stages,sorting)

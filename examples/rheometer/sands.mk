# The paper's four sands in the rheometer: see shearbed-campaign(7).
#
#     make -j2 -f sands.mk                        runs the points that results/points lacks, and pools
#     make -f sands.mk poly-50_J-1e-2_seed-3      one point
#     make -f sands.mk pooled                     the laws again, without a run
SANDS = mono poly-10 poly-50 poly-100
J = 3e-4 2e-3 1e-2 0.1 1
SEEDS = 1 2 3
BIN = ../../build/bin
WORK = work
RESULTS = results

# poly-100 is cut at 3.1 d, since the whole sand needs a cell three times as large. That runs at two J.
case_poly-100 = poly-100-desk
case_poly-100-whole = poly-100
WHOLE = poly-100-whole_J-1e-2_seed-1 poly-100-whole_J-0.1_seed-1

# The larger cells have shorter runs, so that none takes much over an hour of one core.
run_poly-50 = --strain 5
run_poly-100 = --strain 5
run_poly-100-whole = --strain 4

# With the default stiffness, as in seed 1, poly-100 overlaps too far at its lowest J.
$(foreach seed,2 3,$(eval pack_poly-100_J-3e-4_seed-$(seed) = --softness 0.0005))

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
export PATH := $(abspath $(BIN)):$(PATH)
POINTS = $(foreach seed,$(SEEDS),$(foreach sand,$(SANDS),$(J:%=$(sand)_J-%_seed-$(seed)))) $(WHOLE)
.PHONY: all pooled $(POINTS)
.DELETE_ON_ERROR:

all: $(POINTS)
	@$(MAKE) -f sands.mk --no-print-directory pooled

$(POINTS): %: $(RESULTS)/points/%.tsv

# A point is called SAND_J-J_seed-SEED. Its run is no target, so that it can be resumed.
sand = $(firstword $(subst _, ,$*))
aim = $(subst _seed-, --seed ,$(lastword $(subst _J-, ,$*)))
$(RESULTS)/points/%.tsv:
	@mkdir -p $(WORK) $(@D)
	bedgen --case $(or $(case_$(sand)),$(sand)) --viscous-number $(aim) $(pack_$*) -o $(WORK)/$*.bed
	$(MPIRUN) couette $(WORK)/$*.bed $(run_$(sand)) --renew -o $(WORK)/$*.run
	profile $(WORK)/$*.run | bedcat --table rheometer -o $@

# What follows reads the points that are there, and asks for no run.
POOL = $(WORK)/pooled
points_of = $(wildcard $(J:%=$(RESULTS)/points/$1_J-%_seed-*.tsv))
joined = awk 'NR == 1 || FNR > 1'
comma = ,
.PHONY: FORCE

pooled: $(patsubst %,$(RESULTS)/%.table.tsv,coefficients curve correlation)

$(POOL)/%.tsv: FORCE
	@mkdir -p $(@D)
	@$(joined) $(or $(call points_of,$*),$(error $(RESULTS)/points has no point of $*)) >$@

# The dilute limit would fix a_mu, but these J are far from it. The points leave J_f open, and with it
# mu_1, so it is held at the value that the paper gives all four sands.
$(POOL)/%.fit: $(POOL)/%.tsv
	rheofit --pool $< --free a_mu --fix J_f=0.0027 -o $@ >$(POOL)/$*.txt 2>$(POOL)/$*.log || { cat $(POOL)/$*.log >&2; false; }

$(RESULTS)/coefficients.table.tsv: $(SANDS:%=$(POOL)/%.fit)
	rheofit $^ -o - 2>/dev/null | bedcat --table coefficients -o $@

$(RESULTS)/curve.table.tsv: $(SANDS:%=$(POOL)/%.fit)
	rheofit $^ --at $(subst $() ,$(comma),$(J)) --table curve >$@ 2>/dev/null

# A sand's points beside the standard deviation of its ln d, as a prediction takes it from the sizes.
$(POOL)/%.sized: $(POOL)/%.tsv
	@sizes=$$(bedgen --case $(or $(case_$*),$*) --print-case | \
	    sed -nE 's/^(mean|variance|m..-diameter) = /--\1=/p'); \
	s=$$(rheofit --predict $$sizes 2>&1 >/dev/null | grep -oP 'standard deviation of \K[0-9.]+'); \
	awk -v OFS='\t' -v s=$$s '{ print NR == 1 ? "name\ts" : "$*\t" s, $$0 }' $< >$@

$(RESULTS)/correlation.table.tsv: $(SANDS:%=$(POOL)/%.sized) correlation.gp
	@$(joined) $(filter %.sized,$^) >$(POOL)/all.sized
	POINTS=$(POOL)/all.sized SANDS='$(SANDS)' gnuplot correlation.gp >$@

.SECONDARY:

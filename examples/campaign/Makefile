# The paper's four beds, from pouring to tables and figures: see shearbed-campaign(7).
#
#     make -j2                                 a quick look: small boxes, one seed each
#     make -j2 SIZE=night                      the paper's finding, with three seeds each
#     make SIZE=night pooled                   its tables and figures again, without a run
#     make -j2 SIZE=surface                    beds with large grains laid on top
#     make plan SIZE=paper RANKS=7680          what the runs would take, at any SIZE
#     ../submit -n 7680 make SIZE=paper        the paper's own cases, under Slurm
SIZE ?= desk
MPIRUN ?=
ifeq ($(SIZE),surface)
BEDS ?= plain plain+3x26
CASES ?= cases
RESULTS ?= results/surface
endif
BEDS ?= mono poly-10 poly-50 poly-100
SEEDS ?= $(if $(filter night surface,$(SIZE)),1 2 3)
CASES ?=
BIN ?= ../../build/bin
WORK ?= work/$(SIZE)
RESULTS ?= $(if $(filter night,$(SIZE)),results,work/$(SIZE)-results)
RUN_OPTIONS ?=
RANKS ?= $(shell grep -oP -e '(^| )(--?np?|--ntasks)[ =]*\K[0-9]+' <<<'$(subst ',,$(MPIRUN))')

ifeq ($(filter desk night surface paper,$(SIZE)),)
$(error SIZE must be desk, night, surface or paper)
endif

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
export PATH := $(abspath $(BIN)):$(PATH)
.DEFAULT_GOAL = all
.PHONY: all plan FORCE
.SECONDARY:
.DELETE_ON_ERROR:

# A run is called BED-SEED; or BED, if no SEEDS replace its case's own.
runs_of = $(if $(SEEDS),$(SEEDS:%=$1-%),$1)
seed_of = $(if $(SEEDS),$(lastword $(subst -, ,$1)))
bed_of = $(patsubst %-$(seed_of),%,$1)
case_name = $1$(if $(filter-out paper,$(SIZE)),-$(SIZE))
case_of = --case $(if $(CASES),$(CASES)/$(case_name).ini,$(case_name))
pour = bedgen $(call case_of,$(call bed_of,$*)) $(addprefix --seed ,$(call seed_of,$*))

define newline


endef

# $(call cost,BED,OPTIONS)
cost = @echo '==> $(strip $1 $2) <=='; \
	couette -q $(case_of) $2 $(RUN_OPTIONS) $(addprefix --ranks ,$(RANKS)) --dry-run </dev/null$(newline)

# $(call shear,INPUT AND OPTIONS,RUN). A run is no target, so that make never deletes it. One that stops
# at --max-wall is launched again, as long as it gains samples.
launch = $(MPIRUN) couette $1 $(RUN_OPTIONS) --renew -o $2
relaunch = trap 'exit 75' INT TERM; until $(launch); do \
	[ $$? = 75 ]; before=$${now-}; now=$$(bedcat --columns step $2); \
	[ "$$now" != "$$before" ] || { echo '$2 gains no sample within --max-wall' >&2; exit 75; }; done
shear = $(if $(findstring --max-wall,$(RUN_OPTIONS)),$(relaunch),$(launch))

# Files *.stamp keep their time until their options change. A run then goes on, is left alone, or is set
# aside, as couette finds.
stamp_run = @mkdir -p $(@D); couette $1 $(RUN_OPTIONS) --print-case -o $@

$(WORK)/%/case.stamp: FORCE
	@mkdir -p $(@D); $(pour) --print-case -o $@

$(WORK)/%/bed.h5: $(WORK)/%/case.stamp
	$(pour) -o $@

parts_night = night.mk pool.mk
parts_surface = surface.mk compare.mk
include $(or $(parts_$(SIZE)),one-stage.mk)

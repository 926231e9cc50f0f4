# The paper's four beds, from pouring to tables and figures: see shearbed-campaign(7).
#
#     make -j2                                 a quick look: small boxes, one seed each
#     make -j2 SIZE=night                      the paper's finding, with three seeds each
#     make SIZE=night pooled                   its tables and figures again, without a run
#     make SIZE=paper MPIRUN='srun -n 7680'    the paper's own cases
#     make plan                                what the runs would take, at any SIZE
SIZE ?= desk
MPIRUN ?=
BEDS ?= mono poly-10 poly-50 poly-100
SHIPPED_CASES = ../../share/cases
CASES ?= $(SHIPPED_CASES)
BIN ?= ../../build/bin
WORK ?= work/$(SIZE)
RESULTS ?= $(if $(filter night,$(SIZE)),results,work/$(SIZE)-results)
RUN_OPTIONS ?=

ifeq ($(filter desk night paper,$(SIZE)),)
$(error SIZE must be desk, night or paper)
endif

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
export PATH := $(abspath $(BIN)):$(PATH)
SUFFIX = $(if $(filter-out paper,$(SIZE)),-$(SIZE))

# The file that case $1 builds on; and all such files, stopping at a circle.
base_name = $(patsubst %.ini,%,$(shell sed -En 's/^ *case *= *([[:alnum:]_./-]+).*/\1/p' $1 2>/dev/null)).ini
base_of = $(firstword $(filter-out $1,$(wildcard $(addsuffix $(base_name),$(dir $1) $(SHIPPED_CASES)/))))
lineage = $1 $(foreach base,$(filter-out $2,$(base_of)),$(call lineage,$(base),$1 $2))

.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

include $(if $(filter night,$(SIZE)),night.mk,one-seed.mk)

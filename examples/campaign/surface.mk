# SIZE=surface: beds that differ from others only in what lies on top, run in the night's two stages.
# The bed plain+3x26 is the plain one of the same seed, under three grains of 26 cells.
MEASURING ?= --pace 4 --time 700
SORTING_WINDOW ?= 300
VARIANTS =
CHECKS = plain+6x18-1 plain+2x31-1 plain+1x26-1 poly-50-graded-1 poly-100-cut-1

include night.mk

layer = $(subst x, ,$(lastword $(subst +, ,$(call bed_of,$*))))
.SECONDEXPANSION:
$(patsubst %,$(WORK)/%/bed.h5,$(filter plain+%,$(RUNS))): $(WORK)/%/bed.h5: \
		$(WORK)/plain-$$(call seed_of,$$*)/bed.h5
	@mkdir -p $(@D)
	bedgen --onto $< --count $(word 1,$(layer)) --mixture $(word 2,$(layer)):1 -o $@

BUILD ?= build
ARCH ?= native
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PACKAGES = hdf5-openmpi mpi-c gsl inih

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
# Products and sums fuse only in the kernels that ask for it: see shearbed-internals(7).
LANGUAGE = -std=c11 -D_GNU_SOURCE -fno-math-errno -ffp-contract=off
INCLUDES := -Ilib $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lm
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -march=$(ARCH) $(INCLUDES) $(CPPFLAGS) $(CFLAGS)

TOOLS = $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))
UNITS = $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
OBJECTS = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard lib/*/*.c))

.PHONY: all units clean
.SECONDARY:
all: $(TOOLS)
units: $(UNITS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/obj/lib/fluid/kernel_%.o: LANGUAGE += -ffp-contract=fast

$(BUILD)/libshearbed.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/libshearbed.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libshearbed.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) $(shell $(PKG_CONFIG) --libs cmocka) -o $@

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)

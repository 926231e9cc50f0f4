# make [all|setup|demo|test|lint|install|...]: the targets are described in shearbed-internals(7).
BUILD ?= build
ARCH ?= native
CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config

TOOLS = $(notdir $(wildcard cmd/*))
PROGRAMS = $(TOOLS:%=$(BUILD)/bin/%)
UNITS = $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
objects_in = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $1/*.c))
OBJECTS = $(call objects_in,lib/*)
VERSION = $(shell sed -n 's/.*SHEARBED_VERSION "\(.*\)"/\1/p' lib/base/version.h)

# Asked for at first use, so that `make setup all` finds what setup has installed.
first_package = $(firstword $(foreach name,$(1),$(shell $(PKG_CONFIG) --exists $(name) && echo $(name))))
# MPI=mpich, or a compiler of that name, picks MPICH where Open MPI is installed too.
MPI ?= $(findstring mpich,$(notdir $(CC)))
HDF5_NAMES = $(if $(filter mpich,$(MPI)),hdf5-mpich hdf5,hdf5-openmpi hdf5-mpi hdf5-mpich hdf5)
MPI_NAMES = $(if $(filter mpich,$(MPI)),mpich,ompi-c mpi-c mpich mpi)
PACKAGES = $(call first_package,$(HDF5_NAMES)) \
	$(if $(findstring mpi,$(notdir $(CC))),,$(call first_package,$(MPI_NAMES))) gsl
LIBRARY_CFLAGS ?= $(eval LIBRARY_CFLAGS := \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES))))$(LIBRARY_CFLAGS)
LIBRARY_LIBS ?= -lhdf5_hl $(shell $(PKG_CONFIG) --libs $(PACKAGES))

# -Wno-psabi: wide vectors are passed to inlined functions only.
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
	-Wvla -Wundef -Wwrite-strings -Wno-psabi
# Products and sums fuse only in the kernels that ask for it: see shearbed-internals(7).
LANGUAGE = -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -fno-math-errno -ffp-contract=off
TARGET = $(if $(ARCH),-march=$(ARCH))
SOURCE_FLAGS = $(LANGUAGE) $(WARNINGS) $(TARGET) -Ilib $(LIBRARY_CFLAGS) $(CPPFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARY_LIBS) $(LDLIBS) -lm -o $@

.PHONY: all setup units clean install uninstall dist demo FORCE
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

all: $(PROGRAMS) $(BUILD)/share/shearbed

setup:
	@sh share/setup

# Changes when the compiler or its flags do, so that everything is then built again.
$(BUILD)/flags: FORCE | $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@echo '$(subst ','\'',$(CC) $(MPI) $(TARGET) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS))' >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(CC) $(SOURCE_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/lib/fluid/kernel_%.o: private LANGUAGE += -ffp-contract=fast

# Likewise changes only with the commit, which one small object holds.
$(BUILD)/commit: FORCE
	@mkdir -p $(@D)
	@sh share/commit >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
$(BUILD)/obj/lib/base/version.o: $(BUILD)/commit
$(BUILD)/obj/lib/base/version.o: private LANGUAGE += -DCOMMIT=\"$$(cat $(BUILD)/commit)\"

# It has to run on the processors that the rest was not built for.
PROCESSOR_CHECK = $(BUILD)/obj/lib/base/processor_check.o
$(PROCESSOR_CHECK): private override TARGET =
$(PROCESSOR_CHECK): private override CFLAGS := $(filter-out -m%,$(CFLAGS))

$(BUILD)/libshearbed.a: $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/bin/%: $$(call objects_in,cmd/$$*) $(PROCESSOR_CHECK) $(BUILD)/libshearbed.a
	@mkdir -p $(@D)
	@echo "  LD $@"
	@$(LINK)

# The programs look for their cases in ../share/shearbed, here as in an installation.
$(BUILD)/share/shearbed: FORCE
	@mkdir -p $(@D)
	@[ $@ -ef share ] || ln -sfn '$(CURDIR)/share' $@

units: $(UNITS)
$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libshearbed.a
	@mkdir -p $(@D)
	@$(LINK) $(shell $(PKG_CONFIG) --libs cmocka)

demo: all
	@PATH='$(abspath $(BUILD))/bin':"$$PATH" examples/demo '$(BUILD)/demo'

DESTINATION = $(DESTDIR)$(PREFIX)
# By pattern, so that what a user has run in these folders stays behind.
EXAMPLE_SCRIPTS = examples/demo examples/submit
EXAMPLES = $(EXAMPLE_SCRIPTS) $(wildcard $(addprefix examples/,*.sh */Makefile */*.mk */*.ini */*.csv \
	*/cases/*.ini */tables/*.awk */figures/*.gp rheometer/correlation.gp validation/*.png \
	$(foreach folder,results results/surface,*/$(folder)/*.png */$(folder)/*.tsv */$(folder)/runs/*.tsv) \
	*/results/points/*.tsv))
install: all
	install -D -t '$(DESTINATION)/bin' $(PROGRAMS)
	for folder in cases laws gnuplot; do \
	    install -D -m 644 -t '$(DESTINATION)/share/shearbed/'$$folder share/$$folder/* || exit; done
	@for file in $(EXAMPLES); do \
	    install -D -m 644 $$file '$(DESTINATION)/share/shearbed/'$$file || exit; done
	cd '$(DESTINATION)/share/shearbed' && chmod 755 $(EXAMPLE_SCRIPTS)
	for section in 1 5 7; do \
	    install -D -m 644 -t '$(DESTINATION)/share/man/man'$$section man/*.$$section || exit; done
	for tool in $(TOOLS); do install -D -m 644 share/completion.bash \
	    '$(DESTINATION)/share/bash-completion/completions/'$$tool || exit; done

uninstall:
	for tool in $(TOOLS); do rm -f '$(DESTINATION)/bin/'$$tool \
	    '$(DESTINATION)/share/bash-completion/completions/'$$tool; done
	for page in $(notdir $(wildcard man/*)); do \
	    rm -f '$(DESTINATION)/share/man/man'$${page##*.}/$$page; done
	@for file in $(patsubst share/%,%,$(wildcard share/*/*)) $(EXAMPLES); do \
	    rm -f '$(DESTINATION)/share/shearbed/'$$file; done
	-find '$(DESTINATION)/share/shearbed' -type d -empty -delete

dist:
	@mkdir -p $(BUILD)
	sh share/commit --seal >$(BUILD)/COMMIT
	tar -czf $(BUILD)/shearbed-$(VERSION).tar.gz --transform 's,^,shearbed-$(VERSION)/,S' \
	    --sort=name --owner=0 --group=0 --numeric-owner --exclude='examples/*/work' \
	    Makefile README.md .ci .clang-format .clang-tidy cmd lib share tests examples man \
	    -C $(BUILD) COMMIT

clean:
	rm -rf $(BUILD)

include tests/checks.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)

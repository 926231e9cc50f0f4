# The targets that check the project; the top Makefile includes this.
.PHONY: test test-long test-sanitize test-readers test-cluster validate bench fuzz format
.PHONY: lint lint-format lint-shell lint-man lint-layers lint-compile lint-clang

IN_BUILD = SHEARBED_BUILD='$(abspath $(BUILD))'
C_SOURCES = $(wildcard cmd/*/*.c lib/*/*.c tests/*/*.c)
C_FILES = $(C_SOURCES) $(wildcard cmd/*/*.h lib/*/*.h tests/*/*.h)
SCRIPTS = .ci/run share/setup share/commit share/completion.bash examples/demo examples/submit \
	tests/run tests/layers tests/cluster/mpich/mpirun \
	$(wildcard examples/*.sh tests/*.bash tests/*.bats tests/*/*.bats tests/*/*.bash tests/*/run tests/bench/scaling tests/bench/pouring)

# The longest start first, so that no processor idles at the end.
LONGEST = $(patsubst %,tests/%.bats,ranks manual tutorial resume verdicts campaign study unit stress forcing walberla)
BATS_FILES = $(LONGEST) $(filter-out $(LONGEST),$(sort $(wildcard tests/*.bats)))

test: all units
	@$(IN_BUILD) tests/run $(BATS_FILES)

test-long: all units
	@$(IN_BUILD) SHEARBED_LONG=1 tests/run $(BATS_FILES)

test-readers: all
	@$(IN_BUILD) tests/run tests/readers/*.bats

# Debian keeps Open MPI as the default when MPICH is installed beside it.
CLUSTER_PACKAGES = mpich libmpich-dev libhdf5-mpich-dev slurmctld slurmd slurm-client iproute2 \
	qemu-user
test-cluster: all $(BUILD)/mpich/yield.so
	@sh share/setup $(CLUSTER_PACKAGES)
	@$(MAKE) BUILD=$(BUILD)/mpich MPI=mpich all
	@$(IN_BUILD) tests/cluster/run tests/cluster/*.bats
	@SHEARBED_BUILD='$(abspath $(BUILD))/mpich' PATH='$(CURDIR)/tests/cluster/mpich':"$$PATH" \
	    tests/run tests/ranks.bats tests/resume.bats

$(BUILD)/mpich/yield.so: tests/cluster/yield.c
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -shared -fPIC $< -ldl -o $@

SANITIZE = -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
test-sanitize:
	@SHEARBED_SANITIZED=1 $(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)' test

validate: all units
	@$(IN_BUILD) tests/validation/run $(ONLY)

bench: all $(BUILD)/bench/bandwidth
	@$(IN_BUILD) tests/bench/run

$(BUILD)/bench/bandwidth: tests/bench/bandwidth.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(TARGET) -O3 $< -o $@

FUZZ_SECONDS ?= 120
fuzz:
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
	    $(BUILD)/fuzz/parsers
	@mkdir -p $(BUILD)/fuzz/corpus
	$(BUILD)/fuzz/parsers -max_total_time=$(FUZZ_SECONDS) -max_len=1500 -timeout=5 \
	    -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/corpus tests/fuzz/inputs

$(BUILD)/parsers: $(BUILD)/obj/tests/fuzz/parsers.o $(BUILD)/libshearbed.a
	@$(LINK) -fsanitize=fuzzer

format:
	@clang-format -i $(C_FILES)

lint: lint-format lint-shell lint-man lint-layers lint-compile lint-clang \
	$(C_SOURCES:%=$(BUILD)/tidy/%.ok)

lint-format: | $(BUILD)/flags
	@clang-format --dry-run -Werror $(C_FILES)

lint-shell: | $(BUILD)/flags
	@shellcheck -x $(SCRIPTS)

lint-man: | $(BUILD)/flags
	@mandoc -T lint -W warning man/*

lint-layers: $(OBJECTS)
	@tests/layers . $^

lint-compile: | $(BUILD)/flags
	@$(MAKE) -s BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' all units >/dev/null

lint-clang: | $(BUILD)/flags
	@$(MAKE) -s BUILD=$(BUILD)/clang CC=clang CFLAGS='-O2 -Werror' all >/dev/null

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES)) | $(BUILD)/flags
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(SOURCE_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@

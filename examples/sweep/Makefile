# One bed at several Shields numbers and seeds. Copy this file, change the four lines below, and run
# `make -j2`. After a stop or a change, the same command does what is left to do.
CASE = mono-desk
SHIELDS = 0.3 0.4 0.5
SEEDS = 1 2 3
RUN_OPTIONS = --pace 4

# A row for each Shields number, with intervals from the scatter between its seeds.
fits.tsv: $(SHIELDS:%=shields-%.fit)
	rheofit $^ -o $@

shields-%.fit: $(foreach n,$(SEEDS),shields-%_seed-$n.profiles) lists.stamp
	rheofit --pool $(filter %.profiles,$^) -o $@ >shields-$*.txt

# The run is no target, so that make never deletes it.
%.profiles: %.bed run.stamp
	$(MPIRUN) couette $< $(RUN_OPTIONS) --renew -o $*.run
	profile $*.run -o $@

shields-%.bed: case.stamp
	bedgen --case $(CASE) --shields $(subst _seed-, --seed ,$*) -o $@

# These keep their time until their text changes.
case.stamp: FORCE
	@bedgen --case $(CASE) --print-case -o $@
run.stamp: FORCE
	@couette $(RUN_OPTIONS) --print-case -o $@
lists.stamp: FORCE
	@echo $(SHIELDS) / $(SEEDS) | cmp -s - $@ || echo $(SHIELDS) / $(SEEDS) >$@

.PHONY: FORCE
.SECONDARY:

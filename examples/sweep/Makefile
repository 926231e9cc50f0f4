# One bed at several Shields numbers and seeds. Copy this file, change the four lines below, and run
# `make -j2`. If it is stopped, the same command goes on from the checkpoints.
CASE = mono-desk
SHIELDS = 0.3 0.4 0.5
SEEDS = 1 2 3
RUN_OPTIONS = --pace 4

shields = $(patsubst shields-%,%,$(firstword $(subst _, ,$*)))
seed = $(patsubst seed-%,%,$(lastword $(subst _, ,$*)))

.PRECIOUS: %.bed
.DELETE_ON_ERROR:

# A row for each Shields number, with intervals from the scatter between its seeds.
fits.tsv: $(SHIELDS:%=shields-%.fit)
	rheofit $^ -o $@

$(SHIELDS:%=shields-%.fit): shields-%.fit: $(foreach n,$(SEEDS),shields-%_seed-$n.profiles)
	rheofit --pool $^ -o $@ >shields-$*.txt

%.bed:
	bedgen --case $(CASE) --shields $(shields) --seed $(seed) -o $@

# The run is no target, so that make never deletes it.
%.profiles: %.bed
	couette $< $(RUN_OPTIONS) --resume -o $*.run
	profile $*.run -o $@

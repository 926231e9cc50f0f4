# A sand's own mu(J) and phi(J), from a rheometer. Run `make -j2 SIEVE=my.csv`, or `make -j2 CASE=mono`.
# After a stop or a change, the same command does what is left to do. law.txt is the report.
SIEVE = sand.csv
CASE =
J = 3e-4 2e-3 1e-2 3e-2 0.1
SEEDS = 1 2
CELL_OPTIONS =
RUN_OPTIONS =
# The dilute limit would fix a_mu, but these J are far from it.
FIT_OPTIONS = --free a_mu

SAND = $(if $(CASE),--case '$(CASE)',--sieve '$(SIEVE)') $(CELL_OPTIONS)
POINTS = $(foreach n,$(SEEDS),$(J:%=J-%_seed-$n.profiles))

law.png: law.fit
	bedplot $< -o $@
law.fit: $(POINTS) fit.stamp
	rheofit --pool $(POINTS) $(FIT_OPTIONS) -o $@ >law.txt

# The run is no target, so that make never deletes it.
%.profiles: %.bed run.stamp
	$(MPIRUN) couette $< $(RUN_OPTIONS) --renew -o $*.run
	profile $*.run -o $@
J-%.bed: sand.stamp
	bedgen $(SAND) --viscous-number $(subst _seed-, --seed ,$*) -o $@

# These keep their time until their text changes.
sand.stamp: FORCE
	@bedgen $(SAND) --print-case -o $@
run.stamp: FORCE
	@couette $(RUN_OPTIONS) --print-case -o $@
fit.stamp: FORCE
	@echo $(POINTS) $(FIT_OPTIONS) | cmp -s - $@ || echo $(POINTS) $(FIT_OPTIONS) >$@

.PHONY: FORCE
.SECONDARY:

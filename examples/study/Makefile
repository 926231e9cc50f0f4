# The law against friction. Run `make -j2`; after a stop or a change, it does what is left to do.
CASE = bed.ini
FRICTIONS = 0.05 0.15 0.3 0.6
SEEDS = 1 2 3 4 5
FITS = $(FRICTIONS:%=friction-%.fit)

all: law.tsv law.png
law.tsv: $(FITS)
	bedcat $^ --columns 'friction,runs,phi_m,phi_m_*,mu_1*,mu_2*,J_f*,K_n*,caveat' -o $@
law.png: $(FITS)
	bedplot $^ --against friction -o $@
friction-%.fit: $(foreach n,$(SEEDS),friction-%_seed-$n.profiles) lists.stamp
	rheofit --pool $(filter %.profiles,$^) -o $@ >friction-$*.txt
%.profiles: %.bed
	$(MPIRUN) couette $< --renew -o $*.run
	profile $*.run -o $@
friction-%.bed: case.stamp
	bedgen --case $(CASE) --friction $(subst _seed-, --seed ,$*) -o $@
case.stamp: FORCE
	@bedgen --case $(CASE) --print-case -o $@
lists.stamp: FORCE
	@echo $(FRICTIONS) / $(SEEDS) | cmp -s - $@ || echo $(FRICTIONS) / $(SEEDS) >$@

.PHONY: all FORCE
.SECONDARY:

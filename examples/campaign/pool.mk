# The night's tables and figures, from those in $(RESULTS)/runs. No rule here asks for a run.
POOL = $(WORK)/pooled
TABLES = fits coefficients scores trends
lacking = $(filter-out $(wildcard $(tables_of)),$(tables_of))
done = $(strip $(foreach run,$1,$(if $(call lacking,$(run)),,$(run))))
DONE_BEDS := $(strip $(foreach bed,$(BEDS),$(if $(call done,$(call runs_of,$(bed))),$(bed))))
DONE_SEEDS := $(call done,$(foreach bed,$(BEDS),$(call runs_of,$(bed))))
DONE := $(DONE_SEEDS) $(call done,$(CHECKS))
OWN_FIGURES = finding sorting stresses $(if $(filter $(DEEP),$(DONE)),depth)
POOLED = $(patsubst %,$(RESULTS)/%.table.tsv,$(TABLES) runs scatter stresses) \
	$(patsubst %,$(RESULTS)/%.png,rheology coefficients $(OWN_FIGURES))

# A second make sees the tables that this one has made.
.PHONY: pooled pooled-files has-runs
pooled:
	@$(MAKE) --no-print-directory pooled-files

pooled-files: $(POOLED)

has-runs:
	@$(if $(DONE_BEDS),mkdir -p $(POOL),echo 'there is no run in $(RESULTS)/runs' >&2; false)
	@$(foreach run,$(filter-out $(DONE),$(RUNS)),echo 'warning: $(run) has not been run, and is left out' >&2;)

# rheofit names a pool after what its inputs' names share, so a single run is renamed.
seeds = $(patsubst %,$(RESULTS)/runs/%.tsv,$(call done,$(call runs_of,$*)))
$(DONE_BEDS:%=$(POOL)/%.fit): $(POOL)/%.fit: has-runs
	$(if $(word 2,$(seeds)),,cp $(seeds) $(POOL)/$*.tsv)
	rheofit --pool $(if $(word 2,$(seeds)),$(seeds),$(POOL)/$*.tsv) -o $@ >$(POOL)/$*.txt \
	    2>$(POOL)/$*.log || { cat $(POOL)/$*.log >&2; false; }

$(POOL)/all.fit: $(DONE_BEDS:%=$(POOL)/%.fit) | has-runs
	rheofit $^ -o $@ >$(POOL)/report.txt

$(TABLES:%=$(RESULTS)/%.table.tsv): $(RESULTS)/%.table.tsv: $(POOL)/all.fit
	bedcat --table $* $< -o $@

$(RESULTS)/rheology.png $(RESULTS)/coefficients.png: $(RESULTS)/%.png: $(POOL)/all.fit
	bedplot --figure $* $< -o $@

$(RESULTS)/runs.table.tsv: has-runs
	$(call of_runs,$(DONE),$(RESULTS)/runs/%.windows.tsv)

$(RESULTS)/stresses.table.tsv: $(DONE_SEEDS:%=$(POOL)/%.ratios) | has-runs
	$(call of_runs,$(DONE_SEEDS),$(POOL)/%.ratios)

# The coefficients from measured stresses, over those from inferred ones.
$(POOL)/%.ratios: has-runs
	@rheofit -q $(RESULTS)/runs/$*{,.measured,.contact}.tsv -o - 2>/dev/null | \
	    bedcat --table fits --columns mu_1,mu_2,K_n | awk -v OFS='\t' ' \
	        function ratio(k) { return $$k ~ /^[0-9]/ && inferred[k] ~ /^[0-9]/ ? $$k / inferred[k] : "nan" } \
	        NR == 1 { print "stress", $$0 } \
	        NR == 2 { split($$0, inferred) } \
	        NR > 2 { print NR == 3 ? "measured" : "contact", ratio(1), ratio(2), ratio(3) }' >$@

# The paper's four beds, and its correlation from the loosest to the densest.
$(POOL)/paper.tsv: $(patsubst %,$(POOL)/law-paper-%.law,mono poly-10 poly-50 poly-100)
$(POOL)/correlation.tsv: $(POOL)/phi-m-0.631.law $(POOL)/phi-m-0.697.law
$(POOL)/paper.tsv $(POOL)/correlation.tsv:
	@bedcat --columns phi_m,mu_1,mu_2,K_n $^ -o $@

$(POOL)/law-%.law: has-runs
	@rheofit -q --predict --law $* -o $@ >/dev/null 2>&1

$(POOL)/phi-m-%.law: has-runs
	@rheofit -q --predict --phi-m $* -o $@ >/dev/null 2>&1

# The names reach gnuplot in its environment, so that none is read as code.
gnuplot = @RESULTS=$(RESULTS) WORK=$(POOL) BEDS='$(DONE_BEDS)' RUNS='$(DONE_SEEDS)' DEEP=$(DEEP) \
	gnuplot figures/setup.gp figures/$*.gp $(whole)

$(RESULTS)/scatter.table.tsv: $(RESULTS)/%.table.tsv: $(RESULTS)/runs.table.tsv
	$(gnuplot)

$(OWN_FIGURES:%=$(RESULTS)/%.png): $(RESULTS)/%.png: $(POOL)/paper.tsv $(POOL)/correlation.tsv \
		$(patsubst %,$(RESULTS)/%.table.tsv,coefficients runs stresses)
	$(gnuplot)

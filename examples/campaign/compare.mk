# What belongs to the mixture and what to the surface: tables and a figure from the results of the
# night, of SIZE=surface and of the rheometer. No rule here asks for a run.
NIGHT ?= results
RHEOMETER ?= ../rheometer/results
SANDS ?= mono poly-10 poly-50 poly-100
AT = 3e-4 2e-3 1e-2 0.1 1
POOL = $(WORK)/pooled

NIGHT_RUNS = $(foreach sand,$(SANDS),$(call runs_of,$(sand)))
table_of = $(wildcard $(if $(filter $1,$(NIGHT_RUNS)),$(NIGHT),$(RESULTS))/runs/$1$2)
DONE := $(foreach run,$(NIGHT_RUNS) $(RUNS),$(if $(call table_of,$(run),.windows.tsv),$(run)))

.PHONY: pooled
pooled: $(patsubst %,$(RESULTS)/%.table.tsv,runs values changes transport) $(RESULTS)/mixture.png
	@$(foreach run,$(filter-out $(DONE),$(RUNS)),echo 'warning: $(run) has not been run, and is left out' >&2;)

# K_n is fitted as the rheometer's is: at the same J, and together with phi_m. Its interval will come
# from the seeds, so a low confidence here keeps rheofit from withholding a seed's value.
$(POOL)/%.at-J: FORCE
	@mkdir -p $(@D)
	@awk -v at='$(AT)' -f tables/at-J.awk $(call table_of,$*,.tsv) >$@.points
	@K_n=$$(cut -f 1-3 $@.points | rheofit --confidence 0.5 --table coefficients 2>/dev/null | \
	    awk '$$2 == "K_n" { print $$3 }'); \
	    awk -v K_n=$$K_n '{ print $$0 "\t" (NR == 1 ? "K_n" : K_n) }' $@.points >$@

$(POOL)/depths.tsv: $(DONE:%=$(POOL)/%.at-J)
	$(call of_runs,$(DONE),$(POOL)/%.at-J)

$(POOL)/%.state: FORCE
	@mkdir -p $(@D); grep -v ^sorting $(call table_of,$*,.windows.tsv) | cut -f 2- >$@

$(RESULTS)/runs.table.tsv: $(DONE:%=$(POOL)/%.state)
	$(call of_runs,$(DONE),$(POOL)/%.state)

$(RESULTS)/values.table.tsv: $(POOL)/depths.tsv
	awk -f tables/values.awk kind=depths $< kind=coefficients $(RHEOMETER)/coefficients.table.tsv \
	    kind=curve $(RHEOMETER)/curve.table.tsv $(whole)

$(RESULTS)/changes.table.tsv: $(RESULTS)/values.table.tsv
	awk -v sands='$(SANDS)' -f tables/changes.awk $< $(whole)

# A night's bed, then the continuum with its own law, and then that with the rheometer's.
columns = bedcat --table fits --columns
$(POOL)/%.transport: FORCE
	@mkdir -p $(@D)
	@rheofit --pool $(foreach run,$(call runs_of,$*),$(call table_of,$(run),.tsv)) -o $@.bed >/dev/null 2>&1
	@rheofit --pool $(wildcard $(AT:%=$(RHEOMETER)/points/$*_J-%_seed-*.tsv)) --free a_mu \
	    --fix J_f=0.0027 -o $@.sand \
	    --shields "$$($(columns) shields $@.bed | tail -n 1)" >/dev/null 2>&1
	@paste <($(columns) 'shields,flux_viscous*,mobile_depth*' $@.bed) \
	    <($(columns) continuum_flux,continuum_depth $@.bed | sed s/continuum/own/g) \
	    <($(columns) continuum_flux,continuum_depth $@.sand | sed s/continuum/rheometer/g) >$@

$(RESULTS)/transport.table.tsv: $(SANDS:%=$(POOL)/%.transport)
	@$(call joined,bed) $(foreach sand,$(SANDS),label=$(sand) $(POOL)/$(sand).transport) $(whole)

$(RESULTS)/mixture.png: $(RESULTS)/runs.table.tsv $(RESULTS)/changes.table.tsv
	@RESULTS=$(RESULTS) BEDS='$(SANDS)' gnuplot figures/setup.gp figures/mixture.gp $(whole)

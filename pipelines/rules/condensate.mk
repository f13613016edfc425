# The condensate pipeline. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt -> sums.txt -> condensate.txt, estimates.txt
#
# HISTORIES or SERIES let it begin further down, and without Monte Carlo data it ends at the sums.

$(call required,BETAS)
ifneq ($(filter-out 0 1,$(FIX)),)
$(call refuse,FIX = $(FIX): only the orders 0 and 1 are known analytically)
endif
ifneq ($(and $(filter 1,$(FIX)),$(filter-out 0,$(MASS))),)
$(call refuse,FIX = $(FIX): p_1 is known only for massless fermions; use FIX = 0)
endif

# In the following, $1 is a lattice.
own_files = $(or $(sort $(wildcard $(subst %,$1,$($2)))),$(call refuse,$2: there is no file $(subst %,$1,$($2))))

ifdef SIMULATED
ALL_STAGES := $(STAGES) $(ORDER):$(firstword $(TIME))
STAGE_NUMBERS := $(shell seq $(words $(ALL_STAGES)))
ORDERS := $(foreach stage,$(ALL_STAGES),$(call field,1,$(stage)))
ifneq ($(words $(subst :, ,$(ALL_STAGES))) $(ORDERS),$(words $(ORDERS) $(ORDERS)) $(shell printf '%s\n' $(ORDERS) | sort -nu))
$(call refuse,STAGES = $(STAGES) must be a list of order:time whose orders rise towards ORDER = $(ORDER))
endif
endif

options = $(call dynamics,$1) $(call option,mass,$(MASS))

# $(call stage_history,LATTICE,TAU,REPLICA,STAGE NUMBER), which is empty for stage 0.
stage_history = $(if $(filter-out 0,$4),L$1/histories/tau$2-r$3-order$(word $4,$(ORDERS)).txt)
define stage_step
$(call step,$(stage_history),$(call stage_history,$1,$2,$3,$(word $4,0 $(STAGE_NUMBERS))), \
    plaquette-history '$(wordlist 1,$4,$(stages))' $(SEED) $3 $2 $(call options,$1))
$(eval histories.$1 += $(stage_history))
$(eval $(stage_history): | $(PLANS))
endef

define simulate
$(call plan_steps,$1,$(call option,mass,$(MASS)))
$(foreach tau,$(taus),$(foreach replica,$(REPLICA_NUMBERS),$(foreach stage,$(STAGE_NUMBERS), \
    $(call stage_step,$1,$(tau),$(replica),$(stage)))))
endef

define extrapolate
$(if $(FIX),$(call step,L$1/fixed.txt,$(firstword $(histories.$1)), \
    known-coefficients $(call quoted,$(firstword $(histories.$1))) $(FIX)))
$(call step,L$1/fit.txt,$(histories.$1) $(if $(FIX),L$1/fixed.txt), \
    nspt-tauextrap $(call option,skip,$(SKIP)) $(or $(call option,powers,$(POWERS)),--degree $(DEGREE)) \
    $(if $(FIX),--fix "$$(cat L$1/fixed.txt)") $(FIT_OPTIONS) --fits L$1/fit-points.txt \
    --raw-covariance L$1/raw.txt $(call quoted,$(histories.$1)),L$1/fit-points.txt L$1/raw.txt)
$(call step,L$1/series.txt,L$1/fit.txt,nspt-higham L$1/fit.txt)
$(call step,L$1/repaired.txt,L$1/raw.txt,nspt-higham L$1/raw.txt)
$(call step,L$1/averages.txt,$(histories.$1), \
    average-each-tau $(call quote,$(call commas,$(SKIP))) $(call quoted,$(histories.$1)))
$(call awk_step,L$1/orders.txt,orders,L$1/fit.txt,-v wanted='$(PLOT_ORDERS)')
$(call step,L$1/traces.txt,L$1/orders.txt L$1/averages.txt $(histories.$1), \
    awk -f $(SHARE)/tables/columns.awk -f $(SHARE)/tables/traces.awk \
    L$1/orders.txt L$1/averages.txt $(call quoted,$(histories.$1)))
$(call table,L$1-diagnostics,diagnostics,L$1/averages.txt,-v lattice=$1)
$(call figure,L$1-histories,histories,L$1/orders.txt L$1/traces.txt,lattice="$1")
$(call figure,L$1-tau-fits,tau-fits,L$1/orders.txt L$1/fit-points.txt L$1/fit.txt,lattice="$1")
$(call figure,L$1-correlation,correlation,L$1/raw.txt L$1/repaired.txt,lattice="$1")
endef

define resum
$(call table,L$1-coefficients,coefficients,$(REFERENCE_COPY) L$1/series.txt, \
    -v lattice=$1 -v exact='$(EXACT)' -v checks='$(CHECKS)')
$(call step,L$1/ratios.txt,L$1/series.txt,nspt-renormalon L$1/series.txt)
$(call step,L$1/sums.txt,L$1/series.txt, \
    nspt-resum $(call option,beta,$(BETAS)) $(RESUM_OPTIONS) L$1/series.txt)
$(call step,L$1/bootstrap.txt,L$1/series.txt,nspt-resum --beta $(firstword $(BETAS)) --samples 10000 \
    $(RESUM_OPTIONS) --samples-output L$1/samples.txt L$1/series.txt,L$1/samples.txt)
$(call figure,L$1-bootstrap,bootstrap,L$1/bootstrap.txt L$1/samples.txt,lattice="$1")
endef

define subtract
$(call step,L$1/condensate.txt,L$1/sums.txt $(MC_FILE), \
    nspt-condensate --mc $(call quote,$(MC_FILE)) $(CONDENSATE_OPTIONS) L$1/sums.txt)
$(call step,L$1/estimates.txt,L$1/sums.txt $(MC_FILE), \
    nspt-condensate --mc $(call quote,$(MC_FILE)) $(CONDENSATE_OPTIONS) --summary L$1/sums.txt)
$(call figure,L$1-condensate,condensate,L$1/condensate.txt L$1/estimates.txt,lattice="$1")
endef

each_lattice = $(strip $(foreach lattice,$(LATTICES),$(call $1,$(lattice))))
of_each_lattice = $(foreach lattice,$(LATTICES),L$(lattice)/$1)

ifdef SIMULATED
$(call each_lattice,simulate)
runs: $(foreach lattice,$(LATTICES),$(histories.$(lattice)))
else ifdef HISTORIES
$(foreach L,$(LATTICES),$(eval histories.$L := $$(call own_files,$L,HISTORIES)))
endif

ifdef SERIES
$(foreach L,$(LATTICES),$(call step,L$L/series.txt,$(call own_files,$L,SERIES), \
    nspt-higham $(call quoted,$(call own_files,$L,SERIES))))
else
$(call each_lattice,extrapolate)
endif

ifdef REFERENCE
REFERENCE_COPY := reference.txt
$(call step,reference.txt,$(REFERENCE),nspt-higham $(call quote,$(REFERENCE)))
endif

$(call each_lattice,resum)
$(call table,sums,sums,$(REFERENCE_SUMS) $(call of_each_lattice,sums.txt),-v lattices='$(LATTICES)')
$(call figure,ratios,ratios,$(call of_each_lattice,ratios.txt),lattices="$(LATTICES)")
ifneq ($(word 2,$(LATTICES)),)
$(call awk_step,volume.txt,volume,$(call of_each_lattice,series.txt),-v lattices='$(LATTICES)')
$(call awk_step,orders.txt,orders,volume.txt,-v wanted='$(PLOT_ORDERS)')
$(call figure,volume,volume,orders.txt volume.txt)
endif

MC_FILE := $(MC)
ifdef MC_MASSES
MC_FILE := chiral.txt
$(call step,chiral.txt,$(MC_MASSES),nspt-chiral $(CHIRAL_OPTIONS) --fits chiral-fits.txt \
    $(call quote,$(MC_MASSES)),chiral-fits.txt)
$(call table,chiral,chiral,chiral.txt)
$(call figure,chiral,chiral,chiral.txt chiral-fits.txt)
endif

ifneq ($(MC_FILE),)
$(call each_lattice,subtract)
$(call table,condensate,condensate,$(REFERENCE_CONDENSATE) $(call of_each_lattice,condensate.txt), \
    -v lattices='$(LATTICES)')
$(call table,estimates,estimates,$(REFERENCE_CONDENSATE) $(call of_each_lattice,estimates.txt), \
    -v lattices='$(LATTICES)')
endif

# Left out of what is printed at the end: details, and coefficients that were the input.
REPORT_ONLY := %-diagnostics.tsv $(if $(SERIES),%-coefficients.tsv)
UNUSED_SETTINGS := THETAS LOOKAHEAD MEASURE_TIME SEGMENT MOMENTUM_DEGREE $(if $(filter none,$(FERMIONS)),NF) \
    $(if $(SIMULATED),,NC TWIST FERMIONS NF REPLICAS SEED ALPHA INTEGRATOR) $(if $(SERIES),SKIP DEGREE) $(if $(POWERS),DEGREE) \
    $(if $(MC_MASSES),MC)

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

ifeq ($(MC),)
$(call useless_without,CONDENSATE_OPTIONS REFERENCE_CONDENSATE,MC MC_MASSES FERMIONS,MC)
endif
$(foreach name,MC MC_MASSES REFERENCE REFERENCE_SUMS REFERENCE_CONDENSATE,$(eval file.$(name) := $(call files_of,$(name))))

COLUMN := p
include $(SHARE)/rules/series.mk

ifdef SIMULATED
ALL_STAGES := $(STAGES) $(ORDER):$(firstword $(TIME))
STAGE_NUMBERS := $(call count_to,$(words $(ALL_STAGES)))
ORDERS := $(foreach stage,$(ALL_STAGES),$(call field,1,$(stage)))
ifneq ($(words $(subst :, ,$(ALL_STAGES))) $(ORDERS),$(words $(ORDERS) $(ORDERS)) \
    $(if $(STAGES),$(shell printf '%s\n' $(ORDERS) | sort -nu),$(ORDER)))
$(call refuse,STAGES = $(STAGES) must be a list of order:time whose orders rise towards ORDER = $(ORDER))
endif
endif

# In the following, $1 is a lattice.
# $(call stage_history,LATTICE,TAU,REPLICA,STAGE NUMBER), which is empty for stage 0.
stage_history = $(if $(filter-out 0,$4),L$1/histories/tau$2-r$3-order$(word $4,$(ORDERS)).txt)
define stage_step
$(call step,$(stage_history),$(call stage_history,$1,$2,$3,$(word $4,0 $(STAGE_NUMBERS))), \
    plaquette-history '$(wordlist 1,$4,$(stages_of))' $(SEED) $3 $2 $(call dynamics,$1))
$(eval histories.$1 += $(stage_history))
$(eval runs: $(stage_history))
$(eval $(stage_history): | $(PLANS))
endef
stage_steps = $(foreach stage,$(STAGE_NUMBERS),$(call stage_step,$1,$2,$3,$(stage)))
simulate = $(call each_chain,stage_steps,$1)

repair = $(call step,L$1/series.txt,$2,nspt-higham $2)
take_series = $(call repair,$1,$(call files_of,SERIES,$1))$(call awk_step,L$1/doubts.tsv,doubts,L$1/series.txt)
make_series = $(extrapolate)$(call repair,$1,L$1/fit.txt)

define resum
$(call table,L$1-coefficients,coefficients,$(REFERENCE_COPY) L$1/series.txt, \
    -v lattice=$1 -v exact='$(EXACT)' -v checks='$(CHECKS)' \
    $(if $(REFERENCE),-v source="$$(nspt-table --format tsv --select lattice? reference.txt | tail -n 1)"))
$(call latex,L$1-coefficients,L$1/series.txt,p_n)
$(call step,L$1/ratios.txt,L$1/series.txt,nspt-renormalon L$1/series.txt)
$(call step,L$1/sums.txt,L$1/series.txt, \
    nspt-resum $(call option,beta,$(BETAS)) $(RESUM_OPTIONS) L$1/series.txt)
$(call step,L$1/bootstrap.txt,L$1/series.txt,nspt-resum --beta $(firstword $(BETAS)) --samples 10000 \
    $(RESUM_OPTIONS) --samples-output L$1/samples.txt L$1/series.txt,L$1/samples.txt)
$(call figure,L$1-bootstrap,bootstrap,L$1/bootstrap.txt L$1/samples.txt)
endef

define subtract
$(call step,L$1/condensate.txt,L$1/sums.txt $(file.MC), \
    nspt-condensate --mc $(file.MC) $(CONDENSATE_OPTIONS) L$1/sums.txt)
$(call step,L$1/estimates.txt,L$1/sums.txt $(file.MC),nspt-condensate --mc $(file.MC) $(CONDENSATE_OPTIONS) \
    --summary --curves L$1/scaling.txt L$1/sums.txt,L$1/scaling.txt)
$(call figure,L$1-condensate,condensate,L$1/condensate.txt L$1/estimates.txt L$1/scaling.txt)
endef

$(if $(SIMULATED),$(call each_lattice,simulate))
$(call each_lattice,$(if $(SERIES),take_series,make_series))

ifdef REFERENCE
REFERENCE_COPY := reference.txt
$(call step,reference.txt,$(file.REFERENCE),nspt-higham $(file.REFERENCE))
endif

$(call each_lattice,resum)
ifdef INFINITE
$(strip $(call extrapolate_volume,p,4))
$(call extract,infinite-coefficients,$(INFINITE),n value error f f_error shift, \
    Plaquette coefficients at infinite volume (shift: the largest move under other choices of the fit))
$(call latex,infinite-coefficients,$(INFINITE),p_n)
endif
$(call table,sums,sums,$(file.REFERENCE_SUMS) $(call of_each_lattice,sums.txt),-v lattices='$(LATTICES)')
$(call figure,ratios,ratios,$(call of_each_lattice,ratios.txt),lattices="$(LATTICES)")
$(call figure,terms,terms,$(call of_each_lattice,series.txt) $(call of_each_lattice,sums.txt), \
    lattices="$(LATTICES)"; beta=$(firstword $(BETAS)))

ifdef MC_MASSES
file.MC := chiral.txt
$(call step,chiral.txt,$(file.MC_MASSES),nspt-chiral $(CHIRAL_OPTIONS) --fits chiral-fits.txt \
    --curves chiral-curves.txt $(file.MC_MASSES),chiral-fits.txt chiral-curves.txt)
$(call extract,chiral,chiral.txt,beta w11 w11_error w11_degree r0 r0_error r0_degree, \
    The Monte Carlo plaquette and scale at zero mass)
$(call figure,chiral,chiral,chiral.txt chiral-fits.txt chiral-curves.txt)
endif

ifdef file.MC
$(call each_lattice,subtract)
$(call table,condensate,condensate,$(file.REFERENCE_CONDENSATE) $(call of_each_lattice,condensate.txt), \
    -v lattices='$(LATTICES)')
$(call table,estimates,estimates,$(file.REFERENCE_CONDENSATE) $(call of_each_lattice,estimates.txt), \
    -v lattices='$(LATTICES)')
endif

SYMBOL := p
RESULTS := $(addprefix L$(lastword $(LATTICES))/,series.txt sums.txt $(if $(file.MC),estimates.txt)) $(INFINITE)
# Left out of what is printed at the end: details, and coefficients that were the input.
REPORT_ONLY := %-diagnostics.tsv $(if $(SERIES),$(LATTICES:%=tables/L%-coefficients.tsv))

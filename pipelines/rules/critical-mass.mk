# The critical mass of Wilson fermions, order by order. For each lattice, in L<extents>/order<n>:
#
#     ../order<n-1>/next-mass.txt -> propagator histories -> mass.txt -> next-mass.txt
#
# The first coefficient is analytic.

ifneq ($(FERMIONS)$(MASS)$(STAGES)$(HISTORIES)$(SERIES),wilson)
$(call refuse,the critical mass needs FERMIONS = wilson$(comma) and takes no MASS$(comma) STAGES$(comma) HISTORIES or SERIES)
endif
$(call required,THETAS MEASURE_TIME SEGMENT MOMENTUM_DEGREE)
ifeq ($(word 2,$(wordlist $(MOMENTUM_DEGREE),999,$(THETAS))),)
$(call refuse,MOMENTUM_DEGREE = $(MOMENTUM_DEGREE) needs more thetas than THETAS = $(THETAS); add one)
endif

# The orders that are simulated. With LOOKAHEAD, each but perhaps the first gives two coefficients.
ORDERS := $(shell seq $(ORDER) $(if $(filter 1,$(LOOKAHEAD)),-2,-1) 2 | sort -n)
ITERATIONS := $(join $(addsuffix :,$(wordlist 1,$(words $(ORDERS)),1 $(ORDERS))),$(ORDERS))

export NSPT_SEGMENT = $(SEGMENT)

# In the following, $1 is a lattice, $2 the order already tuned and $3 the order to simulate.
tuned = L$1/order$2/next-mass.txt
propagators = $(foreach tau,$(taus),$(REPLICA_NUMBERS:%=L$1/order$3/propagators/tau$(tau)-r%.txt))

define iterate
$(foreach tau,$(taus),$(foreach replica,$(REPLICA_NUMBERS), \
    $(call step,L$1/order$3/propagators/tau$(tau)-r$(replica).txt,$(tuned), \
    propagator-history $(call time,$1,$(tau)) $(MEASURE_TIME) $(call commas,$(THETAS)) \
    $(call quote,$(GAUGEFIX_OPTIONS)) $(SEED) $(replica) $(tau) $(call dynamics,$1) \
    --order $3 --mass "$$(cat $(tuned))")))
$(eval $(propagators): | $(PLANS))
$(eval runs: $(propagators))
$(call step,L$1/order$3/mass.txt,$(propagators), \
    nspt-critmass $(call option,skip,$(SKIP)) $(or $(call option,tau-powers,$(POWERS)),--tau-degree $(DEGREE)) \
    --degree $(MOMENTUM_DEGREE) \
    $(if $(and $(filter 1,$(LOOKAHEAD)),$(filter-out 2,$3)),--lookahead) $(CRITMASS_OPTIONS) \
    --gamma L$1/order$3/gamma.txt $(propagators),L$1/order$3/gamma.txt)
$(call step,L$1/order$3/next-mass.txt,L$1/order$3/mass.txt, \
    sed -n 's/^. next-mass = //p' L$1/order$3/mass.txt | grep .)
$(call figure,L$1-gamma-order$3,gamma,L$1/order$3/gamma.txt L$1/order1/gamma.txt,lattice="$1")
endef

define tune
$(call plan_steps,$1)
$(call step,L$1/order1/next-mass.txt,, \
    nspt-oneloop $(call theory,$1) critical-mass | awk 'END { print "0$(comma)" $$NF }')
$(call step,L$1/order1/gamma.txt,L$1/order1/next-mass.txt, \
    nspt-oneloop $(call theory,$1) --mass "$$(cat L$1/order1/next-mass.txt)" $(call option,theta,$(THETAS)) gamma1)
$(eval $(filter L$1/%,$(PLANS)): | L$1/order1/gamma.txt)
$(foreach pair,$(ITERATIONS),$(call iterate,$1,$(call field,1,$(pair)),$(call field,2,$(pair))))
$(call table,L$1-critical-mass,critical-mass,$(REFERENCE) $(ORDERS:%=L$1/order%/mass.txt),-v lattice=$1)
$(call table,L$1-residues,residues,$(ORDERS:%=L$1/order%/mass.txt),-v lattice=$1)
endef

$(foreach lattice,$(LATTICES),$(if $(call tune,$(lattice)),))

REPORT_ONLY := %-residues.tsv
UNUSED_SETTINGS := BETAS MC SEGMENT $(if $(POWERS),DEGREE)

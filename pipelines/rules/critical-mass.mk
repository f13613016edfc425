# The critical mass of Wilson fermions, order by order. For each lattice, in L<extents>/order<n>:
#
#     ../order<n-1>/next-mass.txt -> propagator histories -> mass.txt -> next-mass.txt
#
# The first coefficient is analytic. Each names the chains above it, so a change to the command of a
# step on this line could start a half-finished folder anew.

ifneq ($(FERMIONS)$(MASS),wilson)
$(call refuse,the critical mass needs FERMIONS = wilson$(comma) and takes no MASS)
endif
$(call required,THETAS MEASURE_TIME SEGMENT MOMENTUM_DEGREE)
ifeq ($(word 2,$(wordlist $(MOMENTUM_DEGREE),999,$(THETAS))),)
$(call refuse,MOMENTUM_DEGREE = $(MOMENTUM_DEGREE) needs more thetas than THETAS = $(THETAS); add one)
endif

# The orders that are simulated. With LOOKAHEAD, each but perhaps the first gives two coefficients.
ORDERS := $(shell seq $(ORDER) $(if $(filter 1,$(LOOKAHEAD)),-2,-1) 2 | sort -n)
ITERATIONS := $(join $(addsuffix :,$(wordlist 1,$(words $(ORDERS)),1 $(ORDERS))),$(ORDERS))

runs_of = $(ORDERS:%=%:$(time_of))
MEASUREMENT := nspt-gaugefix $(GAUGEFIX_OPTIONS) | nspt-measure --observable propagator $(call option,theta,$(THETAS))
file.REFERENCE := $(call files_of,REFERENCE)

# $(call propagator,LATTICE,TAU,REPLICA,ORDER), and its step after that of a tuned order.
propagator = L$1/order$4/propagators/tau$2-r$3.txt
propagator_step = $(call step,$(propagator),$(tuned),propagator-history $(time_of) $(MEASURE_TIME) \
    $(call commas,$(THETAS)) $(call quote,$(GAUGEFIX_OPTIONS)) $(SEED) $3 $2 $(call dynamics,$1) \
    --order $4 --mass "$$(cat $(tuned))")

# In the following, $1 is a lattice, $2 the order already tuned and $3 the order to simulate.
propagators = $(call each_chain,propagator,$1,$3)
mass_files = $(ORDERS:%=L$1/order%/mass.txt)

define iterate
$(foreach tuned,L$1/order$2/next-mass.txt,$(call each_chain,propagator_step,$1,$3))
$(eval $(propagators): | $(PLANS))
$(eval runs: $(propagators))
$(call step,L$1/order$3/mass.txt,$(propagators), \
    nspt-critmass $(call option,skip,$(SKIP)) $(or $(call option,tau-powers,$(POWERS)),--tau-degree $(DEGREE)) \
    --degree $(MOMENTUM_DEGREE) \
    $(if $(and $(filter 1,$(LOOKAHEAD)),$(filter-out 2,$3)),--lookahead) $(CRITMASS_OPTIONS) \
    --gamma L$1/order$3/gamma.txt $(propagators),L$1/order$3/gamma.txt)
$(call step,L$1/order$3/next-mass.txt,L$1/order$3/mass.txt, \
    sed -n 's/^. next-mass = //p' L$1/order$3/mass.txt | grep .)
$(call figure,L$1-gamma-order$3,gamma,L$1/order$3/gamma.txt L$1/order1/gamma.txt)
endef

define tune
$(call step,L$1/order1/next-mass.txt,, \
    nspt-oneloop $(call theory,$1) critical-mass | awk 'END { print "0$(comma)" $$NF }')
$(call step,L$1/order1/gamma.txt,L$1/order1/next-mass.txt, \
    nspt-oneloop $(call theory,$1) --mass "$$(cat L$1/order1/next-mass.txt)" $(call option,theta,$(THETAS)) gamma1)
$(eval $(filter L$1/%,$(PLANS)): | L$1/order1/gamma.txt)
$(foreach pair,$(ITERATIONS),$(call iterate,$1,$(call field,1,$(pair)),$(call field,2,$(pair))))
$(call step,L$1/masses.txt,$(mass_files),echo '$(hash) columns = n value error'; \
    nspt-table --format bare --where n=1 $(call option,select,n input) $(firstword $(mass_files)) | sed 's/$$/ 0/'; \
    nspt-table --format bare --where input=0 $(call option,select,n value error) $(mass_files))
$(call latex,L$1-critical-mass,L$1/masses.txt,m_c^{(n)})
$(call table,L$1-critical-mass,critical-mass,$(file.REFERENCE) $(mass_files),-v lattice=$1)
$(call extract,L$1-residues,$(mass_files),n input gamma0 gamma0_error chi2dof tau_chi2dof, \
    The runs of each order in turn$(comma) L = $1 (gamma0 should be zero where the mass has an input))
endef

$(call each_lattice,tune)

SYMBOL := m
RESULTS := L$(lastword $(LATTICES))/masses.txt
REPORT_ONLY := %-residues.tsv

# The critical mass of Wilson fermions, order by order. For each lattice, in L<extents>/order<n>:
#
#     ../order<n-1>/next-mass.txt -> propagator histories -> mass.txt -> next-mass.txt
#
# The first coefficient is analytic. Each names the chains above it, so the steps on this line outlast
# a change of nspt, and a change to one of their commands could start a half-finished folder anew.
%/mass.txt %/next-mass.txt: private edition :=

ifneq ($(FERMIONS)$(MASS),wilson)
$(call refuse,the critical mass needs FERMIONS = wilson$(comma) and takes no MASS)
endif
ifeq ($(word 2,$(wordlist $(MOMENTUM_DEGREE),999,$(THETAS))),)
$(call refuse,MOMENTUM_DEGREE = $(MOMENTUM_DEGREE) needs more thetas than THETAS = $(THETAS); add one)
endif

# The orders that are simulated. With LOOKAHEAD, each but perhaps the first gives two coefficients.
ORDERS := $(shell seq $(ORDER) $(if $(filter 1,$(LOOKAHEAD)),-2,-1) 2 | sort -n)
ITERATIONS := $(foreach L,$(FOLDERS),$(ORDERS:%=$L/order%))
thetas := $(call commas,$(THETAS))
costs = $(ORDERS:=:$(time))
MEASUREMENT := nspt-gaugefix $(GAUGEFIX_OPTIONS) | nspt-measure --observable propagator --theta $(thetas)

L%/order1/next-mass.txt:
	$(step) nspt-oneloop $(theory) critical-mass | awk 'END { print "0," $$NF }'
L%/order1/gamma.txt: L%/order1/next-mass.txt
	$(step) nspt-oneloop $(theory) --mass "$$(cat $<)" --theta $(thetas) gamma1
$(PLANS): | $$(folder)/order1/gamma.txt

OWN_HISTORIES := $(foreach n,$(ORDERS),$(subst /,/order$n/propagators/,$(CHAINS:=.txt)))
$(OWN_HISTORIES): $$(folder)/order$$(or $$(order_before),1)/next-mass.txt | $(PLANS)
	$(run) propagator-history $(time) $(MEASURE_TIME) $(thetas) $(call quote,$(strip $(GAUGEFIX_OPTIONS))) \
	    $(chain) --order $(order) --mass "$$(cat $<)"

propagators = $(filter $(@D)/%,$(OWN_HISTORIES))
$(ITERATIONS:=/mass.txt): $$(propagators)
	$(step) nspt-critmass $(skip) --tau-$(powers_of_tau) \
	    --degree $(MOMENTUM_DEGREE) $(if $(and $(filter 1,$(LOOKAHEAD)),$(filter-out 2,$(order))),--lookahead) \
	    $(CRITMASS_OPTIONS) --gamma $(also)/gamma.txt $^
$(ITERATIONS:=/gamma.txt): %/gamma.txt: %/mass.txt ;
$(ITERATIONS:=/next-mass.txt): %/next-mass.txt: %/mass.txt
	$(step) sed -n 's/^. next-mass = //p' $< | grep .

masses := $(foreach n,$(ORDERS),L%/order$n/mass.txt)
L%/masses.txt: $(masses)
	$(step) nspt-critmass --collect $^
finished = $(wildcard $(ORDERS:%=$(folder)/order%/mass.txt))
so_far = $(if $(finished),nspt-critmass --collect $(finished),false)

tables/L%-critical-mass.tsv: $(file.REFERENCE) $(masses)
	$(step) nspt-tabulate --lattices $* critical-mass $(if $(REFERENCE),--reference) $^
tables/L%-critical-mass.tex: L%/masses.txt
	$(step) $(latex) '$$n$$,$$m_c^{(n)}$$' $<
tables/L%-residues.tsv: $(masses)
	$(step) extract 'The runs of each order in turn, L = $* (gamma0 should be zero where the mass has an input)' \
	    n,input,gamma0,gamma0_error,chi2dof,tau_chi2dof $^

FIGURES += $(subst /order,-gamma-order,$(ITERATIONS:%=figures/%.svg))
$(FIGURES): $$(folder)/order$$(order)/gamma.txt $$(folder)/order1/gamma.txt
	$(draw) gamma

TABLES += $(foreach L,$(FOLDERS),tables/$L-critical-mass.tsv tables/$L-residues.tsv)
OUTPUTS += $(FOLDERS:%=tables/%-critical-mass.tex) $(ITERATIONS:=/next-mass.txt)
SYMBOL := m
RESULTS := $(lastword $(FOLDERS))/masses.txt
REPORT_ONLY := %-residues.tsv

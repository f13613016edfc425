# The critical mass of Wilson fermions, order by order. For each lattice, in L<extents>/order<n>:
#
#     ../order<n-1>/next-mass.txt -> propagator histories -> mass.txt -> next-mass.txt
#
# The first coefficient is analytic. Each names the chains above it, so the steps on this line outlast
# a change of nspt, and a change to one of their commands could start a half-finished folder anew.
%/mass.txt %/next-mass.txt: private edition :=
percent := %
ITERATIONS := $(foreach L,$(FOLDERS),$(ORDERS:%=$L/order%))

L%/order1/next-mass.txt:
	nspt-oneloop $(theory.L$*) critical-mass | awk 'END { print "0," $$NF }' >$@
L%/order1/gamma.txt: L%/order1/next-mass.txt
	nspt-oneloop $(theory.L$*) --mass "$$(cat $<)" --theta $(THETAS) gamma1 >$@
$(DRY_RUNS): | $(FOLDERS:=/order1/gamma.txt)

$(ITERATIONS:=/mass.txt): private also = $(@D)/gamma.txt
$(ITERATIONS:=/mass.txt): %/mass.txt: $$(filter $$*/$$(percent),$(RUNS))
	nspt-critmass $(skip) --tau-$(fit.$(*D)) --degree $(MOMENTUM_DEGREE) \
	    $(if $(filter 1,$(LOOKAHEAD)),$(if $(filter %/order2,$*),,--lookahead)) $(CRITMASS_OPTIONS) --gamma $(also) $^ >$@
$(ITERATIONS:=/gamma.txt): %/gamma.txt: %/mass.txt ;
$(ITERATIONS:=/next-mass.txt): %/next-mass.txt: %/mass.txt
	sed -n 's/^. next-mass = //p' $< | grep . >$@

# For a status, the series of a lattice are those of its finished orders.
masses = $(or $(series.L$*),$(ORDERS:%=L$*/order%/mass.txt))
L%/masses.txt: $$(masses)
	nspt-critmass --collect $^ >$@

tables/L%-critical-mass.tsv: $(REFERENCE) $$(masses)
	nspt-report --lattices $* --table critical-mass $(if $(REFERENCE),--reference) $^ >$@
tables/L%-critical-mass.tex: L%/masses.txt
	$(latex) '$$n$$,$$m_c^{(n)}$$' $< >$@
tables/L%-residues.tsv: $$(masses)
	$(extract) 'The runs of each order in turn, L = $* (gamma0 should be zero where the mass has an input)' \
	    n,input,gamma0,gamma0_error,chi2dof,tau_chi2dof $^ >$@
GAMMAS := $(subst /,-gamma-,$(ITERATIONS))
$(GAMMAS:%=figures/%.svg): figures/%.svg: $$(subst -gamma-,/,$$*)/gamma.txt $$(firstword $$(subst -, ,$$*))/order1/gamma.txt
	$(draw) gamma '' $(also) $^ >$@

SYMBOL := m
SERIES_AT := masses.txt
RESULTS := $(LAST)/masses.txt
MAIN := figures/$(lastword $(GAMMAS)).svg $(FOLDERS:%=tables/%-critical-mass.tsv)
SHOWN := $(filter-out $(MAIN),$(GAMMAS:%=figures/%.svg))
DETAILS := $(FOLDERS:%=tables/%-residues.tsv)
OUTPUTS := $(FOLDERS:%=tables/%-critical-mass.tex) $(ITERATIONS:=/next-mass.txt) $(FOLDERS:=/order1/gamma.txt)

# A scan, after each theory's study has ended in its folder, such as nf2. For the last lattice, and at
# infinite volume:
#
#     their series -> scan/L<extents>.txt, the polynomials in Nf or in 1/Nc^2
#
# The pipeline may add SCANNED, tables and figures of its own.

SCAN_AT := $(LAST) $(if $(filter infinite/%,$(RESULTS)),infinite)
series_at = $(SCAN:=/$1/$(SERIES_AT))
gathered := $(foreach at,$(SCAN_AT),$(call series_at,$(at))) $(SCAN:=/verdict.txt) $(SCAN:=/warnings.txt) $(SCAN:=/doubts.txt)
$(gathered): ;
unless_empty = for file in $^; do test -s $$file || exit 0; done;

scan/%.txt: private also = $(@:.txt=.fits)
scan/%.txt: $$(call series_at,$$*)
	: >$(also); $(unless_empty) nspt-series --fits $(also) scan $^ >$@
scan/%.fits: scan/%.txt ;
scan/orders.list: $(call series_at,$(LAST))
	nspt-table --select n --orders $(or $(PLOT_ORDERS),auto) $< >$@

tables/scan-%.tsv: $$(call series_at,$$*)
	{ for file in $^; do test -s $$file || exec $(extract) 'Each theory, $(where)' n $$file; done; \
	    nspt-report --table scan --symbol $(SYMBOL) --lattices $(*:L%=%) $^; } >$@
axis := $(if $(findstring $(comma),$(NC)),$(if $(and $(filter-out none,$(FERMIONS)),$(filter fundamental,$(REPRESENTATION))),1/N_c,1/N_c^2),N_f)
polynomial := in $(subst _,,$(axis))$(if $(filter 1/%,$(axis)), for the terms in Nc^2/beta over 1 - 1/Nc^2; the power 0 is the limit)
tables/polynomials-%.tsv: scan/%.txt
	$(extract) 'Polynomials $(polynomial), $(where)' n,member,value,error,chi2dof,dof $< --where 'error>0' | sed '2s/member/power/' >$@
figures/scan-%.svg: scan/%.fits scan/orders.list
	$(draw) scan 'symbol="$(subst ',,$(SYMBOL))"; axis="$(axis)"' $(also) $^ >$@

fitted := $(if $(and $(findstring $(comma),$(NC)),$(findstring $(comma),$(NF))),,$(SCAN_AT))
RESULTS := $(fitted:%=scan/%.txt)
MAIN := $(SCANNED) $(lastword $(fitted:%=figures/scan-%.svg)) $(SCAN_AT:%=tables/scan-%.tsv) $(fitted:%=tables/polynomials-%.tsv)
$(foreach name,SHOWN DETAILS OUTPUTS CHECKS,$(eval $(name) :=))

verdict.txt: $(SCAN:=/verdict.txt)
	{ grep -hom1 '^Not safe[^:]*: ' $^ | sed -n 1p | tr -d '\n' || :; echo '$(words $(SCAN)) theories, each with a report in its folder.'; \
	    for theory in $(SCAN); do sed -n "1s/^/$$theory: /p" $$theory/verdict.txt; done; } >$@

# The condensate pipeline. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt -> sums.txt -> condensate.txt, estimates.txt, budget.txt
#
# HISTORIES or SERIES let it begin further down, and without Monte Carlo data it ends at the sums.
# The folder infinite goes on from its series in the same way, unless that is empty.

COLUMN := p
volume_axes := symbol="p"; power=4
include $(SHARE)/rules/series.mk
MC := $(if $(MC_MASSES),chiral.txt,$(MC))

L%/series.txt: $$(first_series)
	nspt-higham $^ >$@
reference.txt: $(REFERENCE)
	nspt-higham $^ >$@
L%/doubts.tsv: L%/series.txt
	nspt-table --format tsv --select n,flags? $< | awk '{ for (f = 1; f <= $$2 + 0; f *= 2) if (int($$2 / f) % 2) \
	    at[f] = at[f] (at[f] == "" ? "\t" : " ") $$1 } END { for (f in at) print f at[f] }' | sort -n >$@

reference := $(if $(REFERENCE),--reference reference.txt)
L%/comparison.txt: L%/series.txt $(filter %.txt,$(reference))
	nspt-compare $(reference) $(EXACT:%=--exact %) $(CHECKS:%=--check %) $< >$@
tables/L%-coefficients.tsv: L%/comparison.txt L%/series.txt $(filter %.txt,$(reference))
	nspt-report --lattices $* --table coefficients $(reference) $< L$*/series.txt >$@
tables/infinite-coefficients.tsv: infinite/series.txt
	$(extract) 'Plaquette coefficients at infinite volume (shift: the largest move under other choices of the fit)' \
	    n,value,error,f,f_error,shift $< >$@
tables/%-coefficients.tex: %/series.txt
	{ test ! -s $< || $(latex) '$$n$$,$$p_n$$' $<; } >$@

%/ratios.txt: %/series.txt
	{ test ! -s $< || nspt-renormalon $<; } >$@
figures/ratios.svg: $(PLACES:=/ratios.txt)
	$(draw) ratios 'lattices="$(SIZES) ∞"' $(also) $^ >$@
tables/normalisation.tsv: $(PLACES:=/ratios.txt)
	$(tabulate) normalisation $^ >$@
THEORIES := $(patsubst %,theories/%.txt,$(wordlist 1,$(words $(OTHER_THEORIES)),$(filter-out 0,$(foreach tens,. 1 2 3 4 5 6 7 8 9, \
    $(addprefix $(tens:.=),0 1 2 3 4 5 6 7 8 9)))))
theories/%.txt: $$(word $$*,$(OTHER_THEORIES))
	nspt-higham $< | nspt-renormalon >$@
figures/theories.svg: $(THEORIES) $(LAST)/ratios.txt $(INFINITE:=/ratios.txt)
	$(draw) ratios 'lattices=""' $(also) $^ >$@

couplings := $(if $(BETAS),--beta $(BETAS),$(MC:%=--beta-from %))
%/sums.txt: %/series.txt $(if $(BETAS),,$(MC))
	{ test ! -s $< || nspt-resum $(couplings) $(RESUM_OPTIONS) $<; } >$@
L%/bootstrap.txt: private also = $(@D)/samples.txt
L%/bootstrap.txt: L%/series.txt L%/sums.txt
	nspt-resum --beta "$$(nspt-table --format bare --select beta L$*/sums.txt | sed -n 1p)" \
	    --samples 10000 $(RESUM_OPTIONS) --samples-output $(also) $< >$@
L%/samples.txt: L%/bootstrap.txt ;
tables/sums.tsv: $(REFERENCE_SUMS) $(PLACES:=/sums.txt)
	$(tabulate) sums $(if $(REFERENCE_SUMS),--reference) $^ >$@
tables/rules.tsv: $(PLACES:=/sums.txt)
	$(tabulate) rules $^ >$@
figures/%-bootstrap.svg: %/bootstrap.txt %/samples.txt
	$(draw) bootstrap '' $(also) $^ >$@
figures/terms.svg: $(PLACES:=/series.txt) $(PLACES:=/sums.txt)
	$(draw) terms 'lattices="$(SIZES) ∞"' $(also) $^ >$@

chiral.txt: private also = chiral-fits.txt chiral-curves.txt
chiral.txt: $(MC_MASSES)
	nspt-chiral $(CHIRAL_OPTIONS) --fits chiral-fits.txt --curves chiral-curves.txt $^ >$@
chiral-fits.txt chiral-curves.txt: chiral.txt ;
tables/chiral.tsv: chiral.txt
	$(extract) 'The Monte Carlo plaquette and scale at zero mass' beta,w11,w11_error,w11_degree,r0,r0_error,r0_degree $< >$@
figures/chiral.svg: chiral.txt chiral-fits.txt chiral-curves.txt
	$(draw) chiral '' $(also) $^ >$@

ifdef MC
subtract := nspt-condensate --mc $(MC) $(CONDENSATE_OPTIONS)
%/condensate.txt: %/sums.txt $(MC)
	{ test ! -s $< || $(subtract) $<; } >$@
%/estimates.txt: private also = $(@D)/scaling.txt
%/estimates.txt: %/sums.txt $(MC)
	{ touch $(also); test ! -s $< || $(subtract) --summary --curves $(also) $<; } >$@
%/scaling.txt: %/estimates.txt ;

# The error from the volume is the distance to the sums of another lattice.
neighbour = $(if $(VOLUME_REFERENCE),beside,$(neighbour.L$*))
beside/series.txt: $(VOLUME_REFERENCE)
	nspt-higham $^ >$@
L%/budget.txt: L%/sums.txt $(MC) $$(addsuffix /sums.txt,$$(neighbour))
	$(subtract) --summary $(neighbour:%=--beside %/sums.txt) $< >$@
infinite/budget.txt: infinite/estimates.txt
	cat $< >$@
%/weak-coupling.txt: %/series.txt $(MC)
	{ test ! -s $< || nspt-resum --beta-from $(MC) --weak $(RESUM_OPTIONS) --rule predicted --samples 2 $< | \
	    $(subtract) --expect $(KNOWN_CONDENSATE); } >$@

tables/condensate.tsv: $(REFERENCE_CONDENSATE) $(PLACES:=/condensate.txt)
	$(tabulate) condensate $(if $(REFERENCE_CONDENSATE),--reference) $^ >$@
tables/estimates.tsv: $(REFERENCE_CONDENSATE) $(PLACES:=/budget.txt)
	$(tabulate) estimates $(if $(REFERENCE_CONDENSATE),--reference) $^ >$@
tables/budget.tsv: $(PLACES:=/budget.txt)
	$(tabulate) budget $(KNOWN_CONDENSATE:%=--published %) $^ >$@
tables/weak-coupling.tsv: $(PLACES:=/weak-coupling.txt)
	$(tabulate) weak-coupling $^ >$@
figures/%-condensate.svg: %/condensate.txt %/budget.txt %/scaling.txt
	$(draw) condensate '' $(also) $^ >$@
%/estimates.tsv: %/estimates.txt
	$(extract) '<O_G> r0^4 from these (falling = 1: a sum has no minimal term, so this is no condensate)' \
	    estimator,value,error,error_correlated,statistics,falling $< >$@
endif

SYMBOL := p
SERIES_AT := series.txt
RESULTS := $(foreach at,$(PLACES),$(addprefix $(at)/,series.txt sums.txt $(if $(MC),budget.txt))) $(FOLDERS:=/comparison.txt)
# A stored series is the input, and no result.
coefficients := $(patsubst %,tables/%-coefficients.tsv,$(if $(CHECKS),$(FOLDERS),$(lastword $(FITTED) $(if $(MC),,$(LAST)))))
MAIN := figures/terms.svg $(coefficients) $(if $(MC),tables/estimates.tsv)
SHOWN := $(if $(MC),tables/budget.tsv tables/condensate.tsv $(if $(KNOWN_CONDENSATE),tables/weak-coupling.tsv)) tables/sums.tsv \
    $(if $(MC_MASSES),tables/chiral.tsv figures/chiral.svg) $(if $(MC),$(PLACES:%=figures/%-condensate.svg)) \
    figures/ratios.svg $(if $(THEORIES),figures/theories.svg)
DETAILS += $(filter-out $(coefficients),$(PLACES:%=tables/%-coefficients.tsv)) tables/normalisation.tsv tables/rules.tsv \
    $(VOLUME_FIGURE) $(FOLDERS:%=figures/%-bootstrap.svg)
OUTPUTS := $(PLACES:%=tables/%-coefficients.tex) $(STORED:=/doubts.tsv) $(THEORIES) $(if $(VOLUME_REFERENCE),beside/series.txt)

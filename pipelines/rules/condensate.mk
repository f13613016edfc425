# The condensate pipeline. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt -> sums.txt -> condensate.txt, estimates.txt
#
# HISTORIES or SERIES let it begin further down, and without Monte Carlo data it ends at the sums.

ifneq ($(filter-out 0 1,$(FIX)),)
$(call refuse,FIX = $(FIX): only the orders 0 and 1 are known analytically)
endif
ifneq ($(and $(filter 1,$(FIX)),$(filter-out 0,$(MASS))),)
$(call refuse,FIX = $(FIX): p_1 is known only for massless fermions; use FIX = 0)
endif

include $(SHARE)/rules/plaquette.mk
COLUMN := p
volume_axes := symbol="p"; power=4
include $(SHARE)/rules/series.mk

L%/series.txt: $(if $(SERIES),$$(file.SERIES.$$(folder)),L%/fit.txt)
	$(step) nspt-higham $^
reference.txt: $(file.REFERENCE)
	$(step) nspt-higham $^

L%/doubts.tsv: L%/series.txt
	$(step) nspt-table --format tsv --select n,flags? $< | awk '{ for (f = 1; f <= $$2 + 0; f *= 2) if (int($$2 / f) % 2) \
	    at[f] = at[f] (at[f] == "" ? "\t" : " ") $$1 } END { for (f in at) print f at[f] }' | sort -n
OUTPUTS += $(if $(SERIES),$(FOLDERS:=/doubts.tsv))

tables/L%-coefficients.tsv: $(if $(REFERENCE),reference.txt) L%/series.txt
	$(step) tabulate coefficients '$^' -v lattice=$* -v exact='$(EXACT)' -v checks='$(CHECKS)' \
	    $(if $(REFERENCE),-v source="$$(nspt-table --format tsv --select lattice? reference.txt | tail -n 1)")
tables/infinite-coefficients.tsv: infinite/series.txt
	$(step) extract 'Plaquette coefficients at infinite volume (shift: the largest move under other choices of the fit)' \
	    n,value,error,f,f_error,shift $<
tables/%-coefficients.tex: %/series.txt
	$(step) test ! -s $< || $(latex) '$$n$$,$$p_n$$' $<
TABLES += $(patsubst %,tables/%-coefficients.tsv,$(FOLDERS) $(INFINITE:/series.txt=))
OUTPUTS += $(filter %-coefficients.tex,$(TABLES:.tsv=.tex))

%/ratios.txt: %/series.txt
	$(step) nspt-renormalon $<
%/sums.txt: %/series.txt
	$(step) nspt-resum --beta $(call commas,$(BETAS)) $(RESUM_OPTIONS) $<
%/bootstrap.txt: %/series.txt
	$(step) nspt-resum --beta $(firstword $(BETAS)) --samples 10000 $(RESUM_OPTIONS) --samples-output $(also)/samples.txt $<
%/samples.txt: %/bootstrap.txt ;

tables/sums.tsv: $(file.REFERENCE_SUMS) $(FOLDERS:=/sums.txt)
	$(step) tabulate sums '$^' -v lattices='$(LATTICES)'
figures/%-bootstrap.svg: %/bootstrap.txt %/samples.txt
	$(draw) bootstrap
figures/ratios.svg: $(FOLDERS:=/ratios.txt)
	$(draw) ratios 'lattices="$(LATTICES)"'
figures/terms.svg: $(FOLDERS:=/series.txt) $(FOLDERS:=/sums.txt)
	$(draw) terms 'lattices="$(LATTICES)"; beta=$(firstword $(BETAS))'
TABLES += tables/sums.tsv
FIGURES += $(FOLDERS:%=figures/%-bootstrap.svg) figures/ratios.svg figures/terms.svg

ifdef MC_MASSES
file.MC := chiral.txt
chiral.txt: $(file.MC_MASSES)
	$(step) nspt-chiral $(CHIRAL_OPTIONS) --fits $(also)/chiral-fits.txt --curves $(also)/chiral-curves.txt $^
chiral-fits.txt chiral-curves.txt: chiral.txt ;
tables/chiral.tsv: chiral.txt
	$(step) extract 'The Monte Carlo plaquette and scale at zero mass' beta,w11,w11_error,w11_degree,r0,r0_error,r0_degree $<
figures/chiral.svg: chiral.txt chiral-fits.txt chiral-curves.txt
	$(draw) chiral
TABLES += tables/chiral.tsv
FIGURES += figures/chiral.svg
endif

ifdef file.MC
%/condensate.txt: %/sums.txt $(file.MC)
	$(step) nspt-condensate --mc $(file.MC) $(CONDENSATE_OPTIONS) $<
%/estimates.txt: %/sums.txt $(file.MC)
	$(step) nspt-condensate --mc $(file.MC) $(CONDENSATE_OPTIONS) --summary --curves $(also)/scaling.txt $<
%/scaling.txt: %/estimates.txt ;

tables/condensate.tsv: $(file.REFERENCE_CONDENSATE) $(FOLDERS:=/condensate.txt)
	$(step) tabulate condensate '$^' -v lattices='$(LATTICES)'
tables/estimates.tsv: $(file.REFERENCE_CONDENSATE) $(FOLDERS:=/estimates.txt)
	$(step) tabulate estimates '$^' -v lattices='$(LATTICES)'
figures/%-condensate.svg: %/condensate.txt %/estimates.txt %/scaling.txt
	$(draw) condensate
TABLES += tables/condensate.tsv tables/estimates.tsv
FIGURES += $(FOLDERS:%=figures/%-condensate.svg)
endif

SYMBOL := p
RESULTS := $(addprefix L$(lastword $(LATTICES))/,series.txt sums.txt $(if $(file.MC),estimates.txt)) $(INFINITE)
# Left out of what is printed at the end: details, and coefficients that were the input.
REPORT_ONLY := %-diagnostics.tsv $(if $(SERIES),$(LATTICES:%=tables/L%-coefficients.tsv))

# The condensate pipeline. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt -> sums.txt -> condensate.txt, estimates.txt, budget.txt
#
# HISTORIES or SERIES let it begin further down, and without Monte Carlo data it ends at the sums.
# The folder infinite goes on from its series in the same way.

ifneq ($(strip $(foreach n,$(filter-out 0 1,$(FIX)),$(if $(findstring =,$n),,$n))),)
$(call refuse,FIX = $(FIX): only the orders 0 and 1 are known analytically)
endif
ifneq ($(and $(filter 1,$(FIX)),$(filter-out 0,$(MASS))),)
$(call refuse,FIX = $(FIX): p_1 is known only for massless fermions; use FIX = 0)
endif
ifneq ($(and $(filter 1,$(FIX)),$(rectangles)$(clover_sea)),)
$(call refuse,FIX = $(FIX): p_1 is known only for GAUGE_ACTION = wilson$(comma) and with no CSW; use FIX = 0)
endif
ifneq ($(and $(rectangles),$(MC)$(MC_MASSES)),)
$(call refuse,the Wilson coefficient of the condensate is known only for GAUGE_ACTION = wilson; leave out the Monte Carlo data)
endif

include $(SHARE)/rules/plaquette.mk
COLUMN := p
volume_axes := symbol="p"; power=4
include $(SHARE)/rules/series.mk

PLACES := $(FOLDERS) $(INFINITE:/series.txt=)
unless_empty = $(step) test ! -s $< ||
tabulate := nspt-tabulate --lattices $(call commas,$(PLACES:L%=%))

ifdef MC_MASSES
file.MC := chiral.txt
# Data that nobody asked for must not stop the analysis of other couplings, or of another theory.
else ifneq ($(and $(findstring 'MC:default:,$(given)),$(filter %-pure.txt,$(MC))),)
file.MC := $(shell $(script)default-mc $(file.MC) '$(BETAS)' \
    $(firstword $(foreach data,SERIES HISTORIES,$(file.$(data).$(firstword $(FOLDERS))))))
LISTED := $(filter-out $(if $(file.MC),,MC KNOWN_CONDENSATE),$(LISTED))
endif

L%/series.txt: $(if $(SERIES),$$(file.SERIES.$$(folder)),L%/fit.txt)
	$(step) nspt-higham $^
reference.txt: $(file.REFERENCE)
	$(step) nspt-higham $^

L%/doubts.tsv: L%/series.txt
	$(step) nspt-table --format tsv --select n,flags? $< | awk '{ for (f = 1; f <= $$2 + 0; f *= 2) if (int($$2 / f) % 2) \
	    at[f] = at[f] (at[f] == "" ? "\t" : " ") $$1 } END { for (f in at) print f at[f] }' | sort -n
OUTPUTS += $(if $(SERIES),$(FOLDERS:=/doubts.tsv))

L%/comparison.txt: L%/series.txt $(if $(REFERENCE),reference.txt)
	$(step) nspt-compare $(if $(REFERENCE),--reference reference.txt) \
	    $(addprefix --exact ,$(call commas,$(EXACT))) $(addprefix --check ,$(call commas,$(CHECKS))) $<
tables/L%-coefficients.tsv: L%/comparison.txt L%/series.txt $(if $(REFERENCE),reference.txt)
	$(step) nspt-tabulate --lattices $* $(if $(REFERENCE),--reference reference.txt) coefficients $< L$*/series.txt
tables/infinite-coefficients.tsv: infinite/series.txt
	$(step) extract 'Plaquette coefficients at infinite volume (shift: the largest move under other choices of the fit)' \
	    n,value,error,f,f_error,shift $<
tables/%-coefficients.tex: %/series.txt
	$(unless_empty) $(latex) '$$n$$,$$p_n$$' $<
TABLES += $(patsubst %,tables/%-coefficients.tsv,$(PLACES))
OUTPUTS += $(filter %-coefficients.tex,$(TABLES:.tsv=.tex))

%/ratios.txt: %/series.txt
	$(unless_empty) nspt-renormalon $<
figures/ratios.svg: $(PLACES:=/ratios.txt)
	$(draw) ratios 'lattices="$(LATTICES) ∞"'
tables/normalisation.tsv: $(PLACES:=/ratios.txt)
	$(step) $(tabulate) normalisation $^

THEORIES := $(patsubst %,theories/%.txt,$(shell seq $(words $(file.OTHER_THEORIES))))
theories/%.txt: $$(word $$*,$(file.OTHER_THEORIES))
	$(step) nspt-higham $< | nspt-renormalon
figures/theories.svg: $(THEORIES) $(lastword $(FOLDERS))/ratios.txt $(INFINITE:series.txt=ratios.txt)
	$(draw) ratios 'lattices=""'

couplings := $(if $(BETAS),--beta $(call commas,$(BETAS)),$(addprefix --beta-from ,$(file.MC)))
%/sums.txt: %/series.txt $(if $(BETAS),,$(file.MC))
	$(unless_empty) nspt-resum $(couplings) $(RESUM_OPTIONS) $<
L%/bootstrap.txt: L%/series.txt L%/sums.txt
	$(step) nspt-resum --beta "$$(nspt-table --format bare --select beta $(@D)/sums.txt | sed -n 1p)" \
	    --samples 10000 $(RESUM_OPTIONS) --samples-output $(also)/samples.txt $<
L%/samples.txt: L%/bootstrap.txt ;

tables/sums.tsv: $(file.REFERENCE_SUMS) $(PLACES:=/sums.txt)
	$(step) $(tabulate) sums $(if $(file.REFERENCE_SUMS),--reference) $^
tables/rules.tsv: $(PLACES:=/sums.txt)
	$(step) $(tabulate) rules $^
figures/%-bootstrap.svg: %/bootstrap.txt %/samples.txt
	$(draw) bootstrap
figures/terms.svg: $(PLACES:=/series.txt) $(PLACES:=/sums.txt)
	$(draw) terms 'lattices="$(LATTICES) ∞"'
TABLES += tables/normalisation.tsv tables/sums.tsv tables/rules.tsv
FIGURES += $(FOLDERS:%=figures/%-bootstrap.svg) figures/ratios.svg $(if $(THEORIES),figures/theories.svg) figures/terms.svg

ifdef MC_MASSES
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
subtract := nspt-condensate --mc $(file.MC) $(CONDENSATE_OPTIONS)
%/condensate.txt: %/sums.txt $(file.MC)
	$(unless_empty) $(subtract) $<
%/estimates.txt: %/sums.txt $(file.MC)
	$(step) touch $(also)/scaling.txt ; test ! -s $< || $(subtract) --summary --curves $(also)/scaling.txt $<
%/scaling.txt: %/estimates.txt ;

# A lattice's error from the volume is its distance to the one before it, and the first's to the second.
neighbours := $(join $(FOLDERS:=:),$(word 2,$(FOLDERS)) $(FOLDERS))
neighbour = $(if $(VOLUME_REFERENCE),beside,$(if $(INFINITE),$(word 2,$(subst :, ,$(filter $(folder):%,$(neighbours))))))
beside/series.txt: $(file.VOLUME_REFERENCE)
	$(step) nspt-higham $^
L%/budget.txt: L%/sums.txt $(file.MC) $$(addsuffix /sums.txt,$$(neighbour))
	$(step) $(subtract) --summary $(neighbour:%=--beside %/sums.txt) $<
infinite/budget.txt: infinite/estimates.txt
	$(step) cat $<

%/weak-coupling.txt: %/series.txt $(file.MC)
	$(unless_empty) nspt-resum --beta-from $(file.MC) --weak $(RESUM_OPTIONS) --rule predicted --samples 2 $< | \
	    $(subtract) --expect $(call commas,$(KNOWN_CONDENSATE))

tables/condensate.tsv: $(file.REFERENCE_CONDENSATE) $(PLACES:=/condensate.txt)
	$(step) $(tabulate) condensate $(if $(file.REFERENCE_CONDENSATE),--reference) $^
tables/estimates.tsv: $(file.REFERENCE_CONDENSATE) $(PLACES:=/estimates.txt)
	$(step) $(tabulate) estimates $(if $(file.REFERENCE_CONDENSATE),--reference) $^
tables/budget.tsv: $(PLACES:=/budget.txt)
	$(step) $(tabulate) budget $(addprefix --published ,$(call commas,$(KNOWN_CONDENSATE))) $^
tables/weak-coupling.tsv: $(PLACES:=/weak-coupling.txt)
	$(step) $(tabulate) weak-coupling $^
figures/%-condensate.svg: %/condensate.txt %/estimates.txt %/scaling.txt
	$(draw) condensate
TABLES += $(if $(KNOWN_CONDENSATE),tables/weak-coupling.tsv) tables/condensate.tsv tables/estimates.tsv tables/budget.tsv
FIGURES += $(PLACES:%=figures/%-condensate.svg)
endif

SYMBOL := p
RESULTS := $(foreach at,$(PLACES),$(addprefix $(at)/,series.txt sums.txt $(if $(file.MC),budget.txt))) $(FOLDERS:=/comparison.txt)
# Left out of what is printed at the end: details, and coefficients that were the input.
REPORT_ONLY := %-diagnostics.tsv %/normalisation.tsv %/rules.tsv $(if $(SERIES),$(LATTICES:%=tables/L%-coefficients.tsv))

# The critical mass of Wilson fermions at all orders, from the zero modes of their operator on one set
# of chains. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt -> constants.txt, with kappa_c
#
# With BILINEARS they also give bilinears.txt, the joint series of the mass and the Z factors.
# With a sea, three short chains in the folder TUNING first find its mass:
#
#     mass1 -> round1 -> mass2 -> round2 and its twin round3 -> response, mass

joint := $(filter 1,$(BILINEARS))

ifneq ($(and $(TUNING),$(RUNS)),)
# Each mass names the chains after it, so these steps outlast a change of nspt.
$(TUNING)/mass%: private edition :=
$(TUNING)/response.txt: private edition :=
$(TUNING)/mass1.txt:
	nspt-oneloop $(TUNING_THEORY) critical-mass | LC_ALL=C awk 'END { printf "0,%.5g\n", $$NF }' >$@
$(TUNING)/mass2.txt: $(if $(MASS),,$(TUNING)/round1.txt)
	$(if $(MASS),echo $(MASS),$(scripts)/sea-mass $<) >$@
$(TUNING)/mass3.txt: $(TUNING)/mass2.txt
	LC_ALL=C awk -F, -v OFS=, '{ $$2 += 0.01; print }' $< >$@
$(TUNING)/response.txt: $(TUNING)/round2.txt $(TUNING)/round3.txt
	nspt-seamass $^ | $(scripts)/unwarned nspt-average$(if $(joint), --prefix all) | nspt-table --select n,value,error$(if $(joint),$(comma)member) >$@
$(TUNING)/mass.txt: $(if $(MASS),$(TUNING)/mass2.txt,$(TUNING)/round2.txt $(TUNING)/response.txt)
	$(if $(MASS),cat,$(scripts)/sea-mass) $^ >$@
endif

COLUMN := p
# A value that is exact on each lattice would else seem exact in the fit.
VOLUME_OPTIONS := $(if $(filter 1,$(subst $(comma), ,$(FIX))),--fix 1) $(VOLUME_OPTIONS)
volume_axes := symbol="m"; power=2
include $(SHARE)/rules/series.mk

response := $(if $(TUNING),$(TUNING)/response.txt,$(RESPONSE))
correct := $(response:%=| nspt-seamass --response %)
L%/series.txt: $$(first_series) $(response)
	nspt-higham $< $(correct) >$@
L%/bilinears.txt: $$(histories) $(response)
	nspt-tauextrap --prefix all $(skip) --$(fit.L$*) $(FIT_OPTIONS) $(histories) $(correct) >$@
infinite/bilinears.txt: private also = infinite/bilinear-fits.txt
infinite/bilinears.txt: $(FOLDERS:=/bilinears.txt)
	$(scripts)/infinite-volume $(UNRESOLVED) $(also) $(VOLUME_OPTIONS) $^ >$@
constants := $(if $(joint),mass=p$(comma)kappa=1/(8+2*p)$(comma)zv=1+zv$(comma)za=1+za$(comma)zps=1+zps,mass=a$(comma)kappa=1/(8+2*a))
%/constants.txt: %/$(if $(joint),bilinears,series).txt
	{ test ! -s $< || nspt-series --formula '$(constants)' $<; } >$@
# Under this name the paper's iteration has its result.
L%/masses.txt: L%/series.txt
	cat $< >$@

tables/%-critical-mass.tsv: $(REFERENCE) %/series.txt
	nspt-report --lattices $(*:L%=%) --table masses $(if $(REFERENCE),--reference) $^ >$@
tables/%-critical-mass.tex: %/series.txt
	{ test ! -s $< || $(latex) '$$n$$,$$m_c^{(n)}$$' $<; } >$@
tables/%-bilinears.tsv: %/bilinears.txt
	{ test -s $< || exec $(extract) 'The bilinears, $(where)' n $<; nspt-report --table members --lattices $(*:L%=%) $<; } >$@

SYMBOL := m
VALUED := constants.txt
SERIES_AT := series.txt
RESULTS := $(addsuffix /series.txt,$(LAST) $(INFINITE))
MAIN := $(VOLUME_FIGURE) $(patsubst %,tables/%-critical-mass.tsv,$(LAST) $(INFINITE)) $(if $(joint),tables/$(lastword $(PLACES))-bilinears.tsv)
SHOWN := $(filter-out $(MAIN),$(FOLDERS:%=tables/%-critical-mass.tsv) $(if $(joint),$(FOLDERS:%=tables/%-bilinears.tsv)))
OUTPUTS := $(PLACES:%=tables/%-critical-mass.tex) $(FOLDERS:=/masses.txt)

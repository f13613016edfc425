# The static self-energy from the Polyakov loop. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt, in powers of 1/beta -> alpha.txt

COLUMN := $(if $(filter adjoint,$(CHARGE)),a,f)
volume_axes := symbol="(aδm)"; power=1
include $(SHARE)/rules/series.mk

L%/series.txt: L%/fit.txt
	$(scripts)/unwarned nspt-higham $< | nspt-series self-energy >$@
%/alpha.txt: %/series.txt
	{ test ! -s $< || nspt-series --coupling alpha convert $<; } >$@

tables/%-self-energy.tsv: %/alpha.txt
	$(extract) 'Coefficients c_n of alpha^(n+1) in the self-energy, $(where)' n,value,error $< >$@
tables/%-self-energy.tex: %/alpha.txt
	{ test ! -s $< || $(latex) '$$n$$,$$c_n$$' $<; } >$@

SYMBOL := c
SERIES_AT := alpha.txt
RESULTS := $(addsuffix /alpha.txt,$(LAST) $(INFINITE))
MAIN := $(VOLUME_FIGURE) $(PLACES:%=tables/%-self-energy.tsv)
OUTPUTS := $(PLACES:%=tables/%-self-energy.tex)

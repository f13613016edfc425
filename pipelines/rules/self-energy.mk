# The static self-energy from the Polyakov loop. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt, in powers of 1/beta -> alpha.txt

COLUMN := $(if $(filter adjoint,$(CHARGE)),a,f)
ifneq ($(and $(SIMULATED),$(filter xyzt,$(TWIST))),)
$(call refuse,the Polyakov loop needs a time direction without twist; use TWIST = xyz)
endif

MEASUREMENT := nspt-measure --observable polyakov
OWN_HISTORIES := $(subst /,/polyakov/,$(CHAINS:=.txt))
$(OWN_HISTORIES): | $(PLANS)
	$(run) polyakov-history $(time) $(MEASURE_TIME) $(chain) --order $(ORDER)

volume_axes := symbol="(aδm)"; power=1
include $(SHARE)/rules/series.mk

L%/series.txt: L%/fit.txt
	$(step) nspt-higham $< | nspt-series self-energy
so_far += | nspt-series self-energy

%/alpha.txt: %/series.txt
	$(step) test ! -s $< || nspt-series --coupling alpha convert $<

tables/%-self-energy.tsv: %/alpha.txt
	$(step) extract 'Coefficients c_n of alpha^(n+1) in the self-energy, $(place)' n,value,error $<
tables/%-self-energy.tex: %/alpha.txt
	$(step) test ! -s $< || $(latex) '$$n$$,$$c_n$$' $<

TABLES += $(patsubst %,tables/%-self-energy.tsv,$(FOLDERS) $(INFINITE:/series.txt=))
OUTPUTS += $(filter %-self-energy.tex,$(TABLES:.tsv=.tex))
SYMBOL := c
RESULTS := $(lastword $(FOLDERS))/alpha.txt $(INFINITE:series.txt=alpha.txt)
REPORT_ONLY := %-diagnostics.tsv

# What the pipelines of several observables share. For each lattice, in its folder L<extents>:
#
#     measured/ histories -> fit.txt, a joint series of all that was measured
#
# The pipeline sets `measurement`, the options of nspt-measure for the lattice of a target, and
# QUOTED, the operation of nspt-series and the member of its result that the verdict quotes.

MEASUREMENT := nspt-measure $(foreach this,$(lastword $(FOLDERS)),$(measurement))
OWN_HISTORIES := $(subst /,/measured/,$(CHAINS:=.txt))
$(OWN_HISTORIES): | $(PLANS)
	$(run) measured-history $(time) $(MEASURE_TIME) '$(measurement)' 'nspt-measure $(measurement)' $(chain) --order $(ORDER)

histories = $(filter $(folder)/%,$(OWN_HISTORIES))
extrapolate = nspt-tauextrap --prefix all $(skip) --$(powers_of_tau) $(FIT_OPTIONS)
derive := nspt-series --coupling $(COUPLING)
pick := nspt-series --formula $(lastword $(QUOTED))
so_far = $(extrapolate) "$$@" | $(derive) $(firstword $(QUOTED)) | $(pick)

L%/fit.txt: $$(histories)
	$(step) $(extrapolate) $^
L%/quoted.txt: L%/$(firstword $(QUOTED)).txt
	$(step) $(pick) $<

RESULTS := $(lastword $(FOLDERS))/quoted.txt
powers := powers of the $(if $(filter msbar,$(COUPLING)),MS-bar,bare) alpha

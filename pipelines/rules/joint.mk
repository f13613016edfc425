# What the pipelines of several observables share. For each lattice, in its folder L<extents>:
#
#     measured/ histories -> fit.txt, a joint series of all that was measured
#
# The pipeline sets DERIVED, a file in that folder, and QUOTED, the member of it that the verdict quotes.

derive := nspt-series --coupling $(COUPLING)
powers := powers of the $(if $(filter msbar,$(COUPLING)),MS-bar,bare) alpha

L%/fit.txt: $$(histories.L$$*)
	nspt-tauextrap --prefix all $(skip) --$(fit.L$*) $(FIT_OPTIONS) $^ >$@
L%/quoted.txt: L%/$(DERIVED)
	nspt-series --formula $(QUOTED) $< >$@

SERIES_AT := quoted.txt
RESULTS := $(LAST)/quoted.txt
VALUED := $(DERIVED)

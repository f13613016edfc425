# With BETAS, a pipeline ends in the values of the series that it names in VALUED, a file of each place.

ifneq ($(and $(BETAS),$(VALUED)),)
%/values.txt: %/$(VALUED) $(PLAQUETTE)
	{ test ! -s $< || nspt-resum --evaluate --beta $(BETAS) $(PLAQUETTE:%=--plaquette %) $<; } >$@
tables/%-values.tsv: %/values.txt
	{ test -s $< || exec $(extract) 'Values, $(where)' beta $<; nspt-report --table values --lattices $(*:L%=%) $<; } >$@

VALUES := $(LAST)/values.txt $(if $(filter infinite/%,$(RESULTS)),infinite/values.txt)
MAIN += $(VALUES:%/values.txt=tables/%-values.tsv)
endif

# The critical mass of Wilson fermions at all orders, from the zero modes of their operator on one set
# of chains. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt
#
# Three short chains, in the folder tuning of one lattice, first find the mass of the sea:
#
#     mass1 -> round1 -> mass2 -> round2 and its twin round3 -> response, mass

ifeq ($(FERMIONS),staggered)
$(call refuse,the critical mass needs FERMIONS = wilson or none)
endif

COLUMN := p
MEASUREMENT := $(strip nspt-measure --observable critical-mass $(clover))
measure = $(MEASURE_TIME) '$(strip zero-modes $(clover))' '$(MEASUREMENT)'

# The mass of the sea acts from the third order on.
ifneq ($(and $(SIMULATED),$(sea),$(filter-out 0,$(NF)),$(filter-out 2,$(ORDER))),)
tuning := L$(or $(TUNE_LATTICE),$(firstword $(LATTICES)))/tuning
other_runs := $(foreach round,$(if $(MASS),,1) 2 3,$(tuning:L%/tuning=%):$(largest_tau):$(ORDER):$(TUNE_TIME):$(round):)
sea_mass := $(tuning)/mass.txt
settled = | nspt-critmass --sea $(tuning)/response.txt

# Each mass names the chains after it, so these steps outlast a change of nspt.
$(tuning)/%: private edition :=
$(tuning)/mass1.txt:
	$(step) nspt-oneloop $(theory) critical-mass | awk 'END { printf "0,%.5g\n", $$NF }'
$(tuning)/mass2.txt: $(if $(MASS),,$(tuning)/round1.txt)
	$(step) $(if $(MASS),echo $(call commas,$(MASS)),sea-mass $<)
$(tuning)/mass3.txt: $(tuning)/mass2.txt
	$(step) awk -F, -v OFS=, '{ $$2 += 0.01; print }' $<
$(tuning)/round%.txt: $(tuning)/mass%.txt | $(PLANS)
	$(run) measured-history $(TUNE_TIME) $(measure) $(SEED) 0 $(largest_tau) $(dynamics) --order $(ORDER) --mass "$$(cat $<)"
$(tuning)/response.txt: $(tuning)/round2.txt $(tuning)/round3.txt
	$(step) nspt-critmass --twins $^ | unwarned nspt-average | nspt-table --select n,value,error
$(sea_mass): $(if $(MASS),$(tuning)/mass2.txt,$(tuning)/round2.txt $(tuning)/response.txt)
	$(step) $(if $(MASS),cat,sea-mass) $^
endif

OWN_HISTORIES := $(subst /,/histories/,$(CHAINS:=.txt))
$(OWN_HISTORIES): $(sea_mass) | $(PLANS)
	$(run) measured-history $(time) $(measure) $(chain) --order $(ORDER) $(if $(sea_mass),--mass "$$(cat $<)")

# A value that is exact on each lattice would else seem exact in the fit.
override VOLUME_OPTIONS := $(strip $(if $(filter 1,$(FIX)),--fix 1) $(VOLUME_OPTIONS))
volume_axes := symbol="m"; power=2
include $(SHARE)/rules/series.mk
so_far += $(settled)

L%/series.txt: $(if $(SERIES),$$(file.SERIES.$$(folder)),L%/fit.txt) $(if $(settled),$(tuning)/response.txt)
	$(step) nspt-higham $< $(settled)
# Under this name the paper's iteration has its result.
L%/masses.txt: L%/series.txt
	$(step) cat $<

PLACES := $(FOLDERS) $(INFINITE:/series.txt=)
tables/%-critical-mass.tsv: $(file.REFERENCE) %/series.txt
	$(step) nspt-tabulate --lattices $(*:L%=%) masses $(if $(REFERENCE),--reference) $^
tables/%-critical-mass.tex: %/series.txt
	$(step) test ! -s $< || $(latex) '$$n$$,$$m_c^{(n)}$$' $<

TABLES += $(PLACES:%=tables/%-critical-mass.tsv)
OUTPUTS += $(PLACES:%=tables/%-critical-mass.tex) $(FOLDERS:=/masses.txt)
SYMBOL := m
RESULTS := $(lastword $(FOLDERS))/series.txt $(INFINITE)
REPORT_ONLY := %-diagnostics.tsv

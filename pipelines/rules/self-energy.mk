# The static self-energy from the Polyakov loop. For each lattice, in its folder L<extents>:
#
#     histories -> fit.txt -> series.txt, in powers of 1/beta -> alpha.txt

$(call required,MEASURE_TIME SEGMENT)
COLUMN := $(or $(if $(filter fundamental,$(CHARGE)),f),$(if $(filter adjoint,$(CHARGE)),a), \
    $(call refuse,CHARGE = $(CHARGE) must be fundamental or adjoint))
ifneq ($(and $(SIMULATED),$(filter xyzt,$(TWIST))),)
$(call refuse,the Polyakov loop needs a time direction without twist; use TWIST = xyz)
endif
MEASUREMENT := nspt-measure --observable polyakov
include $(SHARE)/rules/series.mk

polyakov = L$1/polyakov/tau$2-r$3.txt
define polyakov_step
$(call step,$(polyakov),,polyakov-history $(time_of) $(MEASURE_TIME) $(SEED) $3 $2 $(call dynamics,$1) --order $(ORDER))
$(eval histories.$1 += $(polyakov))
$(eval runs: $(polyakov))
$(eval $(polyakov): | $(PLANS))
endef

# $(call in_alpha,FOLDER,TITLE)
define in_alpha
$(call step,$1/alpha.txt,$1/series.txt,test ! -s $1/series.txt || nspt-series --coupling alpha convert $1/series.txt)
$(call extract,$1-self-energy,$1/alpha.txt,n value error,Coefficients c_n of alpha^(n+1) in the self-energy$(comma) $2)
$(call latex,$1-self-energy,$1/alpha.txt,c_n)
endef

define self_energy
$(call each_chain,polyakov_step,$1)
$(extrapolate)
$(call step,L$1/series.txt,L$1/fit.txt,nspt-higham L$1/fit.txt | nspt-series self-energy)
$(call in_alpha,L$1,L = $1)
endef

$(call each_lattice,self_energy)
ifdef INFINITE
$(strip $(call extrapolate_volume,(aδm),1) $(call in_alpha,infinite,at infinite volume))
endif

SYMBOL := c
RESULTS := L$(lastword $(LATTICES))/alpha.txt $(if $(INFINITE),infinite/alpha.txt)
REPORT_ONLY := %-diagnostics.tsv

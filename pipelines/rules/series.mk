# From histories to coefficients at tau = 0, and from those to infinite volume. The pipeline sets
# COLUMN, the letter of the histories' columns.

prefix_option = $(call option,prefix,$(filter-out p,$(COLUMN)))

ifdef HISTORIES
$(foreach L,$(LATTICES),$(eval histories.$L := $(call files_of,HISTORIES,$L)))
endif

# $(call extrapolate,LATTICE): its histories to fit.txt, with the figures of that step.
define extrapolate
$(if $(FIX),$(call step,L$1/fixed.txt,$(firstword $(histories.$1)), \
    known-coefficients $(firstword $(histories.$1)) $(FIX)))
$(call step,L$1/fit.txt,$(histories.$1) $(if $(FIX),L$1/fixed.txt), \
    nspt-tauextrap $(prefix_option) $(call option,skip,$(SKIP)) $(or $(call option,powers,$(POWERS)),--degree $(DEGREE)) \
    $(if $(FIX),--fix "$$(cat L$1/fixed.txt)") $(FIT_OPTIONS) --fits L$1/fit-points.txt --curves L$1/fit-curves.txt \
    --raw-covariance L$1/raw.txt $(histories.$1),L$1/fit-points.txt L$1/fit-curves.txt L$1/raw.txt)
$(call step,L$1/repaired.txt,L$1/raw.txt,nspt-higham L$1/raw.txt)
$(call step,L$1/averages.txt,$(histories.$1), \
    average-each-tau $(call quote,$(call commas,$(SKIP))) $(COLUMN) $(histories.$1))
$(call awk_step,L$1/orders.txt,orders,L$1/fit.txt,-v wanted='$(PLOT_ORDERS)')
$(call step,L$1/traces.txt,L$1/orders.txt L$1/averages.txt $(histories.$1), \
    traces $(COLUMN) L$1/orders.txt L$1/averages.txt $(histories.$1))
$(call extract,L$1-diagnostics,L$1/averages.txt,tau n value error cut tauint tauint_error window neff spike, \
    Averages at each time step$(comma) L = $1 (cut$(comma) tauint and window in steps))
$(call figure,L$1-histories,histories,L$1/orders.txt L$1/traces.txt,symbol="$(COLUMN)")
$(call figure,L$1-tau-fits,tau-fits,L$1/orders.txt L$1/fit-points.txt L$1/fit-curves.txt,symbol="$(COLUMN)")
$(call figure,L$1-correlation,correlation,L$1/raw.txt L$1/repaired.txt)
endef

# $(call extrapolate_volume,LABEL,POWER OF 1/L): the series.txt of several lattices to
# infinite/series.txt, which is empty if they cannot fix it.
INFINITE := $(if $(word 2,$(LATTICES)),infinite/series.txt)
define extrapolate_volume
$(call step,$(INFINITE),$(call of_each_lattice,series.txt), \
    infinite-volume$(if $(filter keep,$(UNRESOLVED)), --keep) infinite/fits.txt $(VOLUME_OPTIONS) \
    $(call of_each_lattice,series.txt),infinite/fits.txt)
$(call awk_step,volume.txt,volume,$(call of_each_lattice,series.txt),-v lattices='$(LATTICES)')
$(call awk_step,orders.txt,orders,volume.txt,-v wanted='$(PLOT_ORDERS)')
$(call figure,volume,volume,orders.txt volume.txt infinite/fits.txt,symbol="$1"; power=$2)
endef

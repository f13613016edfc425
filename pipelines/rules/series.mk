# From histories to coefficients at tau = 0, and from those to infinite volume. The pipeline sets
# COLUMN, the letter of the histories' columns, OWN_HISTORIES, and the `volume_axes` of that figure.

histories = $(or $(file.HISTORIES.$(folder)),$(filter $(folder)/%,$(OWN_HISTORIES)))
columns = $(addprefix --prefix ,$(filter-out p,$(COLUMN))) $(skip)
orders_to_draw = nspt-table --select n --orders $(or $(call commas,$(PLOT_ORDERS)),auto)

# The user's data must be of the lattice that the settings give them.
ifndef SIMULATED
$(FOLDERS:=/series.txt) $(FOLDERS:=/fit.txt): | $$(folder)/data.list
L%/data.list: $$(file.SERIES.$$(folder)) $$(histories)
	$(step) for file in $^; do nspt-table --expect lattice=$* $$file >/dev/null; echo $$file; done
endif

so_far = nspt-higham "$$@"
ifndef SERIES
known_orders = nspt-oneloop --fix $(call commas,$(FIX))
L%/fixed.txt: $$(firstword $$(histories))
	$(step) $(if $(FIX),$(known_orders) $<,true)

extrapolate = nspt-tauextrap $(columns) --$(powers_of_tau) $(FIT_OPTIONS)
L%/fit.txt: $$(histories) $(if $(FIX),L%/fixed.txt)
	$(step) $(extrapolate) $(if $(FIX),--fix "$$(cat $(@D)/fixed.txt)") --fits $(also)/fit-points.txt \
	    --curves $(also)/fit-curves.txt --raw-covariance $(also)/raw.txt $(histories)
L%/fit-points.txt L%/fit-curves.txt L%/raw.txt: L%/fit.txt ;
so_far = $(extrapolate) $(if $(FIX),--fix "$$($(known_orders) $$1)") "$$@" | nspt-higham

L%/repaired.txt: L%/raw.txt
	$(step) nspt-higham --correlations $(also)/correlations.txt $<
L%/correlations.txt: L%/repaired.txt ;

L%/averages.txt: $$(histories)
	$(step) nspt-average $(columns) --each-tau $^

L%/orders.txt: L%/fit.txt
	$(step) $(orders_to_draw) $<

L%/traces.txt: L%/orders.txt $$(histories)
	$(step) nspt-average $(columns) --traces "$$(nspt-table --format bare $< | paste -sd,)" $(histories)

tables/L%-diagnostics.tsv: L%/averages.txt
	$(step) extract 'Averages at each time step, L = $* (cut, tauint and window in steps)' \
	    tau,n,value,error,cut,tauint,tauint_error,window,neff,spike $<

figures/L%-histories.svg: L%/orders.txt L%/traces.txt
	$(draw) histories 'symbol="$(COLUMN)"'
figures/L%-tau-fits.svg: L%/orders.txt L%/fit-points.txt L%/fit-curves.txt
	$(draw) tau-fits 'symbol="$(COLUMN)"'
figures/L%-correlation.svg: L%/correlations.txt
	$(draw) correlation

TABLES += $(FOLDERS:%=tables/%-diagnostics.tsv)
FIGURES += $(foreach L,$(FOLDERS),figures/$L-histories.svg figures/$L-tau-fits.svg figures/$L-correlation.svg)
endif

# The series at infinite volume is empty if the lattices cannot fix it.
INFINITE := $(if $(word 2,$(LATTICES)),infinite/series.txt)
ifdef INFINITE
infinite/series.txt: $(FOLDERS:=/series.txt)
	$(step) infinite-volume $(UNRESOLVED) $(also)/fits.txt $(VOLUME_OPTIONS) $^
infinite/fits.txt: infinite/series.txt ;

orders.txt: $(FOLDERS:=/series.txt)
	$(step) $(orders_to_draw) $^
figures/volume.svg: orders.txt infinite/fits.txt $(FOLDERS:=/series.txt)
	$(draw) volume '$(volume_axes); sizes="$(foreach L,$(LATTICES),$(firstword $(subst x, ,$L)))"'
FIGURES += figures/volume.svg
endif

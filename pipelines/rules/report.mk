# The end of every pipeline. Its file of rules sets
#
#     SYMBOL    the letter of its coefficients
#     SERIES_AT the file, in each place, of the series that it is about
#     RESULTS   the inputs of the verdict
#     MAIN      the figure at the head of the report, and the tables on the terminal
#     SHOWN     the other tables and figures among the results
#     DETAILS   those among the diagnostics
#     OUTPUTS   whatever else it makes

.PHONY: all runs figures report clean prelude glance

hints := --hints $(SHARE)/rules/hints.txt
note := $(if $(NOTE),$(call quote,--note=$(NOTE)))
PARTS := $(filter %.svg,$(MAIN)) $(filter %.tsv,$(MAIN) $(SHOWN)) $(filter %.svg,$(SHOWN)) $(filter %.tsv,$(DETAILS)) $(filter %.svg,$(DETAILS))

settings.txt:
	printf '%s\n' $(LISTED) >$@
# Warnings are in the logs of the steps, so they are collected again for each study.
warnings.txt doubts.txt: private edition := $(NSPT_STUDY)
collect = $(if $(SCAN),{ $(foreach theory,$(SCAN),sed 's|^|$(theory)/|' $(theory)/$@;) )$(scripts)/collect-warnings $^$(if $(SCAN),; })
warnings.txt: $(DRY_RUNS) $(RESULTS) $(OUTPUTS) $(PARTS) $(SCAN:=/warnings.txt)
	$(collect) >$@
doubts.txt: $(DRY_RUNS) $(filter $(LAST)/% infinite/% scan/%,$(RESULTS) $(VALUES)) $(SCAN:=/doubts.txt)
	$(collect) >$@
tables/warnings.tsv: warnings.txt
	nspt-report --format causes $(hints) --warnings $< >$@
ifndef SCAN
verdict.txt: $(RESULTS)
	nspt-report --table verdict --lattices $(LATTICES) --symbol $(SYMBOL) $^ >$@
endif
described := $(lastword $(filter %/$(SERIES_AT),$(filter L%,$(RESULTS))))
report.html: verdict.txt settings.txt warnings.txt $(described) $(PARTS)
	nspt-report --format html $(call quote,--title=$(or $(TITLE),$(PIPELINE))) $(note) --verdict verdict.txt \
	    $(described:%=--series %) --settings settings.txt --warnings warnings.txt $(hints) $(PARTS) >$@

# The runs come first, so that they start in the order of the table.
all: runs report.html tables/warnings.tsv doubts.txt
	nspt-report --verdict verdict.txt $(note) $(filter %.tsv,$(MAIN))
	nspt-report --format doubts $(hints) $(IDLE:%=--idle %) --warnings doubts.txt >&2
	echo "The report, with the figures and all warnings: $$PWD/report.html"
	$(if $(CHECKS),[ -z "$$(nspt-table --format bare --where passed=0 $(FOLDERS:=/comparison.txt))" ] || \
	    { echo 'A check failed; see the table above.' >&2; false; })
runs: $(RUNS)
figures: $(filter %.svg,$(PARTS))
report: report.html tables/warnings.tsv

# The chains in runs/ stay, and so do the data and any file that no step made.
clean:
	$(scripts)/clean $(DATA)

# What the commands that `make -n` prints need of a shell.
prelude:
	mkdir -p $(sort $(if $(SCAN),scan,$(PLACES)) tables figures $(dir $(DRY_RUNS) $(FIELDS) $(RUNS) $(OUTPUTS)))
	$(if $(HOW),export $(foreach name,$(HOW),$(exported)=$(call quote,$($(name)))))

# The end of `make plan` and `make status`, which have forecasts or copies of the histories for data.
glanced := $(if $(filter plan,$(GLANCE)),Forecast of the coefficients,The coefficients so far)
%/glance.tsv: %/$(SERIES_AT)
	$(extract) '$(glanced), $(where)' n,value,error$(if $(filter plan,$(GLANCE)),$(comma)percent?) $< >$@
glance: $(foreach at,$(FOLDERS) $(if $(filter infinite/%,$(RESULTS)),infinite),$(at)/glance.tsv $(if $(MC),$(at)/estimates.tsv))
	nspt-report $^
	$(if $(filter status,$(GLANCE)),$(scripts)/collect-warnings $^ | nspt-report --format doubts $(hints) --warnings - >&2)

# The end of every pipeline: its report, and its main tables on the terminal. The pipeline sets
# RESULTS, the inputs of the verdict, SYMBOL, the letter of its coefficients, and REPORT_ONLY.

.PHONY: all figures report clean

MAIN_TABLES := $(filter-out $(REPORT_ONLY),$(TABLES))
hints := --hints $(SHARE)/rules/hints.txt
note = $(if $(NOTE),--note $(call quote,$(NOTE)))
PDFS := $(FIGURES:.svg=.pdf)

# The report lists the settings that have a value and bear on the results.
settings.txt:
	$(step) printf '%s\n' $(foreach name,$(LISTED),$(call quote,$(name)=$(subst $(SHARE)/,,$(strip $($(name)))))) \
	    $(if $(and $(SIMULATED),$(CHAIN_OPTIONS)),$(call quote,EVOLVE_OPTIONS=$(CHAIN_OPTIONS)))

.steps/warnings: $(PLANS) $(RESULTS) $(OUTPUTS) $(TABLES) $(FIGURES)
	@collect-warnings $^ >$@
warnings.txt: .steps/warnings
	$(step) cat $<
tables/warnings.tsv: warnings.txt
	$(step) nspt-report --format causes $(hints) --warnings $<
verdict.txt: $(RESULTS) warnings.txt
	$(step) nspt-verdict --lattices $(call commas,$(LATTICES)) --symbol $(SYMBOL) --warnings warnings.txt $(RESULTS)
report.html: verdict.txt settings.txt tables/warnings.tsv $(TABLES) $(FIGURES)
	$(step) nspt-report --format html --title $(call quote,$(or $(TITLE),$(PIPELINE))) $(note) --verdict $< $(hints) \
	    --warnings warnings.txt --settings settings.txt $(MAIN_TABLES) $(FIGURES) $(filter $(REPORT_ONLY),$(TABLES))

# Some builds of gnuplot cannot write PDF.
ifneq ($(filter all figures,$(or $(MAKECMDGOALS),all)),)
all figures: $(if $(shell gnuplot -d -e 'print GPVAL_TERMINALS' 2>&1 | grep -w pdfcairo),$(PDFS), \
    $(warning this gnuplot has no pdfcairo terminal, so the figures are SVG only))
endif
figures: $(FIGURES)
report: report.html

# The runs come first, so that they start in the order of the schedule.
all: runs report.html
	@nspt-report $(hints) --warnings warnings.txt >&2
	@nspt-report --verdict verdict.txt $(note) $(MAIN_TABLES)
	@echo "The report, with the figures and any warnings: $$PWD/report.html"
	@$(if $(CHECKS),[ -z "$$(nspt-table --format bare --where passed=0 $(FOLDERS:=/comparison.txt))" ] || \
	    { echo 'A check failed; see the table above.' >&2; exit 1; })

runs: $(OWN_HISTORIES)
.PHONY: $(OWN_HISTORIES) $(PLANS)

# The chains in runs/ stay, and so do the data and any file that no step made.
clean:
	@clean $(DATA)

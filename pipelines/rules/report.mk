# The end of every pipeline: its report, and its main tables on the terminal. The pipeline sets
# RESULTS, the inputs of the verdict, SYMBOL, the letter of its coefficients, and REPORT_ONLY.

.PHONY: figures report clean

MAIN_TABLES := $(filter-out $(REPORT_ONLY),$(TABLES))
PDFS := $(FIGURES:.svg=.pdf)
REPORTED := $(filter-out $(PDFS),$(STEPS_MADE))

# The report lists the settings that have a value and bear on the results.
LISTED := $(filter-out TITLE NOTE LAUNCHER DEADLINE THREADS SEGMENT $(UNUSED_SETTINGS),$(SETTING_NAMES))
LISTING := $(foreach name,$(LISTED),$(if $(strip $($(name))), \
    $(call quote,$(name)=$(subst $(SHARE)/,,$($(name))))))
$(call step,settings.txt,,printf '%s\n' $(LISTING))
$(call step,warnings.txt,$(REPORTED),collect-warnings $(REPORTED))
$(call step,tables/warnings.tsv,warnings.txt $(SHARE)/tables/causes.awk,awk -f $(SHARE)/tables/causes.awk warnings.txt)
$(call step,verdict.txt,$(RESULTS) $(TABLES) tables/warnings.tsv $(SHARE)/tables/verdict.awk, \
    tabulate verdict '$(strip $(RESULTS))' -v symbol=$(SYMBOL) -v lattices='$(LATTICES)' -v tables='$(strip $(TABLES))')
$(call step,report.html,$(filter-out $(PDFS),$(STEPS_MADE)) $(SHARE)/scripts/html-report, \
    html-report $(call quote,$(TITLE)) $(call quote,$(NOTE)) \
    '$(MAIN_TABLES)' '$(filter $(REPORT_ONLY),$(TABLES))' '$(CAPTIONED)')

# Some builds of gnuplot cannot write PDF.
ifneq ($(filter all figures,$(or $(MAKECMDGOALS),all)),)
all figures: $(if $(shell gnuplot -d -e 'print GPVAL_TERMINALS' 2>&1 | grep -w pdfcairo),$(PDFS), \
    $(warning this gnuplot has no pdfcairo terminal, so the figures are SVG only))
endif
figures: $(FIGURES)
report: report.html

all: report.html
	@awk -F '\t' '{ print "warning: " $$1 " (" $$3 " in warnings.txt)" ($$2 ? "; " : "") $$2 }' tables/warnings.tsv >&2
	@$(SHARE)/scripts/show $(MAIN_TABLES)
	@cat verdict.txt && echo
	@$(if $(NOTE),printf '%s\n\n' $(call quote,$(NOTE)) | fmt -w 90)
	@echo "The report, with the figures and any warnings: $$PWD/report.html"
	@! grep -qw FAIL $(TABLES) || { echo 'A check failed; see the table above.' >&2; exit 1; }

# The chains in runs/ stay, and so does any file that no step made.
clean:
	@rm -f $(foreach made,$(STEPS_MADE),$(if $(wildcard .steps/$(made).command), \
	    $(outputs.$(made)) .steps/$(made).*))

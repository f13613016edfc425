# The end of every pipeline: its report, and its main tables on the terminal.

.PHONY: figures report clean

MAIN_TABLES := $(filter-out $(REPORT_ONLY),$(TABLES))

# The report lists the settings that have a value and bear on the results.
LISTED := $(filter-out TITLE NOTE LAUNCHER DEADLINE THREADS $(UNUSED_SETTINGS),$(SETTING_NAMES))
LISTING := $(foreach name,$(LISTED),$(if $(strip $($(name))), \
    $(call quote,$(name)=$(subst $(SHARE)/,,$($(name))))))
$(call step,settings.txt,,printf '%s\n' $(LISTING))
$(call step,warnings.txt,$(STEPS_MADE),collect-warnings $(call quoted,$(STEPS_MADE)))
$(call step,report.html,$(STEPS_MADE) $(SHARE)/scripts/html-report, \
    html-report $(call quote,$(TITLE)) $(call quote,$(NOTE)) \
    '$(MAIN_TABLES) $(filter $(REPORT_ONLY),$(TABLES))' '$(CAPTIONED)')

figures: $(FIGURES)
report: report.html

all: report.html
	@cat warnings.txt >&2
	@$(SHARE)/scripts/show $(MAIN_TABLES)
	@$(if $(NOTE),printf '%s\n\n' $(call quote,$(NOTE)) | fmt -w 90)
	@echo "The report, with the figures and any warnings: $$PWD/report.html"
	@! grep -qw FAIL $(TABLES) || { echo 'A check failed; see the table above.' >&2; exit 1; }

# The chains in runs/ stay, and so does any file that no step made.
clean:
	@rm -f $(foreach made,$(STEPS_MADE),$(if $(wildcard .steps/$(made).command), \
	    $(outputs.$(made)) .steps/$(made).*))

# Runs a pipeline in the current folder; see nspt-pipelines(7).
#
#     make -f /usr/local/share/nspt/Makefile SETTINGS=mine.mk
#
# This make only evaluates the settings, and hands them to scripts/study. The rules are read by another,
# which sees none of the user's variables. The physics is in the file of rules/ that PIPELINE names.

ifneq ($(filter 3.% 4.0 4.1,$(MAKE_VERSION)),)
$(error the pipelines need GNU make 4.2 or later)
endif
ifneq ($(words $(MAKEFILE_LIST)),1)
$(error make cannot read rules from a path with a space; make a link to that folder and use the link)
endif

SHARE := $(patsubst %/,%,$(dir $(MAKEFILE_LIST)))
nspt.letters := $(firstword -$(MAKEFLAGS))
MAKEFLAGS += --no-builtin-rules --no-builtin-variables --no-print-directory
nspt.quote = '$(subst ','\'',$1)'
nspt.comma := ,
nspt.study := $(SHARE)/scripts/study

# A default ends in $(nspt.unset), which expands to nothing, until the user gives the setting a value.
nspt.unset :=
nspt.defaults := $(shell PATH=$(call nspt.quote,$(PATH)) $(nspt.study) defaults)
$(if $(nspt.defaults),,$(error nspt-study does not run; build or install the tools, and put them on PATH))
nspt.names := $(foreach default,$(nspt.defaults),$(firstword $(subst =, ,$(default))))
$(foreach default,$(filter-out LAUNCHER=% DEADLINE=%,$(nspt.defaults)),$(eval $(subst $(nspt.comma), ,$(default))$$(nspt.unset)))

# SETTINGS is a file, or the name of one of ours.
SETTINGS ?= settings.mk
nspt.file := $(subst $() ,\ ,$(SETTINGS))
ifeq ($(wildcard $(nspt.file)),)
nspt.file := $(or $(wildcard $(SHARE)/settings/$(nspt.file).mk), \
    $(error there is no settings file $(SETTINGS); copy one from $(SHARE)/settings, or set SETTINGS=FILE))
endif
nspt.before := $(.VARIABLES)
include $(nspt.file)

# Of the user's own variables only the names are passed on, since they may be misspelt settings.
nspt.typed = $(filter command,$(origin $(nspt.name)))
nspt.is_set = $(filter-out undefined,$(origin $(nspt.name)))
nspt.set := $(foreach nspt.name,$(nspt.names) $(sort $(filter $(nspt.names:=.%),$(.VARIABLES))), \
    $(if $(filter %$$(nspt.unset),$(lastword $(value $(nspt.name))) $(if $(nspt.is_set),,$$(nspt.unset))),,$(nspt.name)))
nspt.own := $(filter-out nspt.% SETTINGS MAKE% $(nspt.names) $(nspt.names:=.%),$(filter-out $(nspt.before),$(.VARIABLES)) \
    $(foreach nspt.name,$(nspt.before),$(if $(nspt.typed),$(nspt.name))))
nspt.given := $(foreach nspt.name,$(nspt.set) $(nspt.own),$(call nspt.quote,$(if $(nspt.typed),,file:)$(nspt.name)=$(strip \
    $(if $(filter $(nspt.name),$(nspt.set)),$($(nspt.name))))))
nspt.command = $(nspt.study) $(call nspt.quote,$(MAKE)) $(call nspt.quote,$(or $(MAKECMDGOALS),all)) \
    --settings=$(call nspt.quote,$(wildcard $(nspt.file))) --included=$(call nspt.quote, $(wordlist 3,999,$(MAKEFILE_LIST))) -- $(nspt.given)

.DEFAULT_GOAL := all
.PHONY: all $(MAKECMDGOALS) nspt.pipeline
.SILENT:
$(sort all $(MAKECMDGOALS)): nspt.pipeline ;
ifeq ($(findstring n,$(nspt.letters)),)
nspt.pipeline: ; +exec $(nspt.command)
else
# A recipe would be printed too, so here the commands of the other make come by way of a variable.
define nspt.newline


endef
nspt.mark := $(shell printf '\1')
nspt.printed := $(shell export PATH=$(call nspt.quote,$(PATH)) MAKEFLAGS=$(nspt.letters:-%=%); \
    all=$$($(nspt.command)) && printf %s "$$all" | tr '\n' '\1')
$(if $(filter 0,$(.SHELLSTATUS)),$(info $(subst $(nspt.mark),$(nspt.newline),$(nspt.printed))),$(error nothing can be made))
nspt.pipeline: ;
endif

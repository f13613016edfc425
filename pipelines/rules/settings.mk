# Reads the settings file, and refuses bad settings before any work starts.

include $(SHARE)/rules/defaults.mk
SETTING_NAMES := $(shell sed -n 's/^\([A-Z_]*\) ?\?=.*/\1/p' $(SHARE)/rules/defaults.mk)

# SETTINGS is a file, or the name of one of ours.
SETTINGS ?= settings.mk
settings_file := $(subst $(space),\$(space),$(SETTINGS))
ifeq ($(wildcard $(settings_file)),)
settings_file := $(or $(wildcard $(SHARE)/settings/$(settings_file).mk), \
    $(error there is no settings file $(SETTINGS); copy one from $(SHARE)/settings, or set SETTINGS=FILE))
endif
refuse = $(error $(SETTINGS): $1)

# A default ends in $(unset), which expands to nothing, until the user gives the setting a value.
unset :=
$(foreach name,$(SETTING_NAMES),$(if $(filter file,$(origin $(name))),$(eval $(name) = $(strip $(value $(name)))$$(unset))))
source = $(if $(filter command,$(origin $(name))),typed,$(if $(filter %$$(unset),$(lastword $(value $(name)))),default,file))

our_files := $(MAKEFILE_LIST)
our_names := $(.VARIABLES) our_names
include $(settings_file)
SETTING_NAMES += $(sort $(filter TAUS.% CLOCK.%,$(.VARIABLES)))
own_names := $(filter-out $(our_names) $(SETTING_NAMES) SETTINGS,$(.VARIABLES)) \
    $(foreach name,$(filter-out $(SETTING_NAMES) SETTINGS,$(our_names)),$(if $(filter command,$(origin $(name))),$(name)))

# A comment after a value leaves a space behind.
given := $(foreach name,$(own_names),$(call quote,$(name):$(source):)) \
    $(foreach name,$(SETTING_NAMES),$(call quote,$(name):$(source):$(strip $($(name)))))
$(foreach name,$(filter-out LAUNCHER %OPTIONS,$(SETTING_NAMES)),$(eval override $(name) := $$(strip $$($(name)))))
LISTED := $(shell $(script)check-settings $(SHARE)/rules/defaults.mk $(call quote,$(wildcard $(settings_file))) \
    $(foreach file,$(filter-out $(our_files),$(MAKEFILE_LIST)),$(if $(wildcard $(file)/.),,$(call quote,$(file)))) -- $(given))
$(if $(filter 0,$(.SHELLSTATUS)),,$(call refuse,$(LISTED)))
LISTED := $(filter-out $(if $(POWERS),DEGREE) $(if $(MC_MASSES),MC),$(LISTED))

SIMULATED := $(if $(SERIES)$(HISTORIES),,yes)
ifdef SIMULATED
$(if $(TAUS)$(TAU_MAX),,$(call refuse,TAUS must be set))
$(if $(filter 0 1,$(ORDER)),$(call refuse,ORDER must be at least 2; nspt-oneloop gives the first order))
clover := $(if $(filter-out 0,$(subst $(comma), ,$(CSW))),--csw $(call commas,$(CSW)))
ifneq ($(and $(clover),$(filter-out wilson:% none:zero-modes,$(FERMIONS):$(PIPELINE))),)
$(call refuse,CSW = $(CSW) has no effect without FERMIONS = wilson)
endif
clover_sea := $(and $(filter wilson,$(FERMIONS)),$(filter-out 0,$(NF)),$(clover))
ifneq ($(and $(rectangles)$(clover_sea),$(filter msbar,$(COUPLING))),)
$(call refuse,COUPLING = msbar is known only for GAUGE_ACTION = wilson$(comma) and with no CSW)
endif
# Euler's step and a clover sea leave an error linear in tau, and all else begins at tau^2.
FITTED_POWERS := $(or $(POWERS),$(wordlist 1,$(DEGREE),$(if $(filter euler,$(INTEGRATOR))$(clover_sea),1) 2 3 4))
$(foreach name,$(filter TAUS TAUS.%,$(LISTED)),$(if $(word 2,$(wordlist $(words $(FITTED_POWERS)),999,$($(name)))),, \
    $(call refuse,$(if $(POWERS),POWERS = $(POWERS),DEGREE = $(DEGREE)) needs more time steps than $(name) = $($(name)); add one)))
endif

# The files that the settings name, as $(file.MC) or $(file.SERIES.L8). No rule may make them anew.
FOLDERS := $(LATTICES:%=L%)
files = $(or $(shell $(script)find-files $(name) $(call quote,$(subst %,$L,$($(name))))),$(call refuse,correct $(name)))
FILE_SETTINGS := $(filter $(LISTED),$(shell sed -n 's/ =.*$(hash) files.*//p' $(SHARE)/rules/defaults.mk))
$(foreach name,$(filter-out SERIES HISTORIES,$(FILE_SETTINGS)),$(foreach L,%,$(eval file.$(name) := $$(files))))
$(foreach name,$(filter SERIES HISTORIES,$(FILE_SETTINGS)),$(foreach L,$(LATTICES),$(eval file.$(name).L$L := $$(files))))
DATA := $(sort $(foreach name,$(filter file.%,$(.VARIABLES)),$($(name))))
$(DATA): ;

# Reads the settings file, and refuses bad settings before any work starts.

include $(SHARE)/rules/defaults.mk
SETTING_NAMES := $(patsubst %@,%,$(filter %@,$(subst $(space)=,@ ,$(subst ?=,=,$(file <$(SHARE)/rules/defaults.mk)))))

# SETTINGS is a file, or the name of one of ours.
SETTINGS ?= settings.mk
settings_file := $(subst $(space),\$(space),$(SETTINGS))
ifeq ($(wildcard $(settings_file)),)
settings_file := $(wildcard $(SHARE)/settings/$(settings_file).mk)
endif
ifeq ($(settings_file),)
$(error there is no settings file $(SETTINGS); copy one from $(SHARE)/settings, or set SETTINGS=FILE)
endif

# A default ends in $(unset), which expands to nothing, until the user gives the setting a value.
unset :=
$(foreach name,$(filter-out LAUNCHER DEADLINE,$(SETTING_NAMES)), \
    $(if $(filter file,$(origin $(name))),$(eval $(name) = $(value $(name))$$(unset))))

known := $(.VARIABLES) known
our_files := $(MAKEFILE_LIST)
include $(settings_file)
new_names := $(filter-out $(known) our_files,$(.VARIABLES))
GIVEN := $(foreach name,$(SETTING_NAMES),$(if $(filter %$$(unset),$(lastword $(value $(name)))),,$(name)))
TYPED := $(foreach name,$(known),$(if $(filter command,$(origin $(name))),$(name)))

refuse = $(error $(SETTINGS): $1)
# $(call without,TEXT,CHARACTERS)
without = $(if $2,$(call without,$(subst $(firstword $2),,$1),$(wordlist 2,$(words $2),$2)),$1)
digits := 0 1 2 3 4 5 6 7 8 9
# $(call made_of,NAMES,CHARACTERS BESIDES DIGITS,WHAT IS EXPECTED)
made_of = $(foreach name,$1,$(if $(strip $(call without,$($(name)),$(digits) $2)), \
    $(call refuse,$(name) = $($(name)) must be $3)))
required = $(foreach name,$1,$(if $(strip $($(name))),,$(call refuse,$(name) must be set)))
single = $(foreach name,$1,$(if $(word 2,$($(name))),$(call refuse,$(name) takes one value)))
distinct = $(foreach name,$1,$(if $(filter $(words $($(name))),$(words $(sort $($(name))))),, \
    $(call refuse,$(name) = $($(name)) has a value twice)))
# $(call useless_without,NAMES,OTHER NAMES,REMEDY). Whoever has set one of the others has switched
# them off on purpose, as in a file that includes another.
useless_without = $(if $(filter $2,$(GIVEN)),,$(call useless,$(filter $1,$(GIVEN)),without $(strip $3)))
useless = $(foreach name,$1,$(if $($(name)),$(call refuse,$(name) = $($(name)) has no effect $2)))
# $(call files_of,NAME[,LATTICE]): the files that a setting names, under names that are safe in rules.
files_of = $(if $($1),$(or $(shell $(script)find-files $1 $(call quote,$(if $2,$(subst %,$2,$($1)),$($1)))), \
    $(call refuse,correct $1)))

ifneq ($(new_names)$(filter-out $(SETTING_NAMES) SETTINGS,$(TYPED)),)
misspelt := $(shell $(script)misspelt $(call quote,$(SETTING_NAMES)) $(call quote,$(new_names)) \
    $(call quote,$(TYPED)) $(call quote,$(SETTINGS)) $(call quoted,$(filter-out $(our_files),$(MAKEFILE_LIST))))
$(if $(misspelt),$(call refuse,$(misspelt)))
endif

# A comment after a value leaves a space behind.
$(foreach name,$(filter-out LAUNCHER %OPTIONS MC,$(SETTING_NAMES)), \
    $(eval override $(name) := $$(strip $$($(name)))))
override MC := $(strip $(MC))

ifeq ($(filter condensate critical-mass self-energy,$(PIPELINE)),)
$(call refuse,PIPELINE = $(PIPELINE) must be condensate or critical-mass$(comma) or self-energy)
endif

ifeq ($(filter drop keep,$(subst $(space),_,$(UNRESOLVED))),)
$(call refuse,UNRESOLVED = $(UNRESOLVED) must be drop or keep)
endif

$(call required,LATTICES)
$(call single,NC NF ORDER SEA_EVERY STAY CORES REPLICAS SEED TAU_MAX LEAST_TIME ALPHA DEGREE TWIST FERMIONS REPRESENTATION INTEGRATOR THREADS DEADLINE)
$(call distinct,LATTICES TAUS POWERS BETAS THETAS)
$(call made_of,LATTICES,x,extents such as 8 or 8x8x8x16)
$(call made_of,NC NF ORDER SEA_EVERY STAY CORES REPLICAS SEED DEGREE SEGMENT LOOKAHEAD MOMENTUM_DEGREE THREADS DEADLINE,,a whole number)
$(call made_of,FIX PLOT_ORDERS POWERS,,whole numbers with spaces between them)
$(call made_of,MASS $(if $(filter auto,$(CLOCK)),,CLOCK),. - e $(comma),a list of numbers)
$(call made_of,STAGES,. e E + :,a list of order:time)
$(call made_of,EXACT,. - e :,a list of order:value)
$(call made_of,CHECKS,. :,a list of order:sigmas:percent)

REAL_SETTINGS := $(if $(filter auto,$(WARM_UP)),,WARM_UP) TAUS TAU_MAX TIME LEAST_TIME STAGES ALPHA BETAS THETAS MEASURE_TIME
no_numbers := $(shell printf '%s\n' $(call quoted,$(foreach name,$(REAL_SETTINGS),$($(name):%=$(name)=%))) | \
    grep -vxE '(STAGES=[0-9]+:|[A-Z_]+=)([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?')
$(foreach name,$(firstword $(subst =, ,$(no_numbers))), \
    $(call refuse,$(name) = $($(name)) must be decimal numbers with spaces between them))

ifeq ($(FERMIONS),none)
$(call useless_without,$(if $(filter 0,$(NF)),,NF) $(if $(filter 0,$(MASS)),,MASS) REPRESENTATION SEA_EVERY,FERMIONS, \
    FERMIONS = staggered or wilson)
endif
$(call useless_without,LEAST_TIME,TAU_MAX CORES,TAU_MAX or CORES)
$(call useless_without,CHIRAL_OPTIONS,MC_MASSES,MC_MASSES)
$(call useless_without,VOLUME_OPTIONS UNRESOLVED,$(if $(word 2,$(LATTICES))$(filter LATTICES,$(TYPED)),LATTICES),several LATTICES)

# The settings that only some pipelines have.
only.condensate := STAGES WARM_UP STAY HISTORIES SERIES FIX FIT_OPTIONS VOLUME_OPTIONS UNRESOLVED BETAS MC MC_MASSES \
    CHIRAL_OPTIONS RESUM_OPTIONS CONDENSATE_OPTIONS REFERENCE EXACT CHECKS REFERENCE_SUMS REFERENCE_CONDENSATE PLOT_ORDERS
only.critical-mass := MEASURE_TIME SEGMENT THETAS LOOKAHEAD MOMENTUM_DEGREE GAUGEFIX_OPTIONS CRITMASS_OPTIONS REFERENCE
only.self-energy := MEASURE_TIME SEGMENT CHARGE HISTORIES FIT_OPTIONS VOLUME_OPTIONS UNRESOLVED PLOT_ORDERS
UNUSED_SETTINGS := $(filter-out $(only.$(PIPELINE)),$(only.condensate) $(only.critical-mass) $(only.self-energy))
$(foreach other,condensate critical-mass self-energy, \
    $(call useless,$(filter $(only.$(other)),$(filter $(UNUSED_SETTINGS),$(GIVEN))),without PIPELINE = $(other)))

# Data may replace the runs of a settings file, but what is typed beside them is meant to count.
ifneq ($(SERIES)$(HISTORIES),)
REPLACED := TWIST ORDER TAUS TAU_MAX TIME LEAST_TIME STAGES WARM_UP REPLICAS CORES SEED ALPHA INTEGRATOR CLOCK SEA_EVERY STAY \
    $(if $(SERIES),HISTORIES SKIP DEGREE POWERS FIX FIT_OPTIONS)
$(call useless,$(filter $(REPLACED),$(TYPED)),beside $(if $(SERIES),SERIES,HISTORIES))
UNUSED_SETTINGS += $(REPLACED) NC FERMIONS NF MASS REPRESENTATION MEASURE_TIME
endif
UNUSED_SETTINGS += $(if $(filter none,$(FERMIONS)),NF REPRESENTATION SEA_EVERY) $(if $(POWERS),DEGREE) $(if $(MC_MASSES),MC)

SIMULATED := $(if $(SERIES)$(HISTORIES),,yes)
ifdef SIMULATED
$(call required,ORDER $(if $(TAU_MAX),,TAUS) TIME REPLICAS SEED DEGREE)
$(foreach name,TIME WARM_UP,$(if $(filter 0 1 $(words $(LATTICES)),$(words $($(name)))),, \
    $(call refuse,$(name) = $($(name)) must be one time$(comma) or one for each of LATTICES = $(LATTICES))))
ifneq ($(filter 0 1,$(ORDER)),)
$(call refuse,ORDER must be at least 2; nspt-oneloop gives the first order)
endif
# Euler's step leaves an error linear in tau, and the others begin at tau^2.
FITTED_POWERS := $(or $(POWERS),$(wordlist 1,$(DEGREE),$(if $(filter euler,$(INTEGRATOR)),1) 2 3 4))
ifeq ($(if $(TAUS),$(word 2,$(wordlist $(words $(FITTED_POWERS)),999,$(TAUS))),chosen),)
$(call refuse,$(if $(POWERS),POWERS = $(POWERS),DEGREE = $(DEGREE)) needs more time steps than TAUS = $(TAUS); add one)
endif
endif

# The files that the settings name, as $(file.MC) or $(file.SERIES.L8). No rule may make them anew.
FOLDERS := $(LATTICES:%=L%)
$(foreach name,MC MC_MASSES REFERENCE REFERENCE_SUMS REFERENCE_CONDENSATE, \
    $(eval file.$(name) := $(if $(filter $(name),$(UNUSED_SETTINGS)),,$(call files_of,$(name)))))
$(foreach name,$(if $(SERIES),SERIES,HISTORIES),$(foreach L,$(LATTICES),$(eval file.$(name).L$L := $(call files_of,$(name),$L))))
DATA := $(sort $(foreach name,$(filter file.%,$(.VARIABLES)),$($(name))))
$(DATA): ;

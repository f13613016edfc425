# Reads the settings file, and refuses bad settings before any work starts.

SETTING_NAMES := $(shell sed -n 's/^\([A-Z_]*\) ?\{0,1\}=.*/\1/p' $(SHARE)/rules/defaults.mk)

# SETTINGS is a file, or the name of one of ours.
SETTINGS ?= settings.mk
settings_file := $(subst $(space),\$(space),$(SETTINGS))
ifeq ($(wildcard $(settings_file)),)
settings_file := $(wildcard $(SHARE)/settings/$(settings_file).mk)
endif
ifeq ($(settings_file),)
$(error there is no settings file $(SETTINGS); copy one from $(SHARE)/settings, or set SETTINGS=FILE)
endif

# $(call without,TEXT,CHARACTERS)
without = $(if $2,$(call without,$(subst $(firstword $2),,$1),$(wordlist 2,$(words $2),$2)),$1)
digits := 0 1 2 3 4 5 6 7 8 9
capitals := A% B% C% D% E% F% G% H% I% J% K% L% M% N% O% P% Q% R% S% T% U% V% W% X% Y% Z%

known := $(.VARIABLES)
include $(settings_file)
unknown := $(filter $(capitals),$(filter-out $(known),$(.VARIABLES)))
ifneq ($(unknown),)
$(error $(SETTINGS): $(unknown) is not a setting; $(SHARE)/rules/defaults.mk lists them, and your own variables go in lower case)
endif

refuse = $(error $(SETTINGS): $1)
# $(call made_of,NAMES,CHARACTERS BESIDES DIGITS,WHAT IS EXPECTED)
made_of = $(foreach name,$1,$(if $(strip $(call without,$($(name)),$(digits) $2)), \
    $(call refuse,$(name) = $($(name)) must be $3)))
required = $(foreach name,$1,$(if $(strip $($(name))),,$(call refuse,$(name) must be set)))
single = $(foreach name,$1,$(if $(word 2,$($(name))),$(call refuse,$(name) takes one value)))
distinct = $(foreach name,$1,$(if $(filter $(words $($(name))),$(words $(sort $($(name))))),, \
    $(call refuse,$(name) = $($(name)) has a value twice)))
# $(call exists,NAME,FILES)
exists = $(foreach file,$2,$(if $(wildcard $(file)),,$(call refuse,$1: there is no file $(file))))

# A comment after a value leaves a space behind.
$(foreach name,$(filter-out LAUNCHER %OPTIONS MC,$(SETTING_NAMES)), \
    $(eval override $(name) := $$(strip $$($(name)))))
override MC := $(strip $(MC))

ifeq ($(filter condensate critical-mass,$(PIPELINE)),)
$(call refuse,PIPELINE = $(PIPELINE) must be condensate or critical-mass)
endif

$(call required,LATTICES)
$(call single,NC NF ORDER REPLICAS SEED TAU_MAX ALPHA DEGREE TWIST FERMIONS INTEGRATOR THREADS DEADLINE)
$(call distinct,LATTICES TAUS POWERS BETAS THETAS)
$(call made_of,LATTICES,x,extents such as 8 or 8x8x8x16)
$(call made_of,NC NF ORDER REPLICAS SEED DEGREE SEGMENT LOOKAHEAD MOMENTUM_DEGREE THREADS DEADLINE,,a whole number)
$(call made_of,FIX PLOT_ORDERS,,a list of orders)
$(call made_of,POWERS,,a list of whole numbers)
$(call made_of,TIME,. e E +,numbers with spaces between them)
$(call made_of,TAUS TAU_MAX ALPHA BETAS THETAS MEASURE_TIME,.,decimal numbers with spaces between them)
$(call made_of,MASS,. - e $(comma),a list of numbers)
$(call made_of,STAGES,. :,a list of order:time)
$(call made_of,EXACT,. - e :,a list of order:value)
$(call made_of,CHECKS,. :,a list of order:sigmas:percent)
$(foreach name,MC MC_MASSES REFERENCE REFERENCE_SUMS REFERENCE_CONDENSATE,$(call exists,$(name),$($(name))))

SIMULATED := $(if $(SERIES)$(HISTORIES),,yes)
ifdef SIMULATED
$(call required,ORDER $(if $(TAU_MAX),,TAUS) TIME REPLICAS SEED DEGREE)
ifeq ($(filter 1 $(words $(LATTICES)),$(words $(TIME))),)
$(call refuse,TIME = $(TIME) must be one time$(comma) or one for each of LATTICES = $(LATTICES))
endif
ifneq ($(filter 0 1,$(ORDER)),)
$(call refuse,ORDER must be at least 2; nspt-oneloop gives the first order)
endif
# Euler's step leaves an error linear in tau, and the others begin at tau^2.
FITTED_POWERS := $(or $(POWERS),$(wordlist 1,$(DEGREE),$(if $(filter euler,$(INTEGRATOR)),1) 2 3 4))
ifeq ($(if $(TAUS),$(word 2,$(wordlist $(words $(FITTED_POWERS)),999,$(TAUS))),chosen),)
$(call refuse,$(if $(POWERS),POWERS = $(POWERS),DEGREE = $(DEGREE)) needs more time steps than TAUS = $(TAUS); add one)
endif
endif

# What the pipelines share to run Markov chains. The chains live in runs/, which no rule names
# as a target, so make never deletes a checkpoint.

.PHONY: plan runs

# Jobs that make runs side by side must not each take every core.
export NSPT_THREADS = $(or $(THREADS),$(if $(filter-out -j1,$(filter -j%,$(MAKEFLAGS))),1))
export NSPT_LAUNCHER = $(LAUNCHER)
export NSPT_DEADLINE = $(DEADLINE)
export NSPT_SEGMENT = $(SEGMENT)
export NSPT_EVOLVE_OPTIONS = $(EVOLVE_OPTIONS)

REPLICA_NUMBERS := $(call count_to,$(REPLICAS))
ifeq ($(REPLICA_NUMBERS),)
$(call refuse,REPLICAS must be at least 1)
endif

# $(call theory,LATTICE): the options that nspt-evolve and nspt-oneloop share. They name the chains
# in runs/, so a new one must be left out when it has its default.
theory = --lattice $1 --nc $(NC) $(call option,twist,$(TWIST)) $(call option,fermions,$(FERMIONS)) \
    $(if $(filter none,$(FERMIONS)),,--nf $(NF) $(call option,representation,$(filter-out fundamental,$(REPRESENTATION))))
# $(call dynamics,LATTICE): all that defines a chain, but for its time step and replica.
dynamics = $(call theory,$1) --alpha $(ALPHA) $(call option,integrator,$(INTEGRATOR)) $(call option,mass,$(MASS))

# LATTICE:TAU:TIME for each run.
TIMES := $(if $(word 2,$(TIME)),$(join $(LATTICES:%=%:),$(TIME)),$(LATTICES:%=%:$(TIME)))
ifeq ($(and $(SIMULATED),$(TAU_MAX)),)
SCHEDULE := $(if $(SIMULATED),$(foreach pair,$(TIMES),$(foreach tau,$(TAUS),$(subst :,:$(tau):,$(pair)))))
else
SCHEDULE := $(call script,schedule '$(TIMES)' $(call commas,$(FITTED_POWERS)) $(call commas,$(or $(TAUS),$(TAU_MAX))) \
    $(LEAST_TIME))
$(if $(SCHEDULE),,$(call refuse,no time steps follow from TAU_MAX = $(TAU_MAX)))
endif
# In the following, $1 is a lattice and $2 a time step. The stages of a chain are ORDER:TIME.
taus_of = $(foreach run,$(filter $1:%,$(SCHEDULE)),$(call field,2,$(run)))
time_of = $(call field,3,$(filter $1:$2:%,$(SCHEDULE)))
stages_of = $(strip $(STAGES) $(ORDER):$(time_of))
# $(call each_chain,FUNCTION,LATTICE[,ARGUMENT]) calls it with LATTICE,TAU,REPLICA,ARGUMENT.
each_chain = $(foreach tau,$(call taus_of,$2),$(foreach replica,$(REPLICA_NUMBERS),$(call $1,$2,$(tau),$(replica),$3)))
each_lattice = $(strip $(foreach lattice,$(LATTICES),$(call $1,$(lattice))))
of_each_lattice = $(foreach lattice,$(LATTICES),L$(lattice)/$1)

# A dry run at each time step. All runs wait for all of these, so a setting that nspt-evolve
# refuses is found at once.
plan_step = $(call step,L$1/plan/tau$2.txt,,plan $2 '$(stages_of)' $(call dynamics,$1))$(eval PLANS += L$1/plan/tau$2.txt)
PLANS :=
$(foreach L,$(LATTICES),$(foreach tau,$(call taus_of,$L),$(call plan_step,$L,$(tau))))

# A pipeline may have other runs than the stages, and a MEASUREMENT that reads their fields.
runs_of = $(stages_of)
MEASUREMENT :=
costs_of = $(addprefix $1:$2:,$(runs_of))

# Always afresh, because the answer depends on the launcher and the machine.
plan:
	@set -e; $(foreach made,$(PLANS),echo '$(basename $(made)):'; $(command.$(made)); echo;)
	@$(if $(SIMULATED),$(SHARE)/scripts/cost '$(foreach L,$(LATTICES),$(call each_chain,costs_of,$L))' \
	    $(MEASURE_TIME) $(call quote,$(MEASUREMENT)) $(call dynamics,4),echo 'These settings need no runs.')

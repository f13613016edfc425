# What the pipelines share to run Markov chains. The chains live in runs/, which no rule names
# as a target, so make never deletes a checkpoint.

.PHONY: plan runs

# Jobs that make runs side by side must not each take every core.
export NSPT_THREADS = $(or $(THREADS),$(if $(filter-out -j1,$(filter -j%,$(MAKEFLAGS))),1))
export NSPT_LAUNCHER = $(LAUNCHER)
export NSPT_DEADLINE = $(DEADLINE)
export NSPT_EVOLVE_OPTIONS = $(EVOLVE_OPTIONS)

REPLICA_NUMBERS := $(shell seq $(REPLICAS))
ifeq ($(REPLICA_NUMBERS),)
$(call refuse,REPLICAS must be at least 1)
endif

# $(call theory,LATTICE): the options that nspt-evolve and nspt-oneloop share.
theory = --lattice $1 --nc $(NC) $(call option,twist,$(TWIST)) $(call option,fermions,$(FERMIONS)) \
    $(if $(filter none,$(FERMIONS)),,--nf $(NF))
# $(call dynamics,LATTICE): all that defines a chain, but for its mass, time step and replica.
dynamics = $(call theory,$1) --alpha $(ALPHA) $(call option,integrator,$(INTEGRATOR))

# $(call schedule,TIME): TAU:TIME for each time step.
schedule = $(if $(TAU_MAX),$(or $(shell PATH=$(call quote,$(PATH)) LC_NUMERIC=C $(SHARE)/scripts/schedule $1 \
    $(call commas,$(FITTED_POWERS)) $(call commas,$(or $(TAUS),$(TAU_MAX)))), \
    $(call refuse,no time steps follow from TAU_MAX = $(TAU_MAX))),$(TAUS:%=%:$1))
ifdef SIMULATED
$(foreach pair,$(join $(LATTICES:%=%:),$(TIME)),$(eval \
    schedule.$(call field,1,$(pair)) := $(call schedule,$(or $(call field,2,$(pair)),$(TIME)))))
endif
# $(call taus,LATTICE) and $(call time,LATTICE,TAU)
taus = $(foreach run,$(schedule.$1),$(call field,1,$(run)))
time = $(patsubst $2:%,%,$(filter $2:%,$(schedule.$1)))
# $(call stages,LATTICE,TAU): ORDER:TIME for each stage of a chain.
stages = $(strip $(STAGES) $(ORDER):$(time))

# $(call plan_steps,LATTICE,OPTIONS): a dry run at each time step. All runs wait for all of these,
# so a setting that nspt-evolve refuses is found at once.
plan_steps = $(foreach tau,$(taus),$(call step,L$1/plan/tau$(tau).txt,, \
    plan $(tau) '$(call stages,$1,$(tau))' $(call dynamics,$1) $2))
PLANS := $(foreach L,$(LATTICES),$(patsubst %,L$L/plan/tau%.txt,$(call taus,$L)))

# Always afresh, because the answer depends on the launcher.
plan:
	@set -e; $(foreach made,$(PLANS),echo '$(basename $(made)):'; $(command.$(made)); echo;)

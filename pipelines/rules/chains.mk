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

# $(call plan_steps,LATTICE,OPTIONS): a dry run at each time step. All runs wait for all of these,
# so a setting that nspt-evolve refuses is found at once.
plan_steps = $(foreach tau,$(TAUS),$(call step,L$1/plan/tau$(tau).txt,, \
    plan $(tau) $(TIME) --order $(ORDER) $(call dynamics,$1) $2))
PLANS := $(if $(SIMULATED),$(foreach L,$(LATTICES),$(TAUS:%=L$L/plan/tau%.txt)))

# Always afresh, because the answer depends on the launcher.
plan:
	@set -e; $(foreach made,$(PLANS),echo '$(basename $(made)):'; $(command.$(made)); echo;)

# What the pipelines share to run Markov chains. The chains live in runs/, which no rule names
# as a target, so make never deletes a checkpoint.

.PHONY: runs

# Jobs that make runs side by side must not each take every core.
export NSPT_THREADS = $(or $(THREADS),$(if $(filter-out -j1,$(filter -j%,$(MAKEFLAGS))),1))
export NSPT_LAUNCHER = $(LAUNCHER)
export NSPT_DEADLINE = $(DEADLINE)
export NSPT_SEGMENT = $(SEGMENT)
export NSPT_EVOLVE_OPTIONS = $(EVOLVE_OPTIONS)

# The options that nspt-evolve and nspt-oneloop share, and then all that defines a chain but for its
# time step and replica. Their spelling names the chains, so a new one is left out at its default.
sea := $(filter-out none,$(FERMIONS))
theory = --lattice $(lattice) --nc $(NC) $(TWIST:%=--twist '%') $(FERMIONS:%=--fermions '%') \
    $(if $(sea),--nf $(NF) $(addprefix --representation ,$(filter-out fundamental,$(REPRESENTATION))) $(clover)) \
    $(rectangles:%=--gauge-action %)
clock = $(or $(CLOCK.$(lattice)),$(CLOCK))
taus = $(or $(TAUS.$(lattice)),$(TAUS),$(TAU_MAX))
dynamics = $(theory) --alpha $(ALPHA) $(INTEGRATOR:%=--integrator '%') $(addprefix --mass ,$(call commas,$(MASS))) \
    $(addprefix --clock ,$(filter-out 0,$(call commas,$(clock)))) \
    $(addprefix --sea-every ,$(if $(sea),$(filter-out 1,$(SEA_EVERY)))) $(addprefix --stay ,$(filter-out 1,$(STAY)))

# The SCHEDULE has each chain with its time, as in L8/tau0.1-r1:500, and any warm-ups, as in
# L8/warm-up/tau0.4-r1:100.
top_order = $(lastword $(ORDER) $(subst :, ,$(filter $(folder):%,$(filter-out %:,$(join $(FOLDERS:=:),$(ORDER))))))
ifdef SIMULATED
ifdef AIM
design := $(shell $(script)aim $(AIM) $(call commas,$(or $(TAUS),$(TAU_MAX))) \
    '$(if $(POWERS)$(filter-out 1,$(DEGREE)),$(call commas,$(FITTED_POWERS)))' $(foreach this,L2,$(dynamics)))
$(if $(design),,$(call refuse,no time steps follow from AIM = $(AIM)))
FITTED_POWERS := $(firstword $(design))
override POWERS := $(FITTED_POWERS)
override TAUS := $(or $(TAUS),$(wordlist 2,99,$(design)))
endif
# If the dry run fails, its own step will say why.
thermalisation = $(or $(shell $(script)plan $(lattice):$(firstword $(taus)):$(top_order):1:1 $(dynamics) 2>/dev/null | \
    awk '!/^$(hash)/ { print $$2 }'),0)
warm_ups := $(if $(filter auto,$(WARM_UP)),$(foreach this,$(FOLDERS),$(thermalisation)),$(WARM_UP))
SCHEDULE := $(shell $(script)schedule '$(foreach this,$(FOLDERS),$(call commas,$(taus)))' \
    '$(if $(TAU_MAX),$(call commas,$(FITTED_POWERS)))' $(call commas,$(TIME)) \
    --lattices $(call commas,$(LATTICES)) --replicas $(REPLICAS) $(addprefix --least-time ,$(call commas,$(LEAST_TIME))) \
    $(CORES:%=--cores %) $(addprefix --warm-up ,$(call commas,$(warm_ups))))
$(if $(SCHEDULE),,$(call refuse,no chains follow from these lattices and time steps))
WARM_UPS := $(filter $(FOLDERS:=/warm-up/%),$(subst :,.txt ,$(SCHEDULE)))
CHAINS := $(filter $(FOLDERS:=/tau%),$(subst :, ,$(SCHEDULE)))
largest_tau = $(lastword $(shell printf '%s\n' $(or $(TAUS.$(lattice)),$(TAUS) $(TAU_MAX)) | sort -g))
ALL_ORDERS := $(shell seq $$(printf '%s\n' $(ORDER) | sort -n | tail -n 1))
ORDERS = $(top_order)
endif

# The parts of a name such as L8/histories/tau0.1-r2-order10.txt or L8/order10/propagators/tau0.1-r2.txt.
parts = $(subst -r, r,$(subst -order, order,$(subst /, ,$(basename $(this)))))
tau = $(patsubst tau%,%,$(filter tau%,$(parts)))
replica = $(patsubst r%,%,$(filter r%,$(parts)))
order = $(patsubst order%,%,$(filter order%,$(parts)))
time = $(lastword $(subst :, ,$(filter $(folder)/tau$(tau)-r$(or $(replica),1):%,$(SCHEDULE))))
warm_up_time = $(lastword $(subst :, ,$(filter $(folder)/warm-up/tau$(tau)-r$(or $(replica),1):%,$(SCHEDULE))))
chain = $(SEED) $(replica) $(tau) $(dynamics)
skip = $(addprefix --skip ,$(patsubst %,'%',$(call commas,$(SKIP))))
powers_of_tau = $(if $(POWERS),powers $(call commas,$(POWERS)),degree $(DEGREE))
# The stages of a chain are order:time. A pipeline sets ORDERS, the orders that a lattice goes through.
stages = $(strip $(STAGES) $(top_order):$(time))
orders_so_far = $(wordlist 1,$(order),$(ALL_ORDERS))
order_before = $(lastword $(filter-out $(order),$(filter $(ORDERS),$(orders_so_far))))

# A dry run at each time step. All runs wait for all of these, so a setting that nspt-evolve
# refuses is found at once.
PLANS := $(subst /,/plan/,$(patsubst %-r1,%.txt,$(filter %-r1,$(CHAINS))))
dry_run = plan '$(addprefix $(lattice):$(tau):,$(stages))' $(dynamics) $(if $(WARM_UP),$(if $(warm_up_time),,--start warm))
$(PLANS):
	$(step) $(dry_run)

# The recipe of a history. It outlasts a change of nspt, but CHAIN_OPTIONS are checked against its chain.
run = @. $(SHARE)/scripts/step.bash $@ '$^' $(call quote,$(subst $(space),,$(CHAIN_OPTIONS))) \#
CHAIN_OPTIONS := $(strip $(subst @, ,$(filter-out $(addprefix --,$(addsuffix %, \
    checkpoint-every threads grid products verbose walltime)),$(subst @--, --,$(subst $(space),@,$(strip $(EVOLVE_OPTIONS)))))))

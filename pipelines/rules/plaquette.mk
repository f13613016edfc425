# The plaquette's histories: one for each chain and stage, as in L8/histories/tau0.1-r1-order10.txt.

ifdef SIMULATED
ORDERS = $(foreach stage,$(STAGES),$(firstword $(subst :, ,$(stage)))) $(top_order)
ifneq ($(strip $(foreach this,$(FOLDERS),$(ORDERS))),$(foreach this,$(FOLDERS),$(filter $(ORDERS),$(ALL_ORDERS))$(filter $(ORDERS),$(STAGES))))
$(call refuse,STAGES = $(STAGES) must be a list of order:time whose orders rise towards ORDER = $(ORDER))
endif
ifneq ($(and $(STAGES),$(WARM_UP)),)
$(call refuse,STAGES and WARM_UP are two ways to thermalise; choose one)
endif

# A warm-up is the beginning of the chain at the largest tau. Its file names the field at its end.
$(WARM_UPS): | $(PLANS)
	$(run) plaquette-history --field '$(top_order):$(warm_up_time)' $(chain)

OWN_HISTORIES := $(foreach this,$(subst /,/histories/,$(CHAINS)),$(ORDERS:%=$(this)-order%.txt))
stage_before = $(order_before:%=$(@D)/tau$(tau)-r$(replica)-order%.txt)
warm_up = $(filter $(folder)/%-r$(replica).txt,$(WARM_UPS))
# Make comes back to a chain that had to wait only after all the others. So with CORES all warm-ups
# come first, or the costliest chain could start last.
$(OWN_HISTORIES): $$(stage_before) $$(warm_up) | $(PLANS) $(if $(CORES),$(WARM_UPS))
	$(run) plaquette-history $(if $(warm_up),--start "$$(cat $<)") '$(filter $(orders_so_far:=:%),$(stages))' $(chain)
endif

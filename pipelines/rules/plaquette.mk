# The plaquette's histories: one for each chain and stage, as in L8/histories/tau0.1-r1-order10.txt.

ifdef SIMULATED
ORDERS := $(foreach stage,$(STAGES),$(firstword $(subst :, ,$(stage)))) $(ORDER)
ifneq ($(strip $(ORDERS)),$(filter $(ORDERS),$(ALL_ORDERS))$(filter $(ORDERS),$(STAGES)))
$(call refuse,STAGES = $(STAGES) must be a list of order:time whose orders rise towards ORDER = $(ORDER))
endif

OWN_HISTORIES := $(foreach chain,$(subst /,/histories/,$(CHAINS)),$(ORDERS:%=$(chain)-order%.txt))
stage_before = $(order_before:%=$(@D)/tau$(tau)-r$(replica)-order%.txt)
$(OWN_HISTORIES): $$(stage_before) | $(PLANS)
	$(run) plaquette-history '$(filter $(orders_so_far:=:%),$(stages))' $(chain)
endif

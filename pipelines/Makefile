# Runs a pipeline in the current folder; see nspt-pipelines(7).
#
#     make -f /usr/local/share/nspt/Makefile SETTINGS=mine.mk

ifneq ($(filter 3.% 4.0 4.1,$(MAKE_VERSION)),)
$(error the pipelines need GNU make 4.2 or later)
endif
ifneq ($(words $(MAKEFILE_LIST)),1)
$(error make cannot read rules from a path with a space; make a link to that folder and use the link)
endif

SHARE := $(patsubst %/,%,$(dir $(MAKEFILE_LIST)))

include $(SHARE)/rules/steps.mk $(SHARE)/rules/settings.mk
include $(SHARE)/rules/chains.mk $(SHARE)/rules/$(PIPELINE).mk $(SHARE)/rules/report.mk

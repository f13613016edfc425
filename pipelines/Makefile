# Runs a pipeline in the current folder; see nspt-pipelines(7).
#
#     make -f /usr/local/share/nspt/Makefile SETTINGS=mine.mk
#
# The physics is in rules/condensate.mk and the other files that are named after a PIPELINE, and in
# those that they include. The head of rules/steps.mk says how to read a rule.

ifneq ($(filter 3.% 4.0 4.1,$(MAKE_VERSION)),)
$(error the pipelines need GNU make 4.2 or later)
endif
ifneq ($(words $(MAKEFILE_LIST)),1)
$(error make cannot read rules from a path with a space; make a link to that folder and use the link)
endif

SHARE := $(patsubst %/,%,$(dir $(MAKEFILE_LIST)))
MAKEFLAGS += --no-builtin-rules --no-builtin-variables --no-print-directory
.DEFAULT_GOAL := all

ifeq ($(NSPT_LOCKED),$(CURDIR))
include $(SHARE)/rules/steps.mk $(SHARE)/rules/settings.mk
include $(SHARE)/rules/chains.mk $(SHARE)/rules/$(PIPELINE).mk $(SHARE)/rules/report.mk $(SHARE)/rules/plan.mk
else
# Make cannot hold a lock, so it starts again under one. Each step there decides if it has work.
export NSPT_LOCKED := $(CURDIR)
export NSPT_REDO := $(findstring B,$(firstword -$(MAKEFLAGS)))
.PHONY: all $(MAKECMDGOALS) pipeline
$(sort all $(MAKECMDGOALS)): pipeline ; @:
pipeline: ; @exec $(SHARE)/scripts/locked $(MAKE) --always-make -f $(SHARE)/Makefile -- $(MAKECMDGOALS)
endif

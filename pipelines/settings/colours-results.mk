# The analysis of the block averages that are stored for colours.mk, with no run.

include $(SHARE)/settings/colours.mk

HISTORIES = $(SHARE)/results/blocks/colours-nc$(NC)-L%.txt.gz

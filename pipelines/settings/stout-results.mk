# The analysis of the block averages that are stored for stout.mk, with no run.

include $(SHARE)/settings/stout.mk

HISTORIES = $(SHARE)/results/blocks/stout-L%.txt.gz

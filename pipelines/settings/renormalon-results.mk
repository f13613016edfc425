# The analysis of the block averages that are stored for renormalon.mk, with no run.

include $(SHARE)/settings/renormalon.mk

TIME =
HISTORIES = $(SHARE)/results/blocks/self-energy-nf$(NF)-L%.txt.gz

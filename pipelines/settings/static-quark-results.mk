# The analysis of the block averages that are stored for static-quark.mk, with no run.

include $(SHARE)/settings/static-quark.mk

HISTORIES = $(SHARE)/results/blocks/self-energy-nf0-L%.txt.gz

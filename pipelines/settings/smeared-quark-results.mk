# The analysis of the block averages that are stored for smeared-quark.mk, with no run.

include $(SHARE)/settings/smeared-quark.mk

HISTORIES = $(SHARE)/results/blocks/smeared-quark-L%.txt.gz

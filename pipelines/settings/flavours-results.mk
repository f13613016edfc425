# The analysis of the block averages that are stored for flavours.mk, with no run.

include $(SHARE)/settings/flavours.mk

HISTORIES = $(SHARE)/results/blocks/flavours-nf$(NF)-L%.txt.gz

# The analysis of the block averages that are stored for bilinears.mk, with no run.

include $(SHARE)/settings/bilinears.mk

HISTORIES = $(SHARE)/results/blocks/bilinears-L%.txt.gz

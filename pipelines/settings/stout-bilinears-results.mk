# The analysis of the block averages that are stored for stout-bilinears.mk, with no run.

include $(SHARE)/settings/stout-bilinears.mk

HISTORIES = $(SHARE)/results/blocks/stout-bilinears-L%.txt.gz
RESPONSE = $(SHARE)/results/blocks/stout-bilinears-response.txt

# The analysis of the block averages that are stored for order-36.mk, with no run.

include $(SHARE)/settings/staggered-results.mk

TITLE = SU(3) with two massless staggered flavours on 8^4, to 36 loops, from the stored block averages

LATTICES = 8
SERIES =
HISTORIES = $(SHARE)/results/blocks/staggered-L8-r*.txt.gz
VOLUME_REFERENCE = $(SHARE)/results/staggered-L6.txt

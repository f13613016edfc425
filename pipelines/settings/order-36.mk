# All the orders of the paper, p_0 to p_35, on 8^4. Each replica takes under a core-hour.

include $(SHARE)/settings/condensate.mk

TITLE = SU(3) with two massless staggered flavours on 8^4, to 36 loops

LATTICES = 8
ORDER = 36
REPLICAS = 8
WARM_UP = 250
TIME = 68
LEAST_TIME = 90

VOLUME_REFERENCE = $(SHARE)/results/staggered-L6.txt

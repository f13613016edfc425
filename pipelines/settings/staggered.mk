# The runs of condensate.mk, and 12^4 beside them.

include $(SHARE)/settings/condensate.mk

TITLE = SU(3) with two massless staggered flavours on 6^4 to 12^4

LATTICES += 12
WARM_UP += 450
TIME += 1000

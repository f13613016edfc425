# The runs of condensate.mk, and 12^4 beside them.

include $(SHARE)/settings/condensate.mk

TITLE = SU(3) with two massless staggered flavours on 6^4 to 12^4

LATTICES += 12
ORDER = 33 33 20
WARM_UP += 400
TIME += 200
LEAST_TIME = 560 560 700

# The runs of condensate.mk, and 12^4 beside them.

include $(SHARE)/settings/condensate.mk

TITLE = SU(3) with two massless staggered flavours on 6^4 to 12^4

LATTICES += 12
ORDER = 33 33 20
WARM_UP += 700
TIME += 200
LEAST_TIME = 560 560 700

# Order 20 needs no clock, and without it a run outlasts the slowest mode in half the steps.
CLOCK.12 = 0
TAUS.12 = 0.15 0.3 0.36

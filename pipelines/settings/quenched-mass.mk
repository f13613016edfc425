# The same as high-order-mass.mk, with no sea.

include $(SHARE)/settings/high-order-mass.mk

TITLE = The quenched critical mass of Wilson fermions in SU(3)
FERMIONS = none
REFERENCE =

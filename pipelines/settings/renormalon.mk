# The renormalon of static-quark.mk against the number of staggered flavours.

include $(SHARE)/settings/static-quark.mk

TITLE = The renormalon of the static self-energy with 0 to 12 massless staggered flavours

FERMIONS = staggered
NF = 0 4 8 12
LATTICES = 4 6 8 10

# Many flavours need short steps.
TIME = $(if $(filter 8 12,$(NF)),3000 800 300 450,6000 2000 800 750)

# The same as bilinears.mk, with a massless sea of two Wilson flavours.

include $(SHARE)/settings/bilinears.mk

TITLE = The critical mass and the bilinears of two Wilson flavours in SU(3)

FERMIONS = wilson
NF = 2
BETAS = 5.6 6 8
PLAQUETTE =
REFERENCE = $(SHARE)/published/published-critical-mass.txt

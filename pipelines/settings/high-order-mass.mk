# The critical mass to twelve loops on three lattices, and at infinite volume.

include $(SHARE)/settings/zero-modes.mk

TITLE = The critical mass of two Wilson flavours in SU(3)
NOTE =

# This twist has the least noise, and an effect of the volume that is close to 1/L^2.
LATTICES = 4 6 8
TWIST = xyzt

ORDER = 12
TAU_MAX = 0.16
TIME = 1200 600 200
LEAST_TIME = 440
TUNE_LATTICE = 6
VOLUME_OPTIONS = --one-loop

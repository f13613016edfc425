# The critical mass to twelve loops on three lattices, and at infinite volume.

include $(SHARE)/settings/zero-modes.mk

TITLE = The critical mass of two Wilson flavours in SU(3)
NOTE =

LATTICES = 4 6 8
ORDER = 12
TIME = 1500 900 650
TUNE_TIME = 600
UNRESOLVED = keep

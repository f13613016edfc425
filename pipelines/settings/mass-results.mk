# The analysis of the series that are stored for high-order-mass.mk, with no run.

PIPELINE = zero-modes
TITLE = The critical mass of two Wilson flavours in SU(3), from the stored series

LATTICES = 4 6 8
SERIES = $(SHARE)/results/critical-mass-L%.txt
VOLUME_OPTIONS = --one-loop

REFERENCE = $(SHARE)/published/published-critical-mass.txt

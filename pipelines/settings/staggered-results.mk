# The analysis of the series that are stored for staggered.mk, and on 8^4 for order-36.mk, with no run.

TITLE = SU(3) with two massless staggered flavours, from the stored series

LATTICES = 6 8 12
FERMIONS = staggered
SERIES = $(SHARE)/results/staggered-L%.txt

RESUM_OPTIONS = --rule predicted --use-known --samples 2000
CONDENSATE_OPTIONS = --cg known

REFERENCE = $(SHARE)/published/plaquette-L24.txt

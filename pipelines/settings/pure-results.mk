# The analysis of the series that are stored for pure.mk, with no run.

TITLE = Pure SU(3) at infinite volume, from the stored series

LATTICES = 4 6 8 10 12
SERIES = $(SHARE)/results/pure-L%.txt

# The lattices differ by less than their errors, which bounds the 1/L^4 term.
UNRESOLVED = keep
RESUM_OPTIONS = --rule predicted --use-known --samples 2000
CONDENSATE_OPTIONS = --cg known

OTHER_THEORIES = $(SHARE)/results/staggered-L8.txt

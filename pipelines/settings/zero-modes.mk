# The critical mass to eight loops, on a lattice that suits a laptop.

PIPELINE = zero-modes
TITLE = The critical mass of two Wilson flavours in SU(3), on a small lattice
NOTE = No error covers the finite volume, which is much smaller here than in the paper.

# With this twist the effects of the volume are least.
LATTICES = 6
TWIST = xyz

ORDER = 8
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 4
TAUS = 0.07 0.12 0.16
TIME = 350
MEASURE_TIME = 3
TUNE_LATTICE = 4

REFERENCE = $(SHARE)/published/published-critical-mass.txt

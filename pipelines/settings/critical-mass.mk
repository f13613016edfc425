# The critical mass up to third order, on a lattice that suits a laptop.

PIPELINE = critical-mass
TITLE = The critical mass of two Wilson flavours in SU(3), on a small lattice
NOTE = No error covers the finite volume, which is much smaller here than in the paper.

# Twisting three directions makes the finite-volume effects smaller and the slowest mode faster.
LATTICES = 6
TWIST = xyz
NF = 2

ORDER = 3
TAUS = 0.04 0.08
TIME = 600
MEASURE_TIME = 3

THETAS = 0.8 1.2 1.6 2
MOMENTUM_DEGREE = 2
CRITMASS_OPTIONS = --extrapolate inverse

REFERENCE = $(SHARE)/published/published-critical-mass.txt

# The critical mass up to third order, on a lattice that suits a laptop.

PIPELINE = critical-mass
TITLE = The critical mass of two Wilson flavours in SU(3), on a small lattice
NOTE = No error covers the finite volume, which is much smaller here than in the paper.

# Each twisted direction makes the slowest mode faster, but the propagator needs an untwisted t.
LATTICES = 6
TWIST = xyz
NF = 2

ORDER = 3
INTEGRATOR = lm
TAU_MAX = 0.3
TIME = 600
MEASURE_TIME = 3

THETAS = 0.8 1.2 1.6 2
MOMENTUM_DEGREE = 2
CRITMASS_OPTIONS = --extrapolate inverse

REFERENCE = $(SHARE)/published/published-critical-mass.txt

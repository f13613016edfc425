# Creutz ratios and the static potential in pure SU(3), from all Wilson loops up to 3 x 3.

PIPELINE = loops
TITLE = Wilson loops in SU(3)
NOTE = On an infinite lattice and at large t, the potential at r = 1 begins with 2.7925 alpha. No \
    error covers the finite t or the finite volume.

LATTICES = 6
TWIST = xyzt
INTEGRATOR = lm

ORDER = 4
TAU_MAX = 0.3
TAUS = 0.15 0.22 0.3
TIME = 1000
LEAST_TIME = 500
MEASURE_TIME = 2
SEGMENT = 50

LOOP = 3

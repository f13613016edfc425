# Pure SU(3) to order 20 at infinite volume, with no coefficient fixed.

TITLE = Pure SU(3) to order 20, at infinite volume

LATTICES = 4 6 8 10 12
TWIST = xyzt

ORDER = 20
INTEGRATOR = lm
TAU_MAX = 0.4
TIME = 4000 2000 2000 2600 3700

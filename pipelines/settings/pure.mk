# Pure SU(3) to order 20 at infinite volume, with no coefficient fixed.

TITLE = Pure SU(3) to order 20, at infinite volume

LATTICES = 4 6 8 10 12
TWIST = xyzt

ORDER = 20
INTEGRATOR = lm
TAU_MAX = 0.4
TIME = 4000 1000 400 180 110
LEAST_TIME = 160

# With this twist the lattices differ by less than their errors, which bounds the 1/L^4 term.
UNRESOLVED = keep

# Pure SU(3) at infinite volume, through to its condensate.

TITLE = Pure SU(3) at infinite volume

LATTICES = 4 6 8 10 12
TWIST = xyzt

ORDER = 33
INTEGRATOR = lm
CLOCK = auto
STAY = 10
TAU_MAX = 0.17
TAUS = 0.063 0.13 0.17
WARM_UP = 50 120 200 320 450
TIME = 1500 600 200 700 1000
LEAST_TIME = 380

# With this twist the lattices differ by less than their errors, which bounds the 1/L^4 term.
UNRESOLVED = keep
RESUM_OPTIONS = --rule predicted --use-known

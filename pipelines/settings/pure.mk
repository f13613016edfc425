# Pure SU(3) at infinite volume, through to its condensate.

TITLE = Pure SU(3) at infinite volume

LATTICES = 4 6 8 10 12
TWIST = xyzt

# 10^4 has all the orders that the condensate needs, and 12^4 fixes the low ones.
ORDER = 33 33 33 28 20
INTEGRATOR = lm
CLOCK = auto
STAY = 10
TAU_MAX = 0.17
TAUS = 0.063 0.13 0.17
WARM_UP = 50 120 200 360 700
TIME = 1500 600 200 350 200
LEAST_TIME = 380 380 380 650 690

# Order 20 needs no clock, and without it a run outlasts the slowest mode in half the steps.
CLOCK.12 = 0
TAUS.12 = 0.15 0.3 0.36

# With this twist the lattices differ by less than their errors, which bounds the 1/L^4 term.
UNRESOLVED = keep
RESUM_OPTIONS = --rule predicted --use-known
CONDENSATE_OPTIONS = --cg known

# The paper's theory on a lattice that a laptop simulates in a few minutes.

TITLE = Demo: SU(3) with two massless staggered flavours
NOTE = So small a lattice and so low an order do not give a physical condensate. The series \
    stops far short of its minimal term near order 30, so what is left after the subtraction is \
    mostly the missing orders.

LATTICES = 4
TWIST = xyzt
FERMIONS = staggered
NF = 2

ORDER = 13
INTEGRATOR = lm
TAU_MAX = 0.4
TAUS = 0.15 0.25 0.4
TIME = 600

FIX = 0 1
REFERENCE = $(SHARE)/published/plaquette-L24.txt

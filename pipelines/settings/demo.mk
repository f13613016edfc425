# The paper's theory on a lattice that a laptop simulates in a few minutes.

TITLE = Demo: SU(3) with two massless staggered flavours
NOTE = So small a lattice and so low an order do not give a physical condensate. The series \
    stops far short of its minimal term near order 30, so what is left after the subtraction is \
    mostly the missing orders.

LATTICES = 4
FERMIONS = staggered
NF = 2

ORDER = 10
TAUS = 0.02 0.04 0.06
TIME = 400

FIX = 0 1
REFERENCE = $(SHARE)/published/plaquette-L24.txt

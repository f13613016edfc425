# The paper's theory to order 20, with no coefficient fixed.

TITLE = SU(3) with two massless staggered flavours to order 20
NOTE = The lattices are much smaller than the paper's.

LATTICES = 6 8 12
TWIST = xyzt
FERMIONS = staggered
NF = 2

ORDER = 20
INTEGRATOR = lm
TAU_MAX = 0.4
TIME = 2000 750 100
LEAST_TIME = 160
SEED = 2

REFERENCE = $(SHARE)/published/plaquette-L24.txt

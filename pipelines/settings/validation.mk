# A test of the whole chain against the paper, with no coefficient fixed: a quarter of a core-hour.

TITLE = Validation: SU(3) with two massless staggered flavours on 8^4
NOTE = p_0 and p_1 are compared with their analytic values on 8^4, and the higher orders with the \
    paper's on 24^4, for which 1 % is allowed. The order is too low for a physical condensate.

LATTICES = 8
TWIST = xyzt
FERMIONS = staggered
NF = 2

ORDER = 8
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 4
STAY = 4
TAU_MAX = 0.17
TAUS = 0.063 0.13 0.17
WARM_UP = 200
TIME = 450
LEAST_TIME = 380

REFERENCE = $(SHARE)/published/plaquette-L24.txt
EXACT = 0:2 1:1.10321878
CHECKS = 0:3:0 1:3:0 2:1:1 3:1:1

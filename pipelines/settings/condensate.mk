# The gluon condensate of the paper's theory, on a workstation. 8^4 gives the result, and 6^4 shows
# what the volume does to it.

TITLE = The gluon condensate of SU(3) with two massless staggered flavours

LATTICES = 6 8
TWIST = xyzt
FERMIONS = staggered
NF = 2

ORDER = 33
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 4
STAY = 4
TAU_MAX = 0.17
TAUS = 0.063 0.13 0.17
WARM_UP = 120 200
TIME = 500 450
LEAST_TIME = 560

RESUM_OPTIONS = --rule predicted --use-known
CONDENSATE_OPTIONS = --cg known
REFERENCE = $(SHARE)/published/plaquette-L24.txt

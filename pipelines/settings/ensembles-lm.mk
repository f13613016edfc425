# The lattices of arXiv:1807.09518 with large time steps and the best twist, for a cluster.
# `make plan` prints what they need.

TITLE = SU(3) with two massless staggered flavours on the paper's lattices, with large steps

LATTICES = 24 28 32 48
TWIST = xyzt
FERMIONS = staggered
NF = 2

ORDER = 40
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 4
STAY = 4
TAU_MAX = 0.3
AIM = 3e-5

# The slowest mode relaxes in a time of 260 at L = 24 and 1050 at L = 48, and high orders take
# longer, so the analysis will warn that these runs are short. Raising TIME extends them.
STAGES = 10:1000 20:500 30:500
TIME = 1000

RESUM_OPTIONS = --use-known
REFERENCE = $(SHARE)/published/plaquette-L48.txt
REFERENCE_SUMS = $(SHARE)/published/published-sums.txt
REFERENCE_CONDENSATE = $(SHARE)/published/published-condensate.txt

LAUNCHER = mpirun -n 4

# The ensembles of arXiv:1807.09518, for a cluster. `make plan` prints what they need.

TITLE = SU(3) with two massless staggered flavours on the paper's lattices

LATTICES = 24 28 32 48
FERMIONS = staggered
NF = 2

# The paper has 0.0075 in place of 0.008 at L = 24.
ORDER = 40
TAUS = 0.005 0.008 0.01

# The paper gives neither its stages nor their lengths, only that the last has 5000 steps or more
# at the smallest tau. The slowest mode relaxes in a time of 790 at L = 24 and 3150 at L = 48, so
# the analysis will warn that these runs are short. Raising TIME extends them.
STAGES = 10:100 20:50 30:50
TIME = 50

FIX = 0 1
REFERENCE = $(SHARE)/published/plaquette-L48.txt
REFERENCE_SUMS = $(SHARE)/published/published-sums.txt
REFERENCE_CONDENSATE = $(SHARE)/published/published-condensate.txt

LAUNCHER = mpirun -n 4

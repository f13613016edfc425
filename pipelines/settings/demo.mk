# The paper's theory on a lattice that a laptop simulates in a few minutes.

TITLE = Demo: SU(3) with two massless staggered flavours
NOTE = So short a run on so small a lattice gives the condensate only roughly; the error budget \
    says how roughly. The settings of condensate.mk give it in earnest.

LATTICES = 4
TWIST = xyzt
FERMIONS = staggered
NF = 2

ORDER = 31
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 4
STAY = 4
TAU_MAX = 0.24
TAUS = 0.088 0.18 0.24
WARM_UP = $(if $(STAGES),,auto)
TIME = 380
LEAST_TIME = 130
CORES = 2

RESUM_OPTIONS = --rule predicted --use-known
CONDENSATE_OPTIONS = --cg known
REFERENCE = $(SHARE)/published/plaquette-L24.txt
VOLUME_REFERENCE = $(REFERENCE)

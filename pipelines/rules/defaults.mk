# Every setting, with its default. nspt-pipelines(7) describes them.

PIPELINE = condensate
TITLE = $(PIPELINE)
NOTE =

# The theory
LATTICES =
NC = 3
TWIST = xy
FERMIONS = $(if $(filter critical-mass,$(PIPELINE)),wilson,none)
NF = 2
MASS =
REPRESENTATION = fundamental

# The runs
ORDER =
TAUS =
TAU_MAX =
TIME =
LEAST_TIME =
STAGES =
WARM_UP =
REPLICAS = 1
CORES =
SEED = 1
ALPHA = 0.1
INTEGRATOR = euler
CLOCK =
SEA_EVERY =
STAY =

# How the runs are carried out; a change redoes nothing
LAUNCHER ?=
DEADLINE ?=
THREADS =
EVOLVE_OPTIONS =

# Data in place of runs
HISTORIES =
SERIES =

# The extrapolation in tau
SKIP = auto
DEGREE = 1
POWERS =
FIX =
FIT_OPTIONS =

# The extrapolation in the volume
VOLUME_OPTIONS =
UNRESOLVED = drop

# The condensate. The published Monte Carlo data serve only the theory that they belong to.
BETAS = 5.3 5.35 5.415 5.5 5.6
MC = $(if $(filter fundamental:3:staggered:2: fundamental:3:staggered:2:0,$(REPRESENTATION):$(NC):$(FERMIONS):$(NF):$(MASS)),$(SHARE)/published/monte-carlo.txt)
MC_MASSES =
CHIRAL_OPTIONS =
RESUM_OPTIONS =
CONDENSATE_OPTIONS =

# Measurements on the fields
MEASURE_TIME = 1
SEGMENT = 20

# The static self-energy
CHARGE = fundamental

# The critical mass
THETAS = 0.8 1.2 1.6
LOOKAHEAD = 0
MOMENTUM_DEGREE = 1
GAUGEFIX_OPTIONS =
CRITMASS_OPTIONS =

# Comparisons and figures
REFERENCE =
EXACT =
CHECKS =
REFERENCE_SUMS =
REFERENCE_CONDENSATE =
PLOT_ORDERS =

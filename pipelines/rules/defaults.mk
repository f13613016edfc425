# Every setting, with its default; nspt-pipelines(7) describes them. The comment on its line is read by
# scripts/check-settings. It gives the kind of value, and then any of these:
#
#     required      it may not be empty, unless it has no effect
#     for:A,B       only these pipelines have it
#     with:A,B      it has no effect unless one of these settings is on
#     theory, runs  it has no effect beside HISTORIES or SERIES; the second is then refused if typed
#     fit           the same as runs, beside SERIES alone
#     unlisted      the report leaves it out
#
# TAUS and CLOCK are lists already, so one lattice gets its own by a name such as TAUS.12.

PIPELINE = condensate           # condensate|zero-modes|critical-mass|self-energy|loops|flow-coupling required
TITLE = $(PIPELINE)             # text unlisted
NOTE =                          # text unlisted

# The theory
LATTICES =                      # extents required
NC = 3                          # whole theory
TWIST = xy                      # word runs
GAUGE_ACTION = wilson           # wilson|symanzik|iwasaki|dbw2|c1 theory required
FERMIONS = $(if $(filter zero-modes critical-mass,$(PIPELINE)),wilson,none)  # word theory
NF = 2                          # whole theory with:FERMIONS
MASS =                          # terms theory with:FERMIONS
CSW =                           # terms theory
REPRESENTATION = fundamental    # word theory with:FERMIONS

# The runs
ORDER =                         # reaches runs required
TAUS =                          # numbers runs
TAU_MAX =                       # number runs
TIME =                          # times runs required
AIM =                           # number runs with:TAU_MAX for:condensate
LEAST_TIME =                    # times runs with:TAU_MAX,CORES
STAGES =                        # stages runs for:condensate
WARM_UP =                       # auto|times runs for:condensate
REPLICAS = 1                    # count runs required
CORES =                         # count runs
SEED = 1                        # whole runs required
ALPHA = 0.1                     # number runs
INTEGRATOR = euler              # word runs
CLOCK =                         # auto|terms runs
SEA_EVERY =                     # count runs with:FERMIONS
STAY =                          # count runs for:condensate

# How the runs are carried out; a change redoes nothing
LAUNCHER ?=                     # text unlisted
DEADLINE ?=                     # whole unlisted
THREADS =                       # whole unlisted
EVOLVE_OPTIONS =                # text unlisted

# Data in place of runs
HISTORIES =                     # files fit for:condensate,self-energy
SERIES =                        # files for:condensate,zero-modes

# The extrapolation in tau
SKIP = auto                     # text fit
DEGREE = 1                      # whole fit required
POWERS =                        # wholes fit
FIX =                           # fixes fit for:condensate,zero-modes
FIT_OPTIONS =                   # text fit for:condensate,zero-modes,self-energy,loops,flow-coupling

# The extrapolation in the volume
VOLUME_OPTIONS =                # text with:LATTICES for:condensate,zero-modes,self-energy
UNRESOLVED = drop               # drop|keep required with:LATTICES for:condensate,zero-modes,self-energy

# The condensate. The published Monte Carlo data serve only the theory that they belong to.
mc_of.3.none = monte-carlo-pure.txt
mc_of.3.staggered = $(if $(filter fundamental:2: fundamental:2:0,$(REPRESENTATION):$(NF):$(MASS)),monte-carlo.txt)
rectangles = $(filter-out wilson 0,$(GAUGE_ACTION))
BETAS =                         # numbers for:condensate
MC = $(addprefix $(SHARE)/published/,$(if $(rectangles),,$(mc_of.$(strip $(NC)).$(strip $(FERMIONS)))))  # files for:condensate
MC_MASSES =                     # files for:condensate
CHIRAL_OPTIONS =                # text with:MC_MASSES for:condensate
RESUM_OPTIONS =                 # text for:condensate
CONDENSATE_OPTIONS =            # text with:MC,MC_MASSES,FERMIONS for:condensate
VOLUME_REFERENCE =              # files with:MC,MC_MASSES for:condensate
# For pure SU(3), that of Ayala, Lobregat and Pineda, arXiv:2009.01285.
KNOWN_CONDENSATE = $(if $(filter $(SHARE)/published/monte-carlo-pure.txt,$(MC)),$(if $(MC_MASSES),,3.15 0.18))  # numbers with:MC,MC_MASSES for:condensate

# Measurements on the fields
MEASURE_TIME = 1                # number required theory for:critical-mass,zero-modes,self-energy,loops,flow-coupling
SEGMENT = 20                    # count required unlisted for:critical-mass,zero-modes,self-energy,loops,flow-coupling

# The static self-energy
CHARGE = fundamental            # fundamental|adjoint required for:self-energy

# Wilson loops and the flow coupling
LOOP = 2                        # count required for:loops
FLOW_C = 0.3                    # numbers required for:flow-coupling
FLOW_STEP = 0.1                 # number required for:flow-coupling
COUPLING = alpha                # alpha|msbar required for:loops,flow-coupling

# The critical mass from the zero modes
TUNE_LATTICE =                  # extent runs with:FERMIONS for:zero-modes
TUNE_TIME = 300                 # number runs required with:FERMIONS for:zero-modes

# The critical mass by the paper's iteration
THETAS = 0.8 1.2 1.6            # numbers required for:critical-mass
LOOKAHEAD = 0                   # whole for:critical-mass
MOMENTUM_DEGREE = 1             # whole required for:critical-mass
GAUGEFIX_OPTIONS =              # text for:critical-mass
CRITMASS_OPTIONS =              # text for:critical-mass

# Comparisons and figures
FORECAST = $(SHARE)/results/*.txt  # files runs unlisted for:condensate
REFERENCE =                     # files for:condensate,zero-modes,critical-mass
EXACT =                         # exact for:condensate
CHECKS =                        # checks for:condensate
REFERENCE_SUMS =                # files for:condensate
REFERENCE_CONDENSATE =          # files with:MC,MC_MASSES,FERMIONS for:condensate
OTHER_THEORIES =                # files for:condensate
PLOT_ORDERS =                   # orders for:condensate,zero-modes,self-energy

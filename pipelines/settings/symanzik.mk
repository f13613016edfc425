# The plaquette of the tree-level Symanzik action. No Monte Carlo data belong to it, so the analysis
# ends at the sums.

TITLE = Pure SU(3) with the tree-level Symanzik action

LATTICES = 8
TWIST = xyzt
GAUGE_ACTION = symanzik

ORDER = 20
INTEGRATOR = lm
CLOCK = auto
STAY = 10
TAU_MAX = 0.12
TAUS = 0.05 0.09 0.12
WARM_UP = 200
TIME = 150
LEAST_TIME = 330

BETAS = 4 4.4 4.8

# The SU(2) test on 12^4 of arXiv:1807.09518, for a cluster. The paper gives its length and the
# degree of its fit, but neither its time steps nor its thetas.

PIPELINE = critical-mass
TITLE = The critical mass of two Wilson flavours in SU(2) on 12^4

LATTICES = 12
NC = 2
NF = 2

# 5 million steps at the smallest tau, with a propagator after each thousand.
ORDER = 2
TAUS = 0.005 0.008 0.01
TIME = 25000
MEASURE_TIME = 5

THETAS = 0.8 1.2 1.6 2 2.4
MOMENTUM_DEGREE = 2

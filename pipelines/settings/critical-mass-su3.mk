# The SU(3) runs on 16^4 of arXiv:1807.09518, for a cluster.

PIPELINE = critical-mass
TITLE = The critical mass of two Wilson flavours in SU(3) on 16^4

LATTICES = 16
NF = 2

# Half a million steps at the smallest tau, with a propagator after each thousand.
ORDER = 8
TAUS = 0.005 0.008 0.01
TIME = 2500
MEASURE_TIME = 5
SEGMENT = 5

# pi/2, 2 pi/3 and 4 pi/5. nspt-critmass warns of the last two; its page says why.
THETAS = 1.5707963267948966 2.0943951023931953 2.5132741228718345
MOMENTUM_DEGREE = 1

REFERENCE = $(SHARE)/published/published-critical-mass.txt

# The critical mass of two clover flavours at c_sw = 1, as far as clover.mk needs it.

PIPELINE = zero-modes
TITLE = The critical mass of two clover flavours in SU(3), with c_sw = 1

LATTICES = 4
TWIST = xyzt
CSW = 1

ORDER = 18
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 2
TAUS = 0.05 0.1 0.15
TIME = 200
TUNE_TIME = 150
MEASURE_TIME = 1.5

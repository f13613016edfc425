# kappa_c and the Z factors to eight loops, with three clover flavours on stout links.

PIPELINE = zero-modes
BILINEARS = 1
TITLE = The critical mass and the bilinears of three stout clover flavours, with Symanzik gluons

GAUGE_ACTION = symanzik
FERMIONS = wilson
NF = 3
CSW = 1
STOUT = 0.125 1

LATTICES = 4 6
ORDER = 8
TAUS = auto
TIME = 400 200
MEASURE_TIME = 2
TUNE_TIME = 100

BETAS = 3.5 4 5

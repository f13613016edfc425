# kappa_c, Z_V, Z_A and Z_P/Z_S of Wilson quarks with no sea, to twelve loops and at infinite volume.

PIPELINE = zero-modes
BILINEARS = 1
TITLE = The critical mass and the bilinears of quenched Wilson quarks in SU(3)

FERMIONS = none

LATTICES = 4 6 8
ORDER = 12
TAUS = auto
TIME = 1500 500 300
MEASURE_TIME = 3

BETAS = 6 6.4 8 9.6
PLAQUETTE = $(SHARE)/results/pure-L12.txt

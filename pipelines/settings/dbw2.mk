# The same as symanzik.mk for the DBW2 action, on a small lattice since its steps are the shortest.

include $(SHARE)/settings/symanzik.mk

TITLE = Pure SU(3) with the DBW2 action
GAUGE_ACTION = dbw2
LATTICES = 4

TAU_MAX = 0.022
TAUS = 0.009 0.016 0.022
WARM_UP = 50
TIME = 100
LEAST_TIME = 120

BETAS = 0.9 1 1.2

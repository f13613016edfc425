# The same as symanzik.mk for Iwasaki's action, whose stiffer modes need shorter steps.

include $(SHARE)/settings/symanzik.mk

TITLE = Pure SU(3) with Iwasaki's action
GAUGE_ACTION = iwasaki

TAU_MAX = 0.068
TAUS = 0.027 0.05 0.068

BETAS = 2.3 2.6 2.9

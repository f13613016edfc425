# The same as static-quark.mk, for a quark on stout links and from other chains. Its low orders differ,
# and its renormalon must not.

include $(SHARE)/settings/static-quark.mk

TITLE = The self-energy of a smeared static quark in SU(3), and the normalisation of its renormalon

LOOP_STOUT = 0.125 1
SEED = 2
TIME = 1500 600 400

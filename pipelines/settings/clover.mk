# The plaquette with two massless clover flavours, at c_sw = 1 and with Wilson's gauge action.

TITLE = SU(3) with two massless clover flavours, at c_sw = 1

LATTICES = 4
TWIST = xyzt
FERMIONS = wilson
CSW = 1
# The first coefficient is analytic on this lattice, and the others are from clover-mass.mk. Their
# errors, from 1 % to 20 %, are not part of those of the plaquette.
MASS = 0 -1.6105 -3.446 -8.91 -29.3 -107.9 -420 -1720 -7200 -3.12e4 -1.38e5 -6.27e5 -2.89e6 -1.36e7 \
    -6.48e7 -3.13e8 -1.52e9 -7.4e9 -3.69e10

ORDER = 20
INTEGRATOR = lm
CLOCK = auto
SEA_EVERY = 2
STAY = 2
TAUS = 0.03 0.06 0.1
WARM_UP = 50
TIME = 180

BETAS = 5.2 5.5 6

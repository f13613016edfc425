# The self-energy of a static quark in pure SU(3), from the Polyakov loop on several volumes.

PIPELINE = self-energy
TITLE = The static self-energy in SU(3)
NOTE = At infinite volume the first coefficient is 2.117274357. The approach goes like 1/L, and no \
    error covers the higher powers, which still matter on lattices this small.

# The loop runs along t, which must not be twisted.
LATTICES = 4 6 8 10
TWIST = xyz
INTEGRATOR = lm

ORDER = 4
TAU_MAX = 0.4
TAUS = 0.15 0.25 0.4
TIME = 2000 1500 1000 1000
MEASURE_TIME = 2
SEGMENT = 50

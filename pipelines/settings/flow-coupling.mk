# The coupling of the Wilson flow in pure SU(3), to the order after the lowest.

PIPELINE = flow-coupling
TITLE = The flow coupling in SU(3)
NOTE = In the continuum and at infinite volume k_0 = 1 and k_1 = 1.0978. No error covers the \
    lattice artefacts, which go like 1/t, or the volume, which grows in weight with c.

LATTICES = 10
TWIST = xyzt
INTEGRATOR = lm

ORDER = 2
TAU_MAX = 0.4
TAUS = 0.2 0.4
TIME = 900
LEAST_TIME = 1280
MEASURE_TIME = 8

FLOW_C = 0.2 0.24 0.3 0.36
FLOW_STEP = 0.15
COUPLING = msbar

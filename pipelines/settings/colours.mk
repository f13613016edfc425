# The plaquette to eight loops against the number of colours, and its limit for many.

TITLE = The plaquette of pure SU(2) to SU(6)

NC = 2 3 4 5 6

# Only some groups can be twisted in time too.
LATTICES = 4
TWIST = xyz
ORDER = 8
TAUS = auto
TIME = 1000

MC =
RESUM_OPTIONS = --samples 1000

# The self-energy of a static quark in pure SU(3), as far as its renormalon.

PIPELINE = self-energy
TITLE = The static self-energy in SU(3), and the normalisation of its renormalon

LATTICES = 4 6 8
ORDER = 14
TAUS = auto
TIME = 3000 1200 800

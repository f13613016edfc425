# The plaquette to 20 loops, with two staggered flavours on stout links.

TITLE = The plaquette of two stout staggered flavours, with Symanzik gluons

GAUGE_ACTION = symanzik
FERMIONS = staggered
NF = 2
STOUT = 0.15 2

LATTICES = 4 6
ORDER = 20
TAUS = auto
TIME = 800 280

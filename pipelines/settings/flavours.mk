# The plaquette to 20 loops against the number of staggered flavours.

TITLE = The plaquette of SU(3) with 0 to 12 massless staggered flavours

FERMIONS = staggered
NF = 0 2 4 8 12

LATTICES = 6
ORDER = 20
TAUS = auto
TIME = 200

# Twenty loops end before the minimal term, so they give no condensate. The sums are at a weak coupling.
MC =
BETAS = 8
RESUM_OPTIONS = --samples 1000

# The analysis of arXiv:1807.09518, from the coefficients that it prints.

TITLE = The paper's analysis, from its published coefficients
NOTE = The paper prints no covariance, so the errors of the sums here treat the orders as \
    independent and are smaller than its own. At L = 28 and 32 its coefficients are rounded too \
    coarsely to give every nbar. Its formulas on its printed inputs give condensates up to 7 % \
    below its table; the cause is unknown.

LATTICES = 24 28 32 48
FERMIONS = staggered
SERIES = $(SHARE)/published/plaquette-L%.txt

CONDENSATE_OPTIONS = --weights own

REFERENCE_SUMS = $(SHARE)/published/published-sums.txt
REFERENCE_CONDENSATE = $(SHARE)/published/published-condensate.txt
PLOT_ORDERS = 10 31 35

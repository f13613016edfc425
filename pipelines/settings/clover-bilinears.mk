# The same as bilinears.mk, with the clover term of the ALPHA collaboration, hep-lat/9609035.

include $(SHARE)/settings/bilinears.mk

TITLE = The critical mass and the bilinears of quenched clover quarks in SU(3)

CSW = (1 - 0.656 g0^2 - 0.152 g0^4 - 0.054 g0^6)/(1 - 0.922 g0^2)
ORDER = 9
BETAS = 6 6.2 6.4 6.8 7.4 8 9.6

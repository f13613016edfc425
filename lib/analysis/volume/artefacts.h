/* What one loop says about the dependence on the lattice. The exact coefficient of 1/beta is
 *
 *     p(L) = p - f Nc/(2 pi L^d) + r(L),
 *
 * where r holds all the higher powers of 1/L, the lattice artefacts. They are taken to act like a
 * change of the coupling by the factor p(L)/(p(L) - r), and so to grow with the order as the series
 * on that lattice does. They cannot grow like the f_n, whose renormalon cancels that of the p_n. */
#ifndef NSPT_VOLUME_ARTEFACTS_H
#define NSPT_VOLUME_ARTEFACTS_H

#include "volume/volumes.h"

/* For a plain series. Undoes that change of the coupling in each volume, and sets f and the doubts
 * about the higher orders. Fails if the one loop is not known, or is not that of the series. */
void artefacts_remove(Volumes *data);

#endif

/* Rectangular Wilson loops, averaged over all sites and the twelve ordered pairs of directions. */
#ifndef NSPT_GAUGE_LOOPS_H
#define NSPT_GAUGE_LOOPS_H

#include "gauge/links.h"

/* w[n] = the coefficient of g^(2n+2) in 1 - Re Tr W/Nc for the r x t loop, for n < terms/2. The
 * 1 x 1 loop is the plaquette. A side may be longer than the lattice. Collective. */
void wilson_loop(const Links *links, int r, int t, double *w);

/* The memory that it takes, in vectors. */
size_t wilson_loop_size(const Lattice *lattice, const Ring *ring);

#endif

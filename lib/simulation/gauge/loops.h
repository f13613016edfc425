/* Wilson and Polyakov loops, averaged over the lattice. All are collective. */
#ifndef NSPT_GAUGE_LOOPS_H
#define NSPT_GAUGE_LOOPS_H

#include "gauge/links.h"

/* w[n] = the coefficient of g^(2n+2) in 1 - Re Tr W/Nc for the r x t loop, for n < terms/2,
 * averaged over the twelve ordered pairs of directions. The 1 x 1 loop is the plaquette. A side may
 * be longer than the lattice. */
void wilson_loop(const Links *links, int r, int t, double *w);

/* The same for the product L of the links around the lattice in t, which must be untwisted:
 * w[n] is of 1 - Re Tr L/Nc, and w[terms/2 + n] of the adjoint 1 - (|Tr L|^2 - 1)/(Nc^2 - 1). */
void polyakov_loop(const Links *links, double *w);

/* What that is made of, in either representation. trace[block stride + i] receives vector i of the
 * scalar Re Tr L - Nc, and stride/2 further on that of |Tr L|^2 - Nc^2, summed over the loops that
 * begin in the block. `path` is room for a group element, with HALO_LATER. */
void polyakov_traces(const Links *links, const Field *path, double *trace, size_t stride);

/* Turns the coefficients of those two scalars, summed over the lattice, into w. */
void polyakov_normalise(const Links *links, const double *sum, double *w);

/* The memory that each takes, in vectors. */
size_t wilson_loop_size(const Lattice *lattice, const Ring *ring);
size_t polyakov_loop_size(const Lattice *lattice, const Ring *ring);

#endif

/* The propagator of a Wilson fermion at the momentum p = (0, 0, 0, theta/Lt):
 *
 *     S(p) = 1/(Nc V) sum over x and y of exp(-i p (x - y)) Tr M^-1(x, y),
 *
 * traced in colour and smell, between the waves of wave.h. Its mean is
 * s - i gamma_t v, with s = tr S/4 and v = i tr(gamma_t S)/4. These are real on every field, by
 * gamma_5-hermiticity, so the two sources with gamma_t = 1 give both: s - i v is half their trace.
 */
#ifndef NSPT_FERMION_PROPAGATOR_H
#define NSPT_FERMION_PROPAGATOR_H

#include "fermion/dirac.h"

typedef struct Propagator Propagator;

/* For links with `terms` powers. Fails if the free propagator has a pole at or next to one of the
 * thetas. Collective, as are the next two. */
Propagator *propagator_create(const Lattice *lattice, int terms, Quark quark, const double *theta,
                              size_t thetas);
void propagator_destroy(Propagator *propagator);

/* For each theta in turn, the coefficients of g^0 .. g^terms in s, and then those in v. */
void propagator_measure(const Propagator *propagator, const Links *links, double *value);

/* The memory that propagator_create takes, in vectors. */
size_t propagator_size(const Lattice *lattice, int terms, const Quark *quark, size_t thetas);

#endif

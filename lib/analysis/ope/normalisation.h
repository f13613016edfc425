/* The normalisation N of the static self-energy's renormalon, in the notation of ope/growth.h.
 * nspt-renormalon(1) derives the corrections in 1/n and the shares of the error. */
#ifndef NSPT_OPE_NORMALISATION_H
#define NSPT_OPE_NORMALISATION_H

#include "coefficients/coefficients.h"
#include "theory/running.h"

typedef struct {
    double value, error; /* NaN if there is only a bound */
    double bound;        /* on |N|; NaN if there is a value */
    double statistical, drift, running, volume;
    double gamma; /* the Gamma(1 + b) in its definition, which is 1 where that is infinite */
    int n;        /* the last of the three orders that give it */
} Normalisation;

/* In the lattice scheme, of a series in 1/beta or a multiple of it. Fails unless it is a
 * self-energy at infinite volume with enough orders, and warns if it gives only a bound. */
Normalisation normalisation_of(const Coefficients *series, Theory theory);

/* Writes it as a table of one row, in both schemes. The header must have the theory. */
void normalisation_write(const Coefficients *series, Theory theory, const Header *header,
                         const Destination *to);

#endif

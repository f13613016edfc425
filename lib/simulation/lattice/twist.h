/* The twist matrices: a field obeys M(x + L_mu) = Omega_mu M(x) Omega_mu^+. */
#ifndef NSPT_LATTICE_TWIST_H
#define NSPT_LATTICE_TWIST_H

#include <complex.h>

#include "theory/theory.h"

enum { NC_MAX = 8 };

/* A matrix with one entry in each row: phase[i] at (i, column[i]). */
typedef struct {
    int nc, column[NC_MAX];
    double complex phase[NC_MAX];
} Monomial;

/* Omega_x = diag(exp(2 pi i (j - (nc - 1)/2)/nc)). Omega_y is the cyclic shift, with the sign
 * (-1)^(nc-1) in its corner. The others are the products of twist_fine, or 1. */
Monomial twist_matrix(int nc, Twist twist, int mu);

/* Whether Omega_mu differs from 1. */
static inline bool twist_acts(Twist twist, int mu)
{
    return twist_fine(twist, mu, 1, 1) != 0;
}

Monomial monomial_mul(const Monomial *a, const Monomial *b);
Monomial monomial_adjoint(const Monomial *a);

#endif

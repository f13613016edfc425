/* Landau gauge, order by order: with A = log U,
 *
 *     div A(x) = sum over mu of A_mu(x) - A_mu(x - mu) = 0.
 *
 * The transformation G = exp(w) changes div A^(k) by hat p^2 w^(k) and by terms in the lower powers
 * of w. Once those are known, one division by hat p^2 gives w^(k) exactly; the twist leaves no zero
 * mode. The functions are collective. */
#ifndef NSPT_GAUGE_LANDAU_H
#define NSPT_GAUGE_LANDAU_H

#include "gauge/links.h"

/* The worst power of g, by the size of div A^(k) over that of A^(k). Sizes are the roots of the
 * mean squares over sites and over links. */
typedef struct {
    int power;
    double ratio; /* NaN if the field is not finite */
} Divergence;

Divergence landau_divergence(const Links *links);

/* The memory that it takes, in vectors. */
size_t landau_divergence_size(const Lattice *lattice, const Ring *ring);

typedef struct Landau Landau;

/* The workspace for links of this ring. Fixing takes about as much memory again as the links. */
Landau *landau_create(const Lattice *lattice, const Ring *ring);
void landau_destroy(Landau *landau);

/* Projects the links onto the group, fixes every order, and does so again while round-off leaves a
 * ratio above the tolerance, up to LANDAU_SWEEPS times. The caller must look at the divergence that
 * remains. */
enum { LANDAU_SWEEPS = 4 };
Divergence landau_fix(const Landau *landau, const Links *links, double tolerance);

#endif

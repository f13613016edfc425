/* The energy density E = G^a_mu,nu G^a_mu,nu/4, averaged over the lattice, in two discretisations:
 *
 *     plaquette   E = 2 sum over mu < nu of Re Tr(1 - U_mu,nu),
 *     clover      E = sum over mu < nu of Tr G_mu,nu G_mu,nu^+,
 *
 * where G_mu,nu(x) is the F_mu,nu(x) of leaves.h, with no trace. */
#ifndef NSPT_GAUGE_ENERGY_H
#define NSPT_GAUGE_ENERGY_H

#include "gauge/links.h"

/* energy[n] = the coefficient of g^(2n+2) in the first, for n < order = terms/2, and
 * energy[order + n] that in the second. Collective. */
void energy_density(const Links *links, double *energy);

/* The memory that it takes, in vectors. */
size_t energy_density_size(const Lattice *lattice, const Ring *ring);

#endif

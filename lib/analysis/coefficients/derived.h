/* What follows from a joint series of Wilson loops W(r,t), or of flowed energies E(t). Each result
 * is a joint series, with columns that say which member a row belongs to. */
#ifndef NSPT_COEFFICIENTS_DERIVED_H
#define NSPT_COEFFICIENTS_DERIVED_H

#include "coefficients/coefficients.h"

/* chi(r,t) = -log[W(r,t) W(r-1,t-1)/(W(r-1,t) W(r,t-1))], for all r <= t that the loops allow. A
 * loop with a side of 0 is 1. The columns are r and t. */
Coefficients series_creutz(const Coefficients *loops);

/* V(r;t) = -log[W(r,t)/W(r,t-1)], for all r and all t > 1 that they allow. */
Coefficients series_potential(const Coefficients *loops);

/* alpha(t) = t^2 E(t)/N at each flow time above 0. N is the coefficient of the bare alpha in t^2 E,
 * on this very lattice and with this definition of E. The columns are flow_time, c = sqrt(8 t)/L_x,
 * clover, which is 0 for the plaquette, and tree = N. */
Coefficients series_flow_coupling(const Coefficients *energies);

/* The names of all those columns. */
#define DERIVED_LABELS "r|t|flow_time|c|clover|tree"

#endif

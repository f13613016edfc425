/* Gauge transformations, in either representation of the links. Both are collective. */
#ifndef NSPT_GAUGE_TRANSFORM_H
#define NSPT_GAUGE_TRANSFORM_H

#include "gauge/links.h"

/* U_mu(x) <- G(x) U_mu(x) G(x + mu)^+. G is a field of group elements with room for HALO_LATER. */
void gauge_transform(const Links *links, const Field *g);

/* Stochastic gauge fixing: the transformation by G = exp(w), which is left in g, with
 * w(x) = -alpha Pi(sum of U_mu(x) - U_mu(x - mu) over mu). */
void gauge_damp(const Links *links, const Field *g, double alpha);

#endif

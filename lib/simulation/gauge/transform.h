/* Gauge transformations, in either representation of the links. Both are collective. */
#ifndef NSPT_GAUGE_TRANSFORM_H
#define NSPT_GAUGE_TRANSFORM_H

#include "gauge/links.h"

/* U_mu(x) <- G(x) U_mu(x) G(x + mu)^+. G is a field of group elements with room for HALO_LATER.
 * Unless noise is NULL, the same sweep then multiplies each link by its exp(-g s noise). */
void gauge_transform(const Links *links, const Field *g, const Factor *s, const Field *noise);

/* The G = exp(w) of stochastic gauge fixing, with w(x) = -alpha sum of A_mu(x) - A_mu(x - mu) over
 * mu. potential holds A_mu = Pi(U_mu), with room for the step back along mu. */
void gauge_damp(const Links *links, const Field *potential, const Field *g, double alpha);

#endif

/* The Wilson flow of Luscher, arXiv:1006.4518, on links that hold coefficients:
 *
 *     dU/dt = Z[U] U,    Z = -sum of Pi(U_plaquette) over the six plaquettes that start with U.
 *
 * At lowest order a transverse gluon decays like exp(-t hat p^2). A step of size eps is his
 * third-order Runge-Kutta scheme, in the form that keeps one algebra field:
 *
 *     X <- a_i X + eps Z[U],    U <- exp(b_i X) U,
 *
 * with a = 0, -17/32, -32/27 and b = 1/4, 8/9, 3/4. */
#ifndef NSPT_GAUGE_FLOW_H
#define NSPT_GAUGE_FLOW_H

#include "gauge/force.h"

/* Flows for a time, in the fewest equal steps that are no longer than `step`. They are stable below
 * 0.157, where the mode with hat p^2 = 16 begins to grow. Collective. */
void wilson_flow(const Links *links, double time, double step);

/* The memory that it takes, in vectors. */
size_t wilson_flow_size(const Lattice *lattice, const Ring *ring);

/* What the flow and the smearing are made of, in either representation: X = before + eps Z[U], U <-
 * exp(b X) U, and after = a X. The two fields may be NULL, or force->near. Collective. */
void flow_place(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring);
void flow_stage(Force *force, const Links *links, double eps, const Field *before, double b,
                const Field *after, double a);

#endif

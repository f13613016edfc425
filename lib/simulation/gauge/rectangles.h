/* The rectangles' part of the force of force.h, one plane at a time.
 *
 * A plaquette is the two paths ab and dc. Each of its links has a staple A, B, C or D on the
 * outside, and putting that in place of the link makes a rectangle. So the rectangles through a
 * link are, for each of its plaquettes, the three loops in which another link is replaced. A staple
 * is one step from where it is formed, so the halos stay one site deep. */
#ifndef NSPT_GAUGE_RECTANGLES_H
#define NSPT_GAUGE_RECTANGLES_H

#include "gauge/links.h"

/* Those of the plaquette at x, in the order of the links that they replace in its neighbours. */
typedef struct {
    Field staple[4];
} Staples;

void staples_place(Staples *staples, const Lattice *lattice, Arena *arena, const Ring *ring);

/* What the links of the plaquette at x gain, each as Pi of the sum of its three loops. */
typedef struct {
    const Field *a, *d; /* gain +near_weight and -near_weight times theirs, seen from x */
    const Field *b, *c; /* become b + far_weight times theirs, seen from x + mu + nu */
    double near_weight, far_weight;
} RectangleForce;

/* For the plane mu < nu, in which a and c point along mu. The links' HALO_LATER must be fresh.
 * Collective. */
void rectangles_add(const Staples *staples, const Links *links, int mu, int nu,
                    const RectangleForce *force);

#endif

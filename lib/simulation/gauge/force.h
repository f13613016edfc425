/* The force of the gauge action, in either representation of the links:
 *
 *     D_mu(x) = 1/(2 Nc) (c0 sum Pi(U_plaquette) + c1 sum Pi(U_rectangle)),
 *
 * over the 6 plaquettes and 18 rectangles that start with U_mu(x). The latter are in rectangles.h.
 *
 * A plaquette is two paths, ab and dc, from x to the opposite corner. Its links a and d take
 * Pi(ab (dc)^+) as it is. Its links b and c take Pi((dc)^+ ab), which lives at the far corner; each
 * link sums three of those and carries the sum home once. That is 32 products a site, not 52. */
#ifndef NSPT_GAUGE_FORCE_H
#define NSPT_GAUGE_FORCE_H

#include "gauge/rectangles.h"
#include "theory/gaugeaction.h"

enum { PLANES = 6 };

typedef struct {
    Field near[DIMENSIONS]; /* by link, and with room for the potential of gauge_damp */
    Field far[2][PLANES]; /* by plaquette, for its links b and c; without rectangles they are one */
    GaugeAction action;
    Staples staples;
    double weight;
} Force;

/* The two parts are placed apart, since `near` may have to outlive what shares memory with `far`.
 */
void force_place_near(Force *force, const Lattice *lattice, Arena *arena, const Ring *ring);
void force_place_far(Force *force, GaugeAction action, const Lattice *lattice, Arena *arena,
                     const Ring *ring);

/* Forms all plaquettes, for the force scale D + extra. extra is NULL or a field for each direction,
 * and may be force->near. Unless trace is NULL, trace[block stride + i] receives vector i of the
 * scalar Re Tr(U_plaquette - 1), summed over the block. Collective. */
void force_prepare(Force *force, const Links *links, double scale, const Field *extra,
                   double *trace, size_t stride);

/* Sends the plaquettes that other ranks need, for the SWEEP_HALOS that calls force_on_link. */
void force_send(const Force *force, const Lattice *lattice);

/* That force on one link. It reads no other link, so the links may be updated as they go. spare has
 * room for FORCE_SPARE algebra elements. */
enum { FORCE_SPARE = 4 };
void force_on_link(const Force *force, const Links *links, size_t block, int mu, Vec *out,
                   Vec *spare);

/* Queues what force_on_link reads on a block, or begins a round with what force_prepare does. */
void force_prefetch(const Force *force, const Links *links, size_t block);
void force_prefetch_plaquettes(const Force *force, const Links *links, size_t block,
                               const Field *extra);

#endif

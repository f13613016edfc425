/* The field strength of the clover, one plane at a time: F_mu,nu(x) is the mean of Pi(U_plaquette)
 * over the four plaquettes that meet at x, its leaves. If the ring keeps_trace, so does F.
 *
 * Each plaquette is formed once, as in force.h, and seen from two of its corners: near(x) at x, and
 * far(x) at x + mu + nu. The leaves at x are then
 *
 *     near(x),                          far(x - mu - nu),
 *     U_nu(x) far(x - mu) U_nu(x)^+,    U_mu(x) far(x - nu) U_mu(x)^+. */
#ifndef NSPT_GAUGE_LEAVES_H
#define NSPT_GAUGE_LEAVES_H

#include "gauge/links.h"

typedef struct {
    Field near, far, behind; /* behind(x) = far(x - mu) */
} Leaves;

/* For a direct ring. */
Leaves leaves_place(const Lattice *lattice, Arena *arena, const Ring *ring);

/* Forms those of the plane mu < nu. The links' HALO_LATER must be fresh or under way. Unless trace
 * is NULL, trace[block terms + k - 1] is set to the coefficient of g^k in the sum of Re Tr
 * U_plaquette over the block. Collective. */
void leaves_form(const Leaves *leaves, const Links *links, int mu, int nu, double *trace);

/* 4 F on a block, in the calling thread's scratch. It adds to the caller's round of prefetching. */
const Vec *leaves_sum(const Leaves *leaves, const Links *links, size_t block, int mu, int nu);

#endif

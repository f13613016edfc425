/* The work of dirac.c on one block, compiled for each Nc. */
#ifndef NSPT_FERMION_HOP_H
#define NSPT_FERMION_HOP_H

#include "fermion/dirac.h"
#include "series/circle.h"
#include "series/kernels.h"

/* What the hops need besides the fields. */
typedef struct {
    const Lattice *lattice;
    Action action;
    Representation representation;
    double complex turn[STEPS][2]; /* from the shift, and with theta too if the step wraps */
    Vec (*phase)[DIMENSIONS];      /* the staggered phases of each block of a slice, or 1 */
} Stencil;

INLINE bool has_contact(const Stencil *stencil, const Compensation *compensation)
{
    return compensation && stencil->action.contact != 0;
}

/* One piece of the recursion: the solved orders [first, middle) act on the orders [middle, end). */
typedef struct {
    const Links *links;
    const Source *source;
    const Field *psi;
    int first, middle, end;
    const Circle *circle; /* on which the products are taken, or NULL for direct ones */
} HopRange;

typedef void HopKernel(const Stencil *stencil, const HopRange *range, size_t block);

/* psi has a field for each matrix of a series in the ring of the links. */
typedef void DriftKernel(const Stencil *stencil, const Links *links, const Source *source,
                         const Field *psi, double weight, const Field *force, size_t block);

typedef struct {
    /* psi[n] -= sum of H^(n-j) psi[j] over the solved j, for each later n, where H^(k) is the hops
     * with the links' coefficient of g^k, and any clover term, less right.H. With first = 0 and no
     * contact term the later orders are set. */
    HopKernel *hop;
    /* Sets the orders from 1 on to the contact term -2 c right.H xi, for the hops to add to. */
    HopKernel *contact;
    /* out = M0^+ in, for the free operator with the given diagonal. */
    void (*free_adjoint)(const Stencil *stencil, double diagonal, const Field *out, const Field *in,
                         size_t block);
    DriftKernel *drift;
} HopKernels;

#define DECLARE_HOPS(nc)                              \
    extern const HopKernels WITH_NC(hop_kernels, nc); \
    DriftKernel WITH_NC(drift_block, nc);
FOR_EACH_NC(DECLARE_HOPS)

#endif

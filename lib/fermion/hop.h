/* The work of dirac.c on one block, compiled for each Nc. */
#ifndef NSPT_FERMION_HOP_H
#define NSPT_FERMION_HOP_H

#include "fermion/dirac.h"
#include "series/kernels.h"

/* What the hops need besides the fields. */
typedef struct {
    const Lattice *lattice;
    Action action;
    Representation representation;
    double complex turn[DIMENSIONS]; /* exp(-i shift) */
    double complex boundary;         /* exp(i theta) */
    Vec (*phase)[DIMENSIONS];        /* the staggered phases of each block of a slice, or 1 */
} Stencil;

INLINE bool has_contact(const Stencil *stencil, const Drift *drift)
{
    return drift && drift->compensation && stencil->action.contact != 0;
}

/* One piece of the recursion: the solved orders [first, middle) act on the orders [middle, end). */
typedef struct {
    const Links *links;
    const Field *source, *psi;
    const Field *inner; /* that of the Solution, or NULL if the fermion is fundamental */
    const Drift *drift;
    int first, middle, end;
} HopRange;

typedef void HopKernel(const Stencil *stencil, const HopRange *range, size_t block);

typedef struct {
    /* psi[n] -= sum of H^(n-j) psi[j] over the solved j, for each later n, where H^(k) is the hops
     * with the links' coefficient of g^k. The forward ones go into the drift, as does H^(0) on
     * psi[middle - 1]. With first = 0 and no contact term the later orders are set. */
    HopKernel *hop;
    /* Before and after all hops of a compensated drift, on the orders below `end`. The first sets
     * psi and phi to their contact terms, if has_contact, for the hops to add to. The second sets
     * the force. */
    HopKernel *begin_drift, *end_drift;
    /* out = M0^+ in, for the free operator with the given diagonal. */
    void (*free_adjoint)(const Stencil *stencil, double diagonal, const Field *out, const Field *in,
                         size_t block);
} HopKernels;

#define DECLARE_HOPS(nc)                              \
    extern const HopKernels WITH_NC(hop_kernels, nc); \
    HopKernel WITH_NC(begin_drift, nc), WITH_NC(end_drift, nc);
FOR_EACH_NC(DECLARE_HOPS)

#endif

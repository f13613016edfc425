/* The spin structure and the phases of a hop, inlined into the kernels. Only *_nc.c files include
 * this. */
#ifndef NSPT_FERMION_SPIN_H
#define NSPT_FERMION_SPIN_H

#include "fermion/colour.h"
#include "fermion/hop.h"

enum { MATRIX = sizeof(Matrix) / sizeof(Vec) };

INLINE const ColourOps *colour_of(const Stencil *stencil)
{
    return &WITH_NC(colour_ops, NC)[stencil->representation];
}

/* Whether the later orders hold nothing yet, neither hops nor contact terms. */
INLINE bool is_fresh(const Stencil *stencil, const HopRange *range)
{
    return range->first == 0 && !has_contact(stencil, range->drift);
}

/* The series of the half a, in a field that has one for each half. */
INLINE Matrix *half_series(const Stencil *stencil, const Field *field, size_t block, int a)
{
    return (Matrix *)field_at(field, block) + field->matrices / stencil->action.halves * a;
}

/* The factor of a hop, with the staggered phase and those of the boundary and the shift. */
INLINE VecComplex hop_factor(const Stencil *stencil, const Hop *hop, size_t block, int step)
{
    const Lattice *lattice = stencil->lattice;
    const int mu = step % DIMENSIONS;
    double complex factor =
        hop->factor * (step < BACKWARD ? stencil->turn[mu] : conj(stencil->turn[mu]));
    if (lattice->neighbour[block][step].wraps)
        factor *= step == TIME ? stencil->boundary : conj(stencil->boundary);
    const Vec phase = stencil->phase[block % lattice->slice_blocks][mu];
    return (VecComplex){creal(factor) * phase, cimag(factor) * phase};
}

/* half = factor (V^+ psi)_a. */
INLINE void take_half(Matrix *restrict half, const Matrix *psi, int spins, const Hop *hop, int a,
                      VecComplex factor)
{
    if (spins == 1) {
        FOR_ELEMENT (i, j)
            half->e[i][j] = complex_mul(factor, psi->e[i][j]);
        return;
    }
    const VecComplex mix = complex_mul(factor, complex_of(hop->mix[a]));
    const Matrix *own = &psi[a], *partner = &psi[hop->partner[a]];
    FOR_ELEMENT (i, j)
        half->e[i][j] = complex_madd(complex_mul(factor, own->e[i][j]), mix, partner->e[i][j]);
}

/* psi += V_a half. */
INLINE void give_half(Matrix *restrict psi, const Matrix *half, int spins, const Hop *hop, int a)
{
    matrix_add(&psi[a], half, false);
    if (spins == 1)
        return;
    const VecComplex mix = complex_of(conj(hop->mix[a]));
    Matrix *partner = &psi[hop->partner[a]];
    FOR_ELEMENT (i, j)
        partner->e[i][j] = complex_madd(partner->e[i][j], mix, half->e[i][j]);
}

/* half[j] = factor (V^+ psi[j](x + step))_a for j < count. spare has room for as many. */
static inline void gather(const Stencil *stencil, const Hop *hop, size_t block, int step, int a,
                          double sign, const Field *psi, int count, Matrix *half, Matrix *spare)
{
    const Neighbour neighbour = stencil->lattice->neighbour[block][step];
    const bool crosses = neighbour.crosses;
    const VecComplex factor = complex_scale(sign, hop_factor(stencil, hop, block, step));
    for (int j = 0; j < count; j++) {
        prefetch_tick();
        take_half(crosses ? &spare[j] : &half[j],
                  (const Matrix *)field_stored(&psi[j], neighbour, step), stencil->action.spins,
                  hop, a, factor);
    }
    /* The staggered phase does not change along the step, so the lanes may move after it. */
    if (crosses)
        lattice_cross(stencil->lattice, step, FORM_MATRIX, (Vec *)half, (const Vec *)spare, count);
}

/* Adds a forward hop, whose sign is reversed, to the phi of a compensated drift. That completes
 * phi's order middle - 1, which is fed back to psi. */
void WITH_NC(keep_hop, NC)(const Stencil *stencil, const HopRange *range, size_t block, int mu,
                           int a, const Matrix *hopped);

#endif

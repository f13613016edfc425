/* The spin structure and the phases of a hop, inlined into the kernels. Only *_nc.c files include
 * this. */
#ifndef NSPT_FERMION_SPIN_H
#define NSPT_FERMION_SPIN_H

#include "fermion/colour.h"
#include "fermion/hop.h"

enum { MATRIX = sizeof(Matrix) / sizeof(Vec) };

/* The factor on the matrix k of a Series that is multiplied by z. */
INLINE VecComplex factor_on(const Series *series, int k, VecComplex z)
{
    return series->g && k == 1 ? complex_conj(z) : z;
}

/* weight times the staggered phase of a step, and those of the boundary and the shift. */
INLINE VecComplex step_factor(const Stencil *stencil, size_t block, int step, double weight)
{
    const Lattice *lattice = stencil->lattice;
    const double complex turn = stencil->turn[step][lattice->neighbour[block][step].wraps];
    const Vec phase =
        weight *
        stencil->phase[(uint32_t)block % (uint32_t)lattice->slice_blocks][step % DIMENSIONS];
    return (VecComplex){creal(turn) * phase, cimag(turn) * phase};
}

/* The matrix k of half = factor (V^+ psi)_a, from that of each spin. */
INLINE void take_half(const Series *half, int k, const Matrix *psi, int spins, const Hop *hop,
                      int a, VecComplex factor)
{
    Matrix *restrict out = &half->m[k];
    const VecComplex own = factor_on(half, k, factor);
    if (spins == 1) {
        FOR_ELEMENT (i, j)
            out->e[i][j] = complex_mul(own, psi->e[i][j]);
        return;
    }
    const VecComplex mix = factor_on(half, k, complex_mul(factor, complex_of(hop->mix[a])));
    const Matrix *partner = &psi[hop->partner[a]];
    FOR_ELEMENT (i, j)
        out->e[i][j] = complex_madd(complex_mul(own, psi[a].e[i][j]), mix, partner->e[i][j]);
}

/* psi += V_a half, where psi has the spins of each matrix side by side. */
INLINE void give_half(Matrix *restrict psi, const Series *half, int spins, const Hop *hop, int a)
{
    for (int k = 0; k < half->end - half->first; k++, psi += spins) {
        matrix_add(&psi[a], &half->m[k], false);
        if (spins == 1)
            continue;
        const VecComplex mix = factor_on(half, k, complex_of(conj(hop->mix[a])));
        Matrix *partner = &psi[hop->partner[a]];
        FOR_ELEMENT (i, j)
            partner->e[i][j] = complex_madd(partner->e[i][j], mix, half->m[k].e[i][j]);
    }
}

/* half = factor (V^+ psi(x + step))_a, where psi has a field for each of its matrices. Unless spare
 * is NULL it has room for as many, and the result is carried across to the lanes of x. The
 * staggered phase does not change along the step, so the lanes may move at any time. */
static inline void gather(const Stencil *stencil, const Hop *hop, size_t block, int step, int a,
                          double weight, const Field *psi, const Series *half, Matrix *spare)
{
    const Neighbour neighbour = stencil->lattice->neighbour[block][step];
    const bool crosses = neighbour.crosses && spare;
    const VecComplex factor = step_factor(stencil, block, step, weight * hop->factor);
    const Series taken = {crosses ? spare : half->m, 0, half->end, half->g};
    for (int k = 0; k < taken.end; k++) {
        prefetch_tick();
        take_half(&taken, k, (const Matrix *)field_stored(&psi[k], neighbour, step),
                  stencil->action.spins, hop, a, factor);
    }
    if (crosses)
        lattice_cross(stencil->lattice, step, FORM_MATRIX, (Vec *)half->m, (const Vec *)spare,
                      taken.end);
}

#endif

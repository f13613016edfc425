#include "fermion/wave.h"

#include <math.h>
#include <string.h>

Wave wave_of(const Lattice *lattice, Quark *quark)
{
    const bool adjoint = quark->representation == REPRESENTATION_ADJOINT;
    const Monomial omega = twist_matrix(lattice->nc, TWIST_XY, adjoint ? 1 : TIME);
    Wave wave = {.gamma = monomial_adjoint(&omega)};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        wave.momentum[mu] = quark->shift[mu] = 2 * M_PI *
                                               twist_fine(lattice->twist, mu, adjoint, 0) /
                                               (lattice->nc * lattice->extent[mu]);
    wave.momentum[TIME] += quark->theta / lattice->extent[TIME];
    return wave;
}

/* Where a fermion has the entry in row i of Gamma, counted in complex numbers. */
static size_t entry(const Monomial *gamma, int spin, int i)
{
    return ((size_t)spin * gamma->nc + i) * gamma->nc + gamma->column[i];
}

static VecComplex phase_on(const Wave *wave, const Lattice *lattice, size_t block)
{
    VecComplex phase = complex_splat(0, 0);
    for (int lane = 0; lane < LANES; lane++) {
        int x[DIMENSIONS];
        lattice_coordinates(lattice, block, lane, x);
        double angle = wave->momentum[TIME] * x[TIME];
        for (int mu = 0; mu < TIME; mu++)
            angle += wave->momentum[mu] * x[mu];
        phase.re[lane] = cos(angle);
        phase.im[lane] = sin(angle);
    }
    return phase;
}

void wave_set(const Wave *wave, const Lattice *lattice, const Field *xi, unsigned spins)
{
    SWEEP (block, lattice->blocks) {
        const VecComplex phase = phase_on(wave, lattice, block);
        VecComplex *out = (VecComplex *)field_at(xi, block);
        memset(out, 0, xi->width * sizeof(Vec));
        for (int spin = 0; spin < SPINS_MAX; spin++) {
            for (int i = 0; spins >> spin & 1 && i < lattice->nc; i++)
                out[entry(&wave->gamma, spin, i)] =
                    complex_mul(phase, complex_of(wave->gamma.phase[i]));
        }
    }
}

void wave_add_overlap(const Wave *wave, const Lattice *lattice, const Field *xi, const Field *psi,
                      size_t block, int a, double sum[2])
{
    const VecComplex *left = (const VecComplex *)field_at(xi, block);
    const VecComplex *right = (const VecComplex *)field_at(psi, block);
    VecComplex trace = complex_splat(0, 0);
    for (int i = 0; i < lattice->nc; i++) {
        const size_t at = entry(&wave->gamma, a, i);
        trace = complex_madd(trace, complex_conj(left[at]), right[at]);
    }
    sum[0] += lattice_block_sum(lattice, trace.re);
    sum[1] += lattice_block_sum(lattice, trace.im);
}

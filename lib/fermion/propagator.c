#include "fermion/propagator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

/* The spinors with gamma_t = 1 have equal components a and a + HALVES_MAX, for one a < HALVES_MAX.
 */
enum { SOURCES = HALVES_MAX };

/* Each order divides once more by the free operator. Below this, its square leaves no digits. */
static const double NEAR_POLE = 1e-8;

typedef struct {
    double momentum;
    Dirac *dirac;
} Valence;

struct Propagator {
    size_t thetas;
    Valence *valence;
    Vec *memory;
    Field source, psi[2 * ORDER_MAX + 1];
    double *by_block; /* Re and Im of the overlap with the source, for each power */
};

static void place(Propagator *propagator, const Lattice *lattice, Arena *arena, int terms)
{
    const size_t width = fermion_width(lattice, FERMIONS_WILSON);
    propagator->source = field_place(lattice, arena, width, FORM_MATRIX, HALO_NONE);
    for (int k = 0; k <= terms; k++)
        propagator->psi[k] = field_place(lattice, arena, width, FORM_MATRIX, HALO_BOTH);
    propagator->by_block =
        (double *)arena_take(arena, lattice->blocks * 2 * (terms + 1) / LANES + 1);
}

static size_t workspace_size(const Lattice *lattice, int terms)
{
    Propagator propagator;
    Arena arena = {0};
    place(&propagator, lattice, &arena, terms);
    return arena.most;
}

size_t propagator_size(const Lattice *lattice, int terms, size_t thetas)
{
    return workspace_size(lattice, terms) + thetas * dirac_size(lattice, FERMIONS_WILSON);
}

static void refuse_pole(const Lattice *lattice, double mass, double theta)
{
    const double p[DIMENSIONS] = {[TIME] = remainder(theta, 2 * M_PI) / lattice->extent[TIME]};
    if (fermion_action(FERMIONS_WILSON).free_square(p, mass) < NEAR_POLE)
        cli_fail("theta = %g is at the pole of the free propagator of mass %g; choose a theta away "
                 "from the multiples of 2 pi, or another mass",
                 theta, mass);
}

Propagator *propagator_create(const Lattice *lattice, int terms, const Mass *mass,
                              const double *theta, size_t thetas)
{
    for (size_t j = 0; j < thetas; j++)
        refuse_pole(lattice, mass->term[0], theta[j]);
    Propagator *propagator = xcalloc(1, sizeof *propagator);
    propagator->thetas = thetas;
    propagator->valence = xcalloc(thetas, sizeof *propagator->valence);
    for (size_t j = 0; j < thetas; j++)
        propagator->valence[j] = (Valence){theta[j] / lattice->extent[TIME],
                                           dirac_create(lattice, FERMIONS_WILSON, mass, theta[j])};
    propagator->memory = lanes_alloc(workspace_size(lattice, terms));
    place(propagator, lattice, &(Arena){.base = propagator->memory}, terms);
    return propagator;
}

void propagator_destroy(Propagator *propagator)
{
    if (!propagator)
        return;
    for (size_t j = 0; j < propagator->thetas; j++)
        dirac_destroy(propagator->valence[j].dirac);
    free(propagator->valence);
    free(propagator->memory);
    free(propagator);
}

/* exp(i p t) on a block, whose sites share their time. */
static VecComplex plane_wave(const Lattice *lattice, size_t block, double momentum)
{
    const size_t t = lattice->first_slice + block / lattice->slice_blocks;
    return complex_splat(cos(momentum * (double)t), sin(momentum * (double)t));
}

/* Where a fermion has the element (i, i) of a spin, counted in complex numbers. */
static size_t diagonal(int nc, int spin, int i)
{
    return ((size_t)spin * nc + i) * nc + i;
}

static void set_source(const Lattice *lattice, const Field *source, double momentum, int a)
{
    SWEEP (block, lattice->blocks) {
        const VecComplex wave = plane_wave(lattice, block, momentum);
        VecComplex *xi = (VecComplex *)field_at(source, block);
        memset(xi, 0, source->width * sizeof(Vec));
        for (int spin = a; spin < SPINS_MAX; spin += HALVES_MAX) {
            for (int i = 0; i < lattice->nc; i++)
                xi[diagonal(lattice->nc, spin, i)] = wave;
        }
    }
}

static void add_overlaps(const Propagator *propagator, const Links *links, double momentum, int a)
{
    const Lattice *lattice = links->lattice;
    const size_t powers = links->ring.terms + 1;
    SWEEP (block, lattice->blocks) {
        const VecComplex wave = plane_wave(lattice, block, -momentum);
        double *overlap = propagator->by_block + block * 2 * powers;
        for (size_t k = 0; k < powers; k++) {
            const VecComplex *psi = (const VecComplex *)field_at(&propagator->psi[k], block);
            VecComplex trace = complex_splat(0, 0);
            for (int spin = a; spin < SPINS_MAX; spin += HALVES_MAX) {
                for (int i = 0; i < lattice->nc; i++)
                    trace = complex_add(trace, psi[diagonal(lattice->nc, spin, i)]);
            }
            trace = complex_mul(wave, trace);
            overlap[2 * k] += lattice_block_sum(lattice, trace.re);
            overlap[2 * k + 1] += lattice_block_sum(lattice, trace.im);
        }
    }
}

void propagator_measure(const Propagator *propagator, const Links *links, size_t j, double *s,
                        double *v)
{
    const Lattice *lattice = links->lattice;
    const Valence *valence = &propagator->valence[j];
    const size_t powers = links->ring.terms + 1;
    memset(propagator->by_block, 0, lattice->blocks * 2 * powers * sizeof(double));
    for (int a = 0; a < SOURCES; a++) {
        set_source(lattice, &propagator->source, valence->momentum, a);
        dirac_invert(valence->dirac, links, &propagator->source, propagator->psi, links->ring.terms,
                     NULL);
        add_overlaps(propagator, links, valence->momentum, a);
    }
    double overlap[2 * (2 * ORDER_MAX + 1)];
    lattice_sum(lattice, overlap, propagator->by_block, 2 * powers);
    const double norm = (double)SPINS_MAX * lattice->nc * (double)lattice_volume(lattice);
    for (size_t k = 0; k < powers; k++) {
        s[k] = overlap[2 * k] / norm;
        v[k] = 0 - overlap[2 * k + 1] / norm;
    }
}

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
    double shift[DIMENSIONS];
    Monomial gamma;
    Field source;
    Solution solution;
    double *by_block; /* Re and Im of the overlap with the source, for each power */
};

static void place(Propagator *propagator, const Lattice *lattice, Arena *arena, int terms)
{
    const size_t width = fermion_width(lattice, FERMIONS_WILSON);
    propagator->source = field_place(lattice, arena, width, FORM_MATRIX, HALO_NONE);
    solution_place(&propagator->solution, lattice, arena, FERMIONS_WILSON, terms);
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

Propagator *propagator_create(const Lattice *lattice, int terms, Representation representation,
                              const Mass *mass, const double *theta, size_t thetas)
{
    for (size_t j = 0; j < thetas; j++)
        refuse_pole(lattice, mass->term[0], theta[j]);
    Propagator *propagator = xcalloc(1, sizeof *propagator);
    propagator->thetas = thetas;
    propagator->valence = xcalloc(thetas, sizeof *propagator->valence);
    Quark quark = {.kind = FERMIONS_WILSON, .representation = representation, .mass = *mass};
    const bool adjoint = representation == REPRESENTATION_ADJOINT;
    const Monomial omega = twist_matrix(lattice->nc, TWIST_XY, adjoint ? 1 : TIME);
    propagator->gamma = monomial_adjoint(&omega);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        propagator->shift[mu] = quark.shift[mu] = 2 * M_PI *
                                                  twist_fine(lattice->twist, mu, adjoint, 0) /
                                                  (lattice->nc * lattice->extent[mu]);
    for (size_t j = 0; j < thetas; j++) {
        quark.theta = theta[j];
        propagator->valence[j] =
            (Valence){theta[j] / lattice->extent[TIME], dirac_create(lattice, &quark)};
    }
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

/* wave[i] is the entry in row i of Gamma exp(i (shift x + momentum t)), on a block. */
static void plane_wave(const Propagator *propagator, const Lattice *lattice, size_t block,
                       double momentum, VecComplex *wave)
{
    VecComplex phase = complex_splat(0, 0);
    for (int lane = 0; lane < LANES; lane++) {
        int x[DIMENSIONS];
        lattice_coordinates(lattice, block, lane, x);
        double angle = momentum * x[TIME];
        for (int mu = 0; mu < TIME; mu++)
            angle += propagator->shift[mu] * x[mu];
        phase.re[lane] = cos(angle);
        phase.im[lane] = sin(angle);
    }
    for (int i = 0; i < lattice->nc; i++)
        wave[i] = complex_mul(phase, complex_of(propagator->gamma.phase[i]));
}

/* Where a fermion has that entry for one spin, counted in complex numbers. */
static size_t entry(const Monomial *gamma, int spin, int i)
{
    return ((size_t)spin * gamma->nc + i) * gamma->nc + gamma->column[i];
}

static void set_source(const Propagator *propagator, const Lattice *lattice, double momentum, int a)
{
    SWEEP (block, lattice->blocks) {
        VecComplex wave[NC_MAX], *xi = (VecComplex *)field_at(&propagator->source, block);
        plane_wave(propagator, lattice, block, momentum, wave);
        memset(xi, 0, propagator->source.width * sizeof(Vec));
        for (int spin = a; spin < SPINS_MAX; spin += HALVES_MAX) {
            for (int i = 0; i < lattice->nc; i++)
                xi[entry(&propagator->gamma, spin, i)] = wave[i];
        }
    }
}

static void add_overlaps(const Propagator *propagator, const Links *links, int a)
{
    const Lattice *lattice = links->lattice;
    const size_t powers = links->ring.terms + 1;
    SWEEP (block, lattice->blocks) {
        const VecComplex *xi = (const VecComplex *)field_at(&propagator->source, block);
        double *overlap = propagator->by_block + block * 2 * powers;
        for (size_t k = 0; k < powers; k++) {
            const VecComplex *psi =
                (const VecComplex *)field_at(&propagator->solution.psi[k], block);
            VecComplex trace = complex_splat(0, 0);
            for (int spin = a; spin < SPINS_MAX; spin += HALVES_MAX) {
                for (int i = 0; i < lattice->nc; i++) {
                    const size_t at = entry(&propagator->gamma, spin, i);
                    trace = complex_madd(trace, complex_conj(xi[at]), psi[at]);
                }
            }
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
        set_source(propagator, lattice, valence->momentum, a);
        dirac_invert(valence->dirac, links, &(Source){propagator->source, NULL},
                     &propagator->solution, 0);
        add_overlaps(propagator, links, a);
    }
    double overlap[2 * (2 * MAX_ORDER + 1)];
    lattice_sum(lattice, overlap, propagator->by_block, 2 * powers);
    const double norm = (double)SPINS_MAX * lattice->nc * (double)lattice_volume(lattice);
    for (size_t k = 0; k < powers; k++) {
        s[k] = overlap[2 * k] / norm;
        v[k] = 0 - overlap[2 * k + 1] / norm;
    }
}

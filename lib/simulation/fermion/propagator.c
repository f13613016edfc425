#include "fermion/propagator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fermion/clover.h"
#include "fermion/wave.h"

/* The spinors with gamma_t = 1 have equal components a and a + HALVES_MAX, for one a < HALVES_MAX.
 */
enum { SOURCES = HALVES_MAX };

/* Each order divides once more by the free operator. Below this, its square leaves no digits. */
static const double NEAR_POLE = 1e-8;

typedef struct {
    Wave wave;
    Dirac *dirac;
} Valence;

struct Propagator {
    size_t thetas;
    Valence *valence;
    Vec *memory;
    Source source;
    Clover clover;
    Solution solution;
    double *by_block; /* Re and Im of the overlap with the source, for each power */
};

static void place(Propagator *propagator, const Lattice *lattice, Arena *arena, const Quark *quark,
                  int terms)
{
    const size_t width = fermion_width(lattice, FERMIONS_WILSON);
    propagator->source.clover = clover_place(&propagator->clover, lattice, arena, quark, terms);
    propagator->source.xi = field_place(lattice, arena, width, FORM_MATRIX, HALO_NONE);
    solution_place(&propagator->solution, lattice, arena, FERMIONS_WILSON, terms);
    propagator->by_block =
        (double *)arena_take(arena, lattice->blocks * 2 * (terms + 1) / LANES + 1);
}

static size_t workspace_size(const Lattice *lattice, const Quark *quark, int terms)
{
    Propagator propagator;
    Arena arena = {0};
    place(&propagator, lattice, &arena, quark, terms);
    return arena.most;
}

size_t propagator_size(const Lattice *lattice, int terms, const Quark *quark, size_t thetas)
{
    return workspace_size(lattice, quark, terms) + thetas * dirac_size(lattice, FERMIONS_WILSON);
}

static void refuse_pole(const Lattice *lattice, double mass, double theta)
{
    const double p[DIMENSIONS] = {[TIME] = remainder(theta, 2 * M_PI) / lattice->extent[TIME]};
    if (fermion_action(FERMIONS_WILSON).free_square(p, mass) < NEAR_POLE)
        cli_fail("theta = %g is at the pole of the free propagator of mass %g; choose a theta away "
                 "from the multiples of 2 pi, or another mass",
                 theta, mass);
}

Propagator *propagator_create(const Lattice *lattice, int terms, Quark quark, const double *theta,
                              size_t thetas)
{
    for (size_t j = 0; j < thetas; j++)
        refuse_pole(lattice, quark.mass.term[0], theta[j]);
    Propagator *propagator = xcalloc(1, sizeof *propagator);
    propagator->thetas = thetas;
    propagator->valence = xcalloc(thetas, sizeof *propagator->valence);
    for (size_t j = 0; j < thetas; j++) {
        quark.theta = theta[j];
        propagator->valence[j].wave = wave_of(lattice, &quark);
        propagator->valence[j].dirac = dirac_create(lattice, &quark);
    }
    propagator->memory = lanes_alloc(workspace_size(lattice, &quark, terms));
    place(propagator, lattice, &(Arena){.base = propagator->memory}, &quark, terms);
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

static void add_overlaps(const Propagator *propagator, const Wave *wave, const Links *links, int a)
{
    const size_t powers = links->ring.terms + 1;
    SWEEP (block, links->lattice->blocks) {
        for (size_t k = 0; k < powers; k++) {
            for (int spin = a; spin < SPINS_MAX; spin += HALVES_MAX)
                wave_add_overlap(wave, links->lattice, &propagator->source.xi,
                                 &propagator->solution.psi[k], block, spin,
                                 propagator->by_block + 2 * (block * powers + k));
        }
    }
}

static void measure_at(const Propagator *propagator, const Links *links, size_t j, double *s,
                       double *v)
{
    const Lattice *lattice = links->lattice;
    const Valence *valence = &propagator->valence[j];
    const size_t powers = links->ring.terms + 1;
    memset(propagator->by_block, 0, lattice->blocks * 2 * powers * sizeof(double));
    for (int a = 0; a < SOURCES; a++) {
        wave_set(&valence->wave, lattice, &propagator->source.xi, 1U << a | 1U << (a + HALVES_MAX));
        dirac_invert(valence->dirac, links, &propagator->source, &propagator->solution, 0);
        add_overlaps(propagator, &valence->wave, links, a);
    }
    double overlap[2 * (2 * MAX_ORDER + 1)];
    lattice_sum(lattice, overlap, propagator->by_block, 2 * powers);
    const double norm = (double)SPINS_MAX * lattice->nc * (double)lattice_volume(lattice);
    for (size_t k = 0; k < powers; k++) {
        s[k] = overlap[2 * k] / norm;
        v[k] = 0 - overlap[2 * k + 1] / norm;
    }
}

void propagator_measure(const Propagator *propagator, const Links *links, double *value)
{
    const size_t powers = links->ring.terms + 1;
    clover_prepare(propagator->source.clover, links);
    for (size_t j = 0; j < propagator->thetas; j++, value += 2 * powers)
        measure_at(propagator, links, j, value, value + powers);
}

#include "langevin/sea.h"

#include <math.h>

#include "lattice/noise.h"
#include "machine/stopwatch.h"

void sea_place_noise(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena)
{
    const bool compensated = settings->drift == DRIFT_COMPENSATED;
    sea->source.xi = field_place(lattice, arena, fermion_width(lattice, settings->fermions),
                                 FORM_MATRIX, compensated ? HALO_LATER : HALO_NONE);
    if (!compensated)
        return;
    noise_place(sea->compensation.left, lattice, arena);
    noise_place(sea->compensation.right_re, lattice, arena);
    noise_place(sea->compensation.right_im, lattice, arena);
}

void sea_place_solution(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena)
{
    /* The drift carries g^2. */
    solution_place(&sea->solution, lattice, arena, settings->fermions, 2 * settings->order - 2);
}

void sea_open(Sea *sea, const Settings *settings, const Lattice *lattice)
{
    sea->dirac = dirac_create(lattice, &(Quark){settings->fermions, settings->representation,
                                                settings->mass, .theta = M_PI});
}

void sea_close(Sea *sea)
{
    dirac_destroy(sea->dirac);
}

/* Smells and tastes: the flavours that one fermion field stands for. */
static int copies(const Settings *settings)
{
    const int smells = settings->representation == REPRESENTATION_ADJOINT ? 1 : settings->nc;
    return smells * fermion_action(settings->fermions).tastes;
}

void sea_solve(Sea *sea, const Settings *settings, const Links *links, uint64_t step, double radius)
{
    const Lattice *lattice = links->lattice;
    const uint64_t seed = settings->seed;
    const Compensation *compensation = sea->source.compensation =
        settings->drift == DRIFT_COMPENSATED ? &sea->compensation : NULL;
    stopwatch_enter(PART_NOISE);
    noise_gaussian(lattice, &sea->source.xi, (NoiseKey){seed, step, NOISE_FERMION}, 0.5);
    if (compensation) {
        const double scale = sqrt(settings->tau) * settings->nf / copies(settings) / 4;
        noise_links(lattice, compensation->left, (NoiseKey){seed, step + 1, NOISE_LINK}, scale);
        noise_links(lattice, compensation->right_re, (NoiseKey){seed, step + 2, NOISE_LINK}, scale);
        noise_links(lattice, compensation->right_im, (NoiseKey){seed, step, NOISE_COMPENSATION},
                    scale);
    }
    dirac_invert(sea->dirac, links, &sea->source, &sea->solution, radius);
}

void sea_drift(const Sea *sea, const Settings *settings, const Links *links, const Field *psi,
               const Field *force)
{
    dirac_drift(sea->dirac, links, &sea->source, psi,
                settings->tau * settings->nf / copies(settings), force);
}

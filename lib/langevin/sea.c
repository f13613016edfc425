#include "langevin/sea.h"

#include <math.h>

#include "lattice/noise.h"
#include "machine/stopwatch.h"

static Quark sea_quark(const Settings *settings)
{
    return (Quark){settings->fermions, settings->representation, settings->mass, .theta = M_PI};
}

void sea_place(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena)
{
    /* The drift carries g^2. */
    const int top = 2 * settings->order - 2;
    const Quark quark = sea_quark(settings);
    const size_t width = fermion_width(lattice, settings->fermions);
    const bool compensated = settings->drift == DRIFT_COMPENSATED;
    sea->xi = field_place(lattice, arena, width, FORM_MATRIX, compensated ? HALO_LATER : HALO_NONE);
    solution_place(&sea->solution, lattice, arena, &quark, top);
    if (!compensated)
        return;
    Compensation *compensation = &sea->compensation;
    noise_place(compensation->left, lattice, arena);
    noise_place(compensation->right_re, lattice, arena);
    noise_place(compensation->right_im, lattice, arena);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        compensation->phi[mu] = halves_place(lattice, arena, settings->fermions, top);
}

void sea_open(Sea *sea, const Settings *settings, const Lattice *lattice)
{
    const Quark quark = sea_quark(settings);
    sea->dirac = dirac_create(lattice, &quark);
}

void sea_close(Sea *sea)
{
    dirac_destroy(sea->dirac);
}

void sea_drift(const Sea *sea, const Settings *settings, const Links *links, uint64_t step,
               const Field *force)
{
    const Lattice *lattice = links->lattice;
    const uint64_t seed = settings->seed;
    const int smells = settings->representation == REPRESENTATION_ADJOINT ? 1 : settings->nc;
    const int copies = smells * fermion_action(settings->fermions).tastes;
    Drift drift = {force, settings->tau * settings->nf / copies, NULL};
    stopwatch_enter(PART_NOISE);
    noise_gaussian(lattice, &sea->xi, (NoiseKey){seed, step, NOISE_FERMION}, 0.5);
    if (settings->drift == DRIFT_COMPENSATED) {
        const Compensation *compensation = drift.compensation = &sea->compensation;
        const double scale = sqrt(settings->tau) * settings->nf / copies / 4;
        noise_links(lattice, compensation->left, (NoiseKey){seed, step + 1, NOISE_LINK}, scale);
        noise_links(lattice, compensation->right_re, (NoiseKey){seed, step + 2, NOISE_LINK}, scale);
        noise_links(lattice, compensation->right_im, (NoiseKey){seed, step, NOISE_COMPENSATION},
                    scale);
    }
    dirac_invert(sea->dirac, links, &sea->xi, &sea->solution, &drift);
}

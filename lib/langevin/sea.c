#include "langevin/sea.h"

#include <math.h>

#include "lattice/noise.h"
#include "machine/stopwatch.h"

/* The drift carries g^2. */
static int top_power(const Settings *settings)
{
    return 2 * settings->order - 2;
}

void sea_place(Sea *sea, const Settings *settings, const Lattice *lattice, Arena *arena)
{
    const size_t width = fermion_width(lattice, settings->fermions);
    const bool compensated = settings->drift == DRIFT_COMPENSATED;
    sea->xi = field_place(lattice, arena, width, FORM_MATRIX, compensated ? HALO_LATER : HALO_NONE);
    for (int n = 0; n <= top_power(settings); n++)
        sea->psi[n] = field_place(lattice, arena, width, FORM_MATRIX, HALO_BOTH);
    if (!compensated)
        return;
    Compensation *compensation = &sea->compensation;
    noise_place(compensation->left, lattice, arena);
    noise_place(compensation->right_re, lattice, arena);
    noise_place(compensation->right_im, lattice, arena);
    const size_t matrices =
        (size_t)fermion_action(settings->fermions).halves * (top_power(settings) + 1);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        compensation->phi[mu] = field_place(
            lattice, arena, matrices * form_size(FORM_MATRIX, lattice->nc), FORM_MATRIX, HALO_NONE);
}

void sea_open(Sea *sea, const Settings *settings, const Lattice *lattice)
{
    sea->dirac = dirac_create(lattice, settings->fermions, &settings->mass, M_PI);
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
    const int copies = settings->nc * fermion_action(settings->fermions).tastes;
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
    dirac_invert(sea->dirac, links, &sea->xi, sea->psi, top_power(settings), &drift);
}

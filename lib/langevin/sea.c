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
    sea->xi = field_place(lattice, arena, width, FORM_MATRIX, HALO_NONE);
    for (int n = 0; n <= top_power(settings); n++)
        sea->psi[n] = field_place(lattice, arena, width, FORM_MATRIX, HALO_BOTH);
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
    const int copies = settings->nc * fermion_action(settings->fermions).tastes;
    const Drift drift = {force, settings->tau * settings->nf / copies};
    stopwatch_enter(PART_NOISE);
    noise_gaussian(links->lattice, &sea->xi, (NoiseKey){settings->seed, step, NOISE_FERMION}, 0.5);
    dirac_invert(sea->dirac, links, &sea->xi, sea->psi, top_power(settings), &drift);
}

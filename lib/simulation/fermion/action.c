#include "fermion/action.h"

#include <assert.h>
#include <math.h>

static double sine_square(const double p[DIMENSIONS])
{
    double sum = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        sum += sin(p[mu]) * sin(p[mu]);
    return sum;
}

static double staggered_square(const double p[DIMENSIONS], double mass)
{
    return mass * mass + sine_square(p);
}

static double wilson_square(const double p[DIMENSIONS], double mass)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        mass += 2 * sin(p[mu] / 2) * sin(p[mu] / 2);
    return mass * mass + sine_square(p);
}

static Action staggered_action(void)
{
    Action action = {
        .spins = 1, .halves = 1, .tastes = 4, .staggered = true, .free_square = staggered_square};
    for (int step = 0; step < STEPS; step++)
        action.hop[step].factor = step < BACKWARD ? 0.5 : -0.5;
    return action;
}

static Action wilson_action(void)
{
    /* The one entry in each of the first two rows of gamma_mu. */
    static const int column[DIMENSIONS][HALVES_MAX] = {{3, 2}, {3, 2}, {2, 3}, {2, 3}};
    const double complex entry[DIMENSIONS][HALVES_MAX] = {{-I, -I}, {-1, 1}, {-I, I}, {1, 1}};
    Action action = {.spins = 4,
                     .halves = 2,
                     .tastes = 1,
                     .diagonal = 4,
                     .contact = 0.25,
                     .free_square = wilson_square};
    for (int step = 0; step < STEPS; step++) {
        Hop *hop = &action.hop[step];
        hop->factor = -0.5;
        for (int a = 0; a < action.halves; a++) {
            hop->partner[a] = column[step % DIMENSIONS][a];
            hop->mix[a] = (step < BACKWARD ? -1 : 1) * entry[step % DIMENSIONS][a];
        }
    }
    return action;
}

Action fermion_action(Fermions kind)
{
    assert(kind != FERMIONS_NONE);
    return kind == FERMIONS_STAGGERED ? staggered_action() : wilson_action();
}

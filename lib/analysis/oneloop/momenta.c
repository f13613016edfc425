#include "oneloop/momenta.h"

#include <math.h>

double box_volume(const TwistedBox *box)
{
    return (double)box->extent[0] * box->extent[1] * box->extent[2] * box->extent[3];
}

void box_site(const TwistedBox *box, size_t site, int x[4])
{
    for (int mu = 3; mu >= 0; site /= (size_t)box->extent[mu--])
        x[mu] = (int)(site % (size_t)box->extent[mu]);
}

void box_momentum(const TwistedBox *box, int perp, const int k[4], int n[4])
{
    const int nc = box->nc;
    for (int mu = 0; mu < 4; mu++)
        n[mu] = nc * k[mu] + twist_fine(box->twist, mu, perp % nc, perp / nc) % nc;
}

double adjoint_weight(int nc, int a, int b)
{
    const int cross = (a % nc * (b / nc) - a / nc * (b % nc)) % nc;
    return 2 - 2 * cos(2 * M_PI * cross / nc);
}

static void set_momentum(const TwistedBox *box, LangevinStep step, Gluon *k, size_t site)
{
    int whole[4], n[4];
    box_site(box, site, whole);
    box_momentum(box, k->perp, whole, n);
    k->hat2 = 0;
    for (int mu = 0; mu < 4; mu++) {
        if (n[mu] != k->n[mu]) {
            const double half = M_PI * n[mu] / (box->nc * box->extent[mu]);
            k->n[mu] = n[mu];
            k->sin_half[mu] = sin(half);
            k->cos_half[mu] = cos(half);
        }
        k->hat[mu] = 2 * k->sin_half[mu];
        k->hat2 += k->hat[mu] * k->hat[mu];
    }
    k->modes = gauge_action_modes(box->action, k->hat);
    const double smeared = stout_factor(box->stout, k->hat2);
    for (int a = 0; a < 3; a++)
        k->variance[a] =
            smeared * step_factor(step, box->nc, k->modes.stiffness[a]) / k->modes.stiffness[a];
}

double gluon_sum(const TwistedBox *box, LangevinStep step,
                 double (*term)(const Gluon *k, const void *context), const void *context)
{
    const size_t volume = (size_t)box_volume(box);
    long double total = 0;
    Gluon k = {.cos_half = {1, 1, 1, 1}};
    for (k.perp = 1; k.perp < box->nc * box->nc; k.perp++) {
        long double sum = 0;
        for (size_t site = 0; site < volume; site++) {
            set_momentum(box, step, &k, site);
            sum += term(&k, context);
        }
        total += sum;
    }
    return (double)(total / volume);
}

double step_factor(LangevinStep step, int nc, double stiffness)
{
    const double x = step.tau * stiffness / (2 * nc);
    switch (step.integrator) {
    case INTEGRATOR_EULER:
        return 1 / (1 - x / 2);
    case INTEGRATOR_RK2:
        return (1 - x / 2) / (1 - x / 2 + x * x / 4);
    default:
        return 1;
    }
}

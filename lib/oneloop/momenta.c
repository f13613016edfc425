#include "oneloop/momenta.h"

#include <math.h>

double box_volume(const TwistedBox *box)
{
    return (double)box->extent[0] * box->extent[1] * box->extent[2] * box->extent[3];
}

int box_fine_extent(const TwistedBox *box, int mu)
{
    const bool twisted = mu < 2 || (mu == 2 && box->twist_z);
    return twisted ? box->nc * box->extent[mu] : box->extent[mu];
}

bool box_has_momentum(const TwistedBox *box, const int n[4])
{
    return !box->twist_z || (n[0] + n[1] - n[2]) % box->nc == 0;
}

bool box_has_gluon(const TwistedBox *box, const int n[4])
{
    return box_has_momentum(box, n) && (n[0] % box->nc != 0 || n[1] % box->nc != 0);
}

static void set_component(const TwistedBox *box, Gluon *k, int mu, int n)
{
    const double half = M_PI * n / box_fine_extent(box, mu);
    k->n[mu] = n;
    k->sin_half[mu] = sin(half);
    k->cos_half[mu] = cos(half);
}

static double hat_squared(const Gluon *k)
{
    double sum = 0;
    for (int mu = 0; mu < 4; mu++)
        sum += 4 * k->sin_half[mu] * k->sin_half[mu];
    return sum;
}

double gluon_sum(const TwistedBox *box, double (*term)(const Gluon *k, const void *context),
                 const void *context)
{
    long double total = 0;
    Gluon k = {0};
    for (int x = 0; x < box_fine_extent(box, 0); x++) {
        set_component(box, &k, 0, x);
        for (int y = 0; y < box_fine_extent(box, 1); y++) {
            set_component(box, &k, 1, y);
            long double plane = 0;
            for (int z = 0; z < box_fine_extent(box, 2); z++) {
                set_component(box, &k, 2, z);
                if (!box_has_gluon(box, k.n))
                    continue;
                for (int t = 0; t < box->extent[3]; t++) {
                    set_component(box, &k, 3, t);
                    k.hat2 = hat_squared(&k);
                    plane += term(&k, context);
                }
            }
            total += plane;
        }
    }
    return (double)(total / box_volume(box));
}

double step_factor(LangevinStep step, int nc, double hat2)
{
    const double x = step.tau * hat2 / (2 * nc);
    return step.rk2 ? (1 - x / 2) / (1 - x / 2 + x * x / 4) : 1 / (1 - x / 2);
}

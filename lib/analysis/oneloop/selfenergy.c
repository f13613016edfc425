#include "oneloop/selfenergy.h"

#include <math.h>

typedef struct {
    int nc;
    LangevinStep step;
    ValenceQuark valence;
    double sin_p[4], cos_p[4];
} Diagram;

static double colour_weight(int nc, bool adjoint, int perp)
{
    return adjoint ? adjoint_weight(nc, 1, perp) : 1;
}

static double self_energy_term(const Gluon *k, const void *context)
{
    const Diagram *d = context;
    const double weight = colour_weight(d->nc, d->valence.adjoint, k->perp);
    if (weight == 0)
        return 0;

    /* The inner fermion is (mass - i gamma.bar) / (mass^2 + bar^2), at momentum p + k. The vertices
     * need s and c, the sine and cosine of p + k/2. */
    double s[4], c[4], bar[4], mass = d->valence.m0, bar2 = 0;
    for (int mu = 0; mu < 4; mu++) {
        s[mu] = d->sin_p[mu] * k->cos_half[mu] + d->cos_p[mu] * k->sin_half[mu];
        c[mu] = d->cos_p[mu] * k->cos_half[mu] - d->sin_p[mu] * k->sin_half[mu];
        bar[mu] = s[mu] * k->cos_half[mu] + c[mu] * k->sin_half[mu];
        mass += 1 - (c[mu] * k->cos_half[mu] - s[mu] * k->sin_half[mu]);
        bar2 += bar[mu] * bar[mu];
    }
    const double denominator = off_pole(mass * mass + bar2);

    /* Both diagrams contracted with delta_mu,nu, and with hat k_mu hat k_nu / hat k^2.
     * For the latter hat k.V = sigma + i gamma.kappa. */
    double trace = 0, tadpole = 0, sigma = 0, kappa2 = 0, kappa_bar = 0;
    for (int mu = 0; mu < 4; mu++) {
        const double hat = 2 * k->sin_half[mu];
        const double sunset = mass * (s[mu] * s[mu] - c[mu] * c[mu]) + 2 * s[mu] * c[mu] * bar[mu];
        trace += d->cos_p[mu] / 2 - sunset / denominator;
        tadpole += hat * hat * d->cos_p[mu] / 2;
        sigma += hat * s[mu];
        kappa2 += hat * c[mu] * hat * c[mu];
        kappa_bar += hat * c[mu] * bar[mu];
    }
    const double sunset = mass * (sigma * sigma - kappa2) + 2 * sigma * kappa_bar;
    const double longitudinal = (tadpole - sunset / denominator) / k->hat2;
    const double transverse = trace - longitudinal;
    const double sum =
        transverse * step_factor(d->step, d->nc, k->hat2) + d->valence.xi * longitudinal;
    return weight * sum / k->hat2;
}

double oneloop_gamma1(const TwistedBox *box, LangevinStep step, ValenceQuark valence)
{
    const double p = valence.theta / box->extent[3];
    const Diagram diagram = {.nc = box->nc,
                             .step = step,
                             .valence = valence,
                             .sin_p = {0, 0, 0, sin(p)},
                             .cos_p = {1, 1, 1, cos(p)}};
    return gluon_sum(box, self_energy_term, &diagram);
}

/* The energy of a free massless Wilson fermion with the spatial momentum n. */
static double fermion_energy(const TwistedBox *box, const int n[4])
{
    double wilson = 0, bar2 = 0;
    for (int mu = 0; mu < 3; mu++) {
        const double k = 2 * M_PI * n[mu] / (box->nc * box->extent[mu]);
        wilson += 1 - cos(k);
        bar2 += sin(k) * sin(k);
    }
    return acosh(1 + (wilson * wilson + bar2) / (2 * (1 + wilson)));
}

double oneloop_theta_radius(const TwistedBox *box, bool adjoint)
{
    double least = INFINITY;
    for (int perp = 1; perp < box->nc * box->nc; perp++) {
        int n[4];
        box_momentum(box, perp, (int[4]){0}, n);
        for (int mu = 0; mu < 3; mu++)
            n[mu] -= 2 * n[mu] > box->nc ? box->nc : 0;
        if (colour_weight(box->nc, adjoint, perp) > 0)
            least = fmin(least, fermion_energy(box, n));
    }
    return least * box->extent[3];
}

#include "oneloop/selfenergy.h"

#include <math.h>

typedef struct {
    int nc;
    ValenceQuark valence;
    double sin_p[4], cos_p[4];
    BilinearFactor factor;
} Diagram;

static double colour_weight(int nc, bool adjoint, int perp)
{
    return adjoint ? adjoint_weight(nc, 1, perp) : 1;
}

/* The inner fermion is (mass - i gamma.bar) / denominator, at momentum p + k. The vertices need s
 * and c, the sine and cosine of p + k/2. */
typedef struct {
    double s[4], c[4], bar[4], mass, denominator;
} Inner;

static double dot(const double a[4], const double b[4])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* Both diagrams, for a gluon that is polarised along e. Its vertices are
 * sigma + i gamma.kappa +- c_sw/4 [gamma.sine, gamma.b]. */
static double polarised(const Diagram *d, const Gluon *k, const Inner *q, const double e[4])
{
    double kappa[4], sine[4], b[4], tadpole = 0;
    for (int mu = 0; mu < 4; mu++) {
        kappa[mu] = e[mu] * q->c[mu];
        sine[mu] = k->hat[mu] * k->cos_half[mu];
        b[mu] = e[mu] * k->cos_half[mu];
        tadpole += e[mu] * e[mu] * d->cos_p[mu] / 2;
    }
    const double sigma = dot(e, q->s), csw = d->valence.csw;
    double sunset = q->mass * (sigma * sigma - dot(kappa, kappa)) + 2 * sigma * dot(kappa, q->bar);
    if (csw != 0)
        sunset += csw * (dot(kappa, b) * dot(q->bar, sine) - dot(kappa, sine) * dot(q->bar, b)) +
                  csw * csw / 4 * q->mass * (dot(sine, sine) * dot(b, b) - pow(dot(sine, b), 2));
    return tadpole - sunset / q->denominator;
}

static Inner inner_fermion(const Diagram *d, const Gluon *k)
{
    Inner q = {.mass = d->valence.m0};
    for (int mu = 0; mu < 4; mu++) {
        q.s[mu] = d->sin_p[mu] * k->cos_half[mu] + d->cos_p[mu] * k->sin_half[mu];
        q.c[mu] = d->cos_p[mu] * k->cos_half[mu] - d->sin_p[mu] * k->sin_half[mu];
        q.bar[mu] = q.s[mu] * k->cos_half[mu] + q.c[mu] * k->sin_half[mu];
        q.mass += 1 - (q.c[mu] * k->cos_half[mu] - q.s[mu] * k->sin_half[mu]);
    }
    q.denominator = off_pole(q.mass * q.mass + dot(q.bar, q.bar));
    return q;
}

static double self_energy_term(const Gluon *k, const void *context)
{
    const Diagram *d = context;
    const double weight = colour_weight(d->nc, d->valence.adjoint, k->perp);
    if (weight == 0)
        return 0;

    const Inner q = inner_fermion(d, k);
    const double xi = d->valence.xi;
    double sum = xi == 0 ? 0 : xi * polarised(d, k, &q, k->hat) / (k->hat2 * k->hat2);
    for (int a = 0; a < 3; a++)
        sum += k->variance[a] * polarised(d, k, &q, k->modes.vector[a]);
    return weight * sum;
}

double oneloop_gamma1(const TwistedBox *box, LangevinStep step, ValenceQuark valence)
{
    const double p = valence.theta / box->extent[3];
    const Diagram diagram = {
        .nc = box->nc, .valence = valence, .sin_p = {0, 0, 0, sin(p)}, .cos_p = {1, 1, 1, cos(p)}};
    return gluon_sum(box, step, self_energy_term, &diagram);
}

/* At p = 0 a transverse gluon has sigma = 0, and R = scalar + i gamma.vector + plane/2
 * [gamma.bar, gamma.kappa]. In <Gamma> the square of each component counts with a sign: minus if
 * it anticommutes with Gamma, and minus again for the vector. */
static double polarised_bilinear(const Diagram *d, const Inner *q, const double e[4])
{
    double kappa[4], vector[4], sum = 0;
    for (int mu = 0; mu < 4; mu++)
        kappa[mu] = e[mu] * q->c[mu];
    const double half = d->valence.csw / 2, bar2 = dot(q->bar, q->bar), mixed = dot(q->bar, kappa);
    for (int mu = 0; mu < 4; mu++)
        vector[mu] =
            ((q->mass - half * bar2) * kappa[mu] + half * mixed * q->bar[mu]) / q->denominator;
    const double vector2 = dot(vector, vector);
    if (d->factor == FACTOR_P_OVER_S)
        return -2 * vector2;

    const double scalar = mixed / q->denominator, plane = (1 + half * q->mass) / q->denominator;
    const double kappa2 = dot(kappa, kappa), area2 = bar2 * kappa2 - mixed * mixed;
    const double along_bar = dot(vector, q->bar), along_kappa = dot(vector, kappa);
    for (int mu = 0; mu < 4; mu++) {
        const double bar = q->bar[mu], own = kappa[mu], cosine = 1 - 2 * q->s[mu] * q->s[mu];
        const double row2 = bar * bar * kappa2 - 2 * bar * own * mixed + own * own * bar2;
        const double even = scalar * scalar + plane * plane * (area2 - 2 * row2);
        const double odd = vector2 - 2 * vector[mu] * vector[mu];
        /* The derivatives by p_mu of the tadpole, the vertices and the inner fermion. */
        sum -= e[mu] * e[mu] / 2 + 2 * (own * vector[mu] - e[mu] * q->s[mu] * scalar);
        sum += 2 * bar * (scalar * vector[mu] + plane * (along_bar * own - along_kappa * bar));
        sum += cosine * (even + odd);
        sum -= d->factor == FACTOR_V ? even + odd : even - odd;
    }
    return sum / 4;
}

static double bilinear_term(const Gluon *k, const void *context)
{
    const Diagram *d = context;
    const Inner q = inner_fermion(d, k);
    double sum = 0;
    for (int a = 0; a < 3; a++)
        sum += k->variance[a] * polarised_bilinear(d, &q, k->modes.vector[a]);
    return colour_weight(d->nc, d->valence.adjoint, k->perp) * sum;
}

double oneloop_bilinear(const TwistedBox *box, LangevinStep step, bool adjoint, double csw,
                        BilinearFactor factor)
{
    const Diagram diagram = {.nc = box->nc,
                             .valence = {.adjoint = adjoint, .csw = csw},
                             .cos_p = {1, 1, 1, 1},
                             .factor = factor};
    return gluon_sum(box, step, bilinear_term, &diagram);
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

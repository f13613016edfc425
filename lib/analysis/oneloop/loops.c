#include "oneloop/loops.h"

#include <math.h>

typedef struct {
    const TwistedBox *box;
    int r, t;
    double flow_time;
    bool clover;
} LoopSum;

/* The squared form factor K_n of a straight line of n links along mu. */
static double line_squared(const LoopSum *loop, const Gluon *k, int mu, int n)
{
    if (n == 1 || k->n[mu] == 0)
        return (double)n * n;
    const double half = M_PI * k->n[mu] / (loop->box->nc * loop->box->extent[mu]);
    const double line = sin(n * half) / k->sin_half[mu];
    return line * line;
}

/* The variance of hat_mu A_nu - hat_nu A_mu. */
static double flux(const Gluon *k, int mu, int nu)
{
    double sum = 0;
    for (int a = 0; a < 3; a++) {
        const double curl =
            k->hat[mu] * k->modes.vector[a][nu] - k->hat[nu] * k->modes.vector[a][mu];
        sum += k->variance[a] * curl * curl;
    }
    return sum;
}

static double loop_term(const Gluon *k, const void *context)
{
    const LoopSum *loop = context;
    double along_r[4], along_t[4];
    for (int mu = 0; mu < 4; mu++) {
        along_r[mu] = line_squared(loop, k, mu, loop->r);
        along_t[mu] = line_squared(loop, k, mu, loop->t);
    }
    double sum = 0;
    for (int mu = 0; mu < 4; mu++)
        for (int nu = 0; nu < mu; nu++)
            sum += flux(k, mu, nu) * (along_r[mu] * along_t[nu] + along_r[nu] * along_t[mu]);
    return sum;
}

double oneloop_wilson_loop(const TwistedBox *box, LangevinStep step, int r, int t)
{
    const LoopSum loop = {box, .r = r, .t = t};
    return gluon_sum(box, step, loop_term, &loop) / (2 * 12);
}

static double polyakov_term(const Gluon *k, const void *context)
{
    (void)context;
    double sum = 0;
    for (int a = 0; k->n[3] == 0 && a < 3; a++)
        sum += k->variance[a] * k->modes.vector[a][3] * k->modes.vector[a][3];
    return sum;
}

double casimir_ratio(int nc, bool adjoint)
{
    const double nc2 = (double)nc * nc;
    return adjoint ? 2 * nc2 / (nc2 - 1) : 1;
}

double oneloop_polyakov(const TwistedBox *box, LangevinStep step, bool adjoint)
{
    const double casimir = casimir_ratio(box->nc, adjoint);
    return casimir * pow(box->extent[3], 2) / 2 * gluon_sum(box, step, polyakov_term, NULL);
}

static double energy_term(const Gluon *k, const void *context)
{
    const LoopSum *loop = context;
    double sum = 0;
    for (int mu = 0; mu < 4; mu++)
        for (int nu = 0; nu < mu; nu++) {
            const double leaves = loop->clover ? k->cos_half[mu] * k->cos_half[nu] : 1;
            sum += flux(k, mu, nu) * leaves * leaves;
        }
    return sum * exp(-2 * loop->flow_time * k->hat2);
}

double oneloop_energy(const TwistedBox *box, LangevinStep step, double flow_time, bool clover)
{
    const LoopSum loop = {box, .flow_time = flow_time, .clover = clover};
    return box->nc * gluon_sum(box, step, energy_term, &loop);
}

double oneloop_p1_gluon(int nc)
{
    const double nc2 = (double)nc * nc;
    return 4 * nc2 * (nc2 - 1) * (0.0051069297 - 1 / (128 * nc2));
}

double oneloop_p2_gluon(int nc)
{
    const double nc2 = (double)nc * nc;
    return 8 * (nc2 - 1) * (0.0023152583 + nc2 * (-0.002265487 + nc2 * 0.000794223));
}

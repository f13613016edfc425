#include "oneloop/loops.h"

#include <math.h>

typedef struct {
    const TwistedBox *box;
    LangevinStep step;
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

static double loop_term(const Gluon *k, const void *context)
{
    const LoopSum *loop = context;
    double along_r[4], along_t[4], hat2[4];
    for (int mu = 0; mu < 4; mu++) {
        along_r[mu] = line_squared(loop, k, mu, loop->r);
        along_t[mu] = line_squared(loop, k, mu, loop->t);
        hat2[mu] = 4 * k->sin_half[mu] * k->sin_half[mu];
    }
    double sum = 0;
    for (int mu = 0; mu < 4; mu++)
        for (int nu = 0; nu < 4; nu++)
            if (mu != nu)
                sum += (hat2[mu] + hat2[nu]) * along_r[mu] * along_t[nu];
    return sum / k->hat2 * step_factor(loop->step, loop->box->nc, k->hat2);
}

double oneloop_wilson_loop(const TwistedBox *box, LangevinStep step, int r, int t)
{
    const LoopSum loop = {box, step, .r = r, .t = t};
    return gluon_sum(box, loop_term, &loop) / (2 * 12);
}

static double polyakov_term(const Gluon *k, const void *context)
{
    const LoopSum *loop = context;
    return k->n[3] == 0 ? step_factor(loop->step, loop->box->nc, k->hat2) / k->hat2 : 0;
}

double oneloop_polyakov(const TwistedBox *box, LangevinStep step, bool adjoint)
{
    const double nc2 = (double)box->nc * box->nc, casimir = adjoint ? 2 * nc2 / (nc2 - 1) : 1;
    const LoopSum loop = {.box = box, .step = step};
    return casimir * pow(box->extent[3], 2) / 2 * gluon_sum(box, polyakov_term, &loop);
}

static double energy_term(const Gluon *k, const void *context)
{
    const LoopSum *loop = context;
    double sum = 0;
    for (int mu = 0; mu < 4; mu++)
        for (int nu = 0; nu < mu; nu++) {
            const double leaves = loop->clover ? k->cos_half[mu] * k->cos_half[nu] : 1;
            sum += 4 * (pow(k->sin_half[mu], 2) + pow(k->sin_half[nu], 2)) * leaves * leaves;
        }
    return sum / k->hat2 * step_factor(loop->step, loop->box->nc, k->hat2) *
           exp(-2 * loop->flow_time * k->hat2);
}

double oneloop_energy(const TwistedBox *box, LangevinStep step, double flow_time, bool clover)
{
    const LoopSum loop = {box, step, .flow_time = flow_time, .clover = clover};
    return box->nc * gluon_sum(box, energy_term, &loop);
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

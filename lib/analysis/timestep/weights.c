#include "timestep/weights.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

/* These inflate the error of a run, which then says nothing about the others. */
enum { UNSOUND = FLAG_DRIFT | FLAG_REPLICAS };
static const double fewest_dof = 10; /* behind an error whose square is good to a half */

typedef struct {
    double row_variance, memory; /* V and S */
    bool spiky;
} Pool;

/* Each run counts by its Langevin time. */
static Pool pool_of(const Average *average, const double *tau, size_t taus, size_t a)
{
    Pool pool = {0};
    double total = 0;
    for (size_t t = 0; t < taus; t++) {
        const Mean *mean = &average[t].mean[a];
        if (mean->rows < 2 || mean->doubts & UNSOUND)
            continue;
        const double time = mean->duration * tau[t];
        const double excess = mean->error * mean->error - mean->row_variance / mean->rows;
        pool.row_variance += time * mean->row_variance;
        pool.memory += time * time * fmax(excess, 0);
        pool.spiky = pool.spiky || mean->doubts & FLAG_SPIKES;
        total += time;
    }
    return total > 0 ? (Pool){pool.row_variance / total, pool.memory / total, pool.spiky} : pool;
}

/* Sets the weighing error, and returns the error that the mean should have. */
static double settle(Mean *mean, const Pool *pool, double tau)
{
    mean->weighing = mean->error;
    if (mean->rows < 2 || pool->row_variance == 0)
        return mean->error;
    const double predicted =
        sqrt(fmin(pool->row_variance,
                  pool->row_variance / mean->rows + pool->memory / (mean->duration * tau)));
    const double larger = fmax(mean->error, predicted);
    const bool brief = pool->row_variance < FEWEST_SAMPLES * larger * larger;
    if (!brief && !pool->spiky && mean->dof >= fewest_dof)
        return mean->error;
    /* Twice the prediction is no accident: such a run may still be near its cold start. */
    const bool odd = mean->doubts & UNSOUND || (!pool->spiky && mean->error > 2 * predicted);
    mean->weighing = odd ? larger : predicted;
    if (!brief || predicted <= mean->error)
        return mean->error;
    mean->doubts |= FLAG_SHORT;
    mean->neff = fmin(mean->neff, pool->row_variance / (predicted * predicted));
    return predicted;
}

static bool is_everywhere(const Average *average, size_t taus, size_t a)
{
    bool everywhere = true;
    for (size_t t = 0; t < taus; t++)
        everywhere = everywhere && average[t].mean[a].rows >= 2 && average[t].mean[a].error > 0;
    return everywhere;
}

/* Geometric means over the chosen columns take the place of each one's own factors. */
static void share(Average *average, const bool *chosen, double *error)
{
    double raised = 0, scale = 0, count = 0;
    for (size_t a = 0; a < average->columns; a++) {
        const Mean *mean = &average->mean[a];
        if (!chosen[a])
            continue;
        raised += log(error[a] / mean->error);
        scale += log(mean->weighing * sqrt(mean->rows));
        count++;
    }
    for (size_t a = 0; a < average->columns && count > 0; a++) {
        Mean *mean = &average->mean[a];
        if (mean->rows < 2 || mean->error == 0)
            continue;
        error[a] = mean->error * exp(raised / count);
        mean->weighing = exp(scale / count) / sqrt(mean->rows);
    }
}

/* Keeps the correlations. */
static void set_error(Average *average, size_t a, double error)
{
    const size_t n = average->columns;
    Mean *mean = &average->mean[a];
    if (error == mean->error)
        return;
    const double factor = mean->error > 0 ? error / mean->error : 0;
    double *const matrices[] = {average->covariance, average->process};
    for (size_t k = 0; k < 2 && matrices[k]; k++) {
        for (size_t b = 0; b < n; b++)
            matrices[k][b * n + a] = matrices[k][a * n + b] *= factor;
        matrices[k][a * n + a] = error * error * (k == 0 ? 1 : mean->rows);
    }
    mean->error = error;
}

void weights_settle(Average *average, const double *tau, size_t taus, bool together)
{
    const size_t n = average->columns;
    double *error = xcalloc(taus * n, sizeof *error);
    bool *everywhere = xcalloc(n, sizeof *everywhere);
    for (size_t a = 0; a < n; a++) {
        const Pool pool = pool_of(average, tau, taus, a);
        everywhere[a] = is_everywhere(average, taus, a);
        for (size_t t = 0; t < taus; t++)
            error[t * n + a] = settle(&average[t].mean[a], &pool, tau[t]);
    }
    for (size_t t = 0; t < taus; t++) {
        if (together)
            share(&average[t], everywhere, error + t * n);
        for (size_t a = 0; a < n; a++)
            set_error(&average[t], a, error[t * n + a]);
    }
    free(everywhere);
    free(error);
}

void weights_follow(Average *twin, const Average *root)
{
    double ratio = 0, count = 0;
    for (size_t a = 0; a < twin->columns; a++)
        if (twin->mean[a].error > 0 && root->mean[a].error > 0) {
            ratio += log(twin->mean[a].error / root->mean[a].error);
            count++;
        }
    for (size_t a = 0; a < twin->columns && count > 0; a++)
        twin->mean[a].weighing = root->mean[a].weighing * exp(ratio / count);
}

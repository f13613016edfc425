#include "history/average.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fit/robust.h"
#include "history/crosscorr.h"

static const double fewest_times = 8;   /* tau_int in the longest chain, to see it settle */
static const double largest_spike = 12; /* in robust widths */
static const double false_alarm = 1e-3; /* of the tests for drift and between replicas */

/* Sets the cut, the length and the spike of column a, and returns the variance of its rows. */
static double inspect_rows(Mean *mean, const Ensemble *ensemble, const Cut *cuts, size_t a)
{
    double *x = xcalloc((size_t)mean->rows, sizeof *x);
    size_t n = 0, unsettled = 0;
    double aged = 0;
    for (size_t c = 0; c < ensemble->chains; c++) {
        const ReplicaChain *chain = &ensemble->chain[c];
        const Cut *cut = &cuts[c * ensemble->columns + a];
        const size_t kept = chain_gather(chain, a, cut->first, x + n);
        if (kept == 0)
            continue;
        n += kept;
        size_t first = cut->first, last = chain->rows - 1;
        while (isnan(chain->value[a][first]))
            first++;
        while (isnan(chain->value[a][last]))
            last--;
        const double length = (double)(chain->step[last] - chain->step[first] + 1);
        aged += cut->aged ? length : 0;
        mean->longest = fmax(mean->longest, length);
        mean->length = fmax(mean->longest, aged);
        mean->cut = fmax(mean->cut, (double)cut->steps);
        mean->needed = fmax(mean->needed, cut->needed);
        unsettled += cut->unsettled ? kept : 0;
    }
    if (10 * unsettled > n) /* among many short replicas, one always looks unsettled */
        mean->doubts |= FLAG_DRIFT;
    const Robust bulk = robust_of(x, n);
    double lowest = 0, highest = 0, squares = 0;
    gsl_stats_minmax(&lowest, &highest, x, 1, n);
    if (bulk.width > 0)
        mean->spike = fmax(highest - bulk.median, bulk.median - lowest) / bulk.width;
    for (size_t i = 0; i < n; i++)
        squares += (x[i] - mean->value) * (x[i] - mean->value);
    free(x);
    return squares / (double)(n - 1);
}

/* A level for each chain and a common slope, fitted to the cells of one column. */
typedef struct {
    size_t chains; /* that have rows */
    double along;  /* the sum of squares that the slope explains */
} Trend;

static Trend remove_trend(const Timeline *time, const double *deviation, const double *count,
                          double *residual)
{
    const size_t size = time->start[time->chains];
    double *t = xcalloc(size, sizeof *t), moment = 0, norm = 0;
    Trend trend = {0};
    for (size_t c = 0; c < time->chains; c++) {
        double rows = 0, sum = 0, centre = 0;
        for (size_t k = time->start[c]; k < time->start[c + 1]; k++) {
            rows += count[k];
            sum += deviation[k];
            centre += count[k] * (double)k;
        }
        if (rows == 0)
            continue;
        trend.chains++;
        for (size_t k = time->start[c]; k < time->start[c + 1]; k++) {
            t[k] = (double)k - centre / rows;
            residual[k] = deviation[k] - count[k] * sum / rows;
            moment += t[k] * residual[k];
            norm += count[k] * t[k] * t[k];
        }
    }
    const double slope = norm > 0 ? moment / norm : 0;
    trend.along = slope * moment;
    for (size_t k = 0; k < size; k++)
        residual[k] -= count[k] * slope * t[k];
    free(t);
    return trend;
}

/* Whether a sum of squares with `terms` degrees of freedom exceeds what the noise explains. */
static bool is_significant(double squares, double terms, double noise, double noise_dof,
                           double level)
{
    return noise > 0 ? gsl_cdf_fdist_Q(squares / terms / noise, terms, noise_dof) < level
                     : squares > 0;
}

/* Compares the levels of the chains with `noise`, which is the weight times the variance of a mean.
 * A chain hides the modes that are not much shorter than itself from that noise, though they move
 * its level. So an offset counts for less as the chain gets short against the memory, in cells. */
static void compare_replicas(Mean *mean, const Cells *cells, size_t a, double chains, double noise,
                             double dof, double memory)
{
    double between = 0, discounted = 0, largest = 0, spread = 0;
    for (size_t c = 0; c < cells->time.chains; c++) {
        double weight = 0, sum = 0, length = 0;
        for (size_t k = cells->time.start[c]; k < cells->time.start[c + 1]; k++) {
            weight += cells->count[a * cells->size + k];
            sum += cells->deviation[a * cells->size + k];
            length += cells->count[a * cells->size + k] > 0;
        }
        if (length == 0)
            continue;
        between += sum * sum / weight;
        discounted += sum * sum / weight / pow(1 + 5 * memory / length, 2);
        largest = fmax(largest, sum * sum / weight / (1 - weight / cells->weight[a]));
        spread += sum * sum;
    }
    mean->scatter = sqrt(spread * chains / (chains - 1)) / cells->weight[a];
    mean->between = between / cells->weight[a];
    mean->replicas = chains;
    if (!is_significant(between, chains - 1, noise, dof, false_alarm))
        return;
    mean->error = fmax(mean->error, mean->scatter);
    /* However short the chains are, one of them can stand out from the others. */
    const bool odd_one =
        chains > 2 && is_significant(largest, 1, (between - largest) / (chains - 2), chains - 2,
                                     false_alarm / chains);
    if (odd_one || is_significant(discounted, chains - 1, noise, dof, false_alarm))
        mean->doubts |= FLAG_REPLICAS;
}

/* A drift or an offset would pass for a long autocorrelation and so excuse itself. The noise is
 * therefore measured after both have been taken out. */
static void test_stationarity(Mean *mean, const Cells *cells, size_t a)
{
    const double *count = cells->count + a * cells->size;
    double *residual = xcalloc(cells->size, sizeof *residual);
    const Trend trend =
        remove_trend(&cells->time, cells->deviation + a * cells->size, count, residual);
    const Autocorr rest = autocorr_estimate(&cells->time, residual, count, trend.chains + 1);
    free(residual);
    const double noise = rest.variance * cells->weight[a], chains = (double)trend.chains;
    /* The F distribution has long reached its limit there, and GSL's fails far beyond. */
    const double dof = fmin(rest.dof, 1e4);
    if (mean->rows < chains + 2)
        return;
    if (is_significant(trend.along, 1, noise, dof, false_alarm))
        mean->doubts |= FLAG_DRIFT;
    if (chains > 1)
        compare_replicas(mean, cells, a, chains, noise, dof,
                         fmax(cells->time.slowest, (double)rest.window));
}

/* N Var(mean) / (2 Var(row)) = 1/2 + f sum_t rho(t), where a fraction f of a row's neighbours
 * was measured. Dividing f out gives the time of the process, whatever rows are missing. */
static double integrated_time(const Cells *cells, size_t a, double variance_ratio)
{
    enum { NEAR = 2 }; /* cells */
    const double *count = cells->count + a * cells->size, stride = (double)cells->stride;
    double *running = running_sums(&cells->time, count);
    const double neighbours = window_sum(&cells->time, count, running, NEAR) / cells->weight[a] - 1;
    free(running);
    const double slots = (2 * NEAR + 1) * (double)cells->width / stride - 1;
    const double excess = variance_ratio * cells->weight[a] / 2 - 0.5;
    if (excess <= 0 || neighbours < 0.5)
        return stride / 2;
    return stride * (0.5 + excess / fmin(1, neighbours / slots));
}

/* Returns the window, in cells. */
static size_t average_column(Mean *mean, const Ensemble *ensemble, const Cut *cuts,
                             const Cells *cells, size_t a)
{
    *mean = (Mean){.value = cells->mean[a], .rows = cells->rows[a]};
    if (mean->rows < 2)
        return 0;
    const double row_variance = inspect_rows(mean, ensemble, cuts, a);
    if (!isfinite(row_variance * mean->rows * mean->rows)) {
        mean->error = INFINITY;
        return 0;
    }
    mean->row_variance = row_variance;
    mean->duration = cells->weight[a] * (double)cells->stride;
    const Autocorr sum = autocorr_estimate(&cells->time, cells->deviation + a * cells->size,
                                           cells->count + a * cells->size, 1);
    mean->error = sqrt(sum.variance);
    mean->dof = sum.dof;
    mean->window = (double)sum.window * (double)cells->width;
    mean->tauint = (double)cells->stride / 2;
    mean->neff = mean->rows;
    if (sum.variance > 0) {
        test_stationarity(mean, cells, a);
        mean->tauint = integrated_time(cells, a, sum.variance / row_variance);
        mean->tauint_error = mean->tauint * sqrt(2 / sum.dof);
        mean->neff = fmin(mean->rows, row_variance / (mean->error * mean->error));
    }
    if (!sum.closed || mean->neff < FEWEST_SAMPLES || mean->longest < fewest_times * mean->tauint)
        mean->doubts |= FLAG_SHORT;
    if (mean->spike > largest_spike)
        mean->doubts |= FLAG_SPIKES;
    return sum.window;
}

/* Errors from windows of their own differ by their noise, which would be left over in a difference
 * of two close columns. So all take one triangular window, three times as wide as any. Where the
 * run is too short for that, one factor makes up for what the window misses. */
static void take_joint(Average *average, const Cells *cells, size_t widest)
{
    const size_t n = average->columns;
    double rows = INFINITY, raised = 0, count = 0;
    for (size_t a = 0; a < n; a++)
        if (average->mean[a].rows >= 2)
            rows = fmin(rows, average->mean[a].duration / (double)cells->width);
    const size_t reach = (size_t)fmin(1.5 * (double)widest, rows / 16);
    const bool narrow = 24 * (double)widest > rows;
    double *error = xcalloc(n, sizeof *error);
    crosscorr_triangular(cells, reach, average->covariance, error);
    for (size_t a = 0; a < n; a++)
        if (average->mean[a].error > 0 && isfinite(average->mean[a].error) && error[a] > 0) {
            raised += log(average->mean[a].error / error[a]);
            count++;
        }
    const double factor = narrow && raised > 0 ? exp(raised / count) : 1;
    for (size_t a = 0; a < n; a++) {
        Mean *mean = &average->mean[a];
        if (mean->error == 0 || !isfinite(mean->error) || error[a] == 0)
            continue;
        mean->error = fmax(factor * error[a], mean->doubts & FLAG_REPLICAS ? mean->error : 0);
        mean->dof = 1.5 * rows / (2 * (double)reach + 1);
    }
    free(error);
}

static void take_covariance(Average *average, const Cells *cells, const size_t *window,
                            CovarianceKind kind)
{
    const size_t n = average->columns;
    average->covariance = xcalloc(n * n, sizeof *average->covariance);
    size_t widest = 0;
    for (size_t a = 0; a < n; a++)
        widest = window[a] > widest ? window[a] : widest;
    if (kind == COVARIANCE_JOINT) {
        take_joint(average, cells, widest);
    } else if (kind == COVARIANCE_PSD) {
        crosscorr_triangular(cells, widest / 2, average->covariance, NULL);
    } else {
        average->process = xcalloc(n * n, sizeof *average->process);
        crosscorr_pairwise(cells, window, average->process, average->covariance);
    }
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b < n; b++) {
            const Mean *x = &average->mean[a], *y = &average->mean[b];
            average->covariance[a * n + b] *= x->error * y->error;
            if (average->process)
                average->process[a * n + b] *= x->error * y->error * sqrt(x->rows * y->rows);
        }
}

void average_ensemble(Average *average, const Ensemble *ensemble, const Cut *cuts, Pooling pooling,
                      CovarianceKind kind)
{
    const size_t n = ensemble->columns;
    *average = (Average){.columns = n, .mean = xcalloc(n, sizeof *average->mean)};
    Cells cells;
    cells_fill(&cells, ensemble, cuts, pooling);
    size_t *window = xcalloc(n, sizeof *window);
    for (size_t a = 0; a < n; a++)
        window[a] = average_column(&average->mean[a], ensemble, cuts, &cells, a);
    if (kind != COVARIANCE_NONE)
        take_covariance(average, &cells, window, kind);
    free(window);
    cells_free(&cells);
}

void average_free(Average *average)
{
    free(average->mean);
    free(average->covariance);
    free(average->process);
}

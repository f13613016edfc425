#include "stats/average.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "stats/cells.h"
#include "stats/crosscorr.h"
#include "stats/robust.h"

static const double fewest_samples = 50; /* independent ones, for an error good to a quarter */
static const double largest_spike = 12;  /* in robust widths */
static const double false_alarm = 1e-3;  /* of the tests for drift and between replicas */

/* Sets the cut, the length and the spike of column a, and returns the variance of its rows. */
static double inspect_rows(Mean *mean, const Ensemble *ensemble, const Cut *cuts, size_t a)
{
    double *x = xcalloc((size_t)mean->rows, sizeof *x);
    size_t n = 0, unsettled = 0;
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
        mean->length = fmax(mean->length, (double)(chain->step[last] - chain->step[first] + 1));
        mean->cut = fmax(mean->cut, (double)cut->steps);
        unsettled += cut->unsettled ? kept : 0;
    }
    if (10 * unsettled > n) /* among many short replicas, one always looks unsettled */
        mean->doubts |= DOUBT_DRIFT;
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
    size_t chains;  /* that have rows */
    double between; /* the sum of squares that the levels explain */
    double along;   /* and the slope */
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
        trend.between += sum * sum / rows;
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
static bool is_significant(double squares, double terms, double noise, double noise_dof)
{
    return noise > 0 ? gsl_cdf_fdist_Q(squares / terms / noise, terms, noise_dof) < false_alarm
                     : squares > 0;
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
    const double noise = rest.variance * mean->rows, others = (double)trend.chains - 1;
    /* The F distribution has long reached its limit there, and GSL's fails far beyond. */
    const double dof = fmin(rest.dof, 1e4);
    if (mean->rows < others + 3)
        return;
    if (is_significant(trend.along, 1, noise, dof))
        mean->doubts |= DOUBT_DRIFT;
    if (others > 0 && is_significant(trend.between, others, noise, dof)) {
        mean->doubts |= DOUBT_REPLICAS;
        mean->error = fmax(mean->error, sqrt(trend.between / others / mean->rows));
    }
}

/* N Var(mean) / (2 Var(row)) = 1/2 + f sum_t rho(t), where a fraction f of a row's neighbours
 * was measured. Dividing f out gives the time of the process, whatever rows are missing. */
static double integrated_time(const Cells *cells, const Autocorr *sum, double rows,
                              double row_variance)
{
    const double stride = (double)cells->stride;
    const double slots = (double)(2 * sum->window + 1) * (double)cells->width / stride - 1;
    const double neighbours = sum->pairs / rows - 1;
    const double excess = sum->variance * rows / (2 * row_variance) - 0.5;
    if (excess <= 0 || slots < 1 || neighbours < 0.5)
        return stride / 2;
    /* The ends of a chain take neighbours away too, but next to none of the sum. */
    const double present = fmin(1, neighbours / slots / (1 - 0.25 / sum->dof));
    return stride * (0.5 + excess / present);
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
    const Autocorr sum = autocorr_estimate(&cells->time, cells->deviation + a * cells->size,
                                           cells->count + a * cells->size, 1);
    mean->error = sqrt(sum.variance);
    mean->dof = sum.dof;
    mean->window = (double)sum.window * (double)cells->width;
    mean->tauint = (double)cells->stride / 2;
    mean->neff = mean->rows;
    if (sum.variance > 0) {
        test_stationarity(mean, cells, a);
        mean->tauint = integrated_time(cells, &sum, mean->rows, row_variance);
        mean->tauint_error = mean->tauint * sqrt(2 / sum.dof);
        mean->neff = fmin(mean->rows, row_variance / (mean->error * mean->error));
    }
    if (!sum.closed || mean->neff < fewest_samples)
        mean->doubts |= DOUBT_SHORT;
    if (mean->spike > largest_spike)
        mean->doubts |= DOUBT_SPIKES;
    return sum.window;
}

static void take_covariance(Average *average, const Cells *cells, const size_t *window,
                            CovarianceKind kind)
{
    const size_t n = average->columns;
    average->covariance = xcalloc(n * n, sizeof *average->covariance);
    if (kind == COVARIANCE_PSD) {
        crosscorr_triangular(cells, window, average->covariance);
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

void average_ensemble(Average *average, const Ensemble *ensemble, const Cut *cuts,
                      CovarianceKind kind)
{
    const size_t n = ensemble->columns;
    *average = (Average){.columns = n, .mean = xcalloc(n, sizeof *average->mean)};
    Cells cells;
    cells_fill(&cells, ensemble, cuts);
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

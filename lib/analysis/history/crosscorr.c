#include "history/crosscorr.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

/* The deviations of column a from its mean over the cells that b has too. */
static void restrict_to_common(const Cells *cells, size_t a, size_t b, double *x)
{
    const double *count = cells->count + a * cells->size, *other = cells->count + b * cells->size;
    const double *deviation = cells->deviation + a * cells->size;
    double rows = 0, sum = 0;
    for (size_t k = 0; k < cells->size; k++) {
        rows += other[k] > 0 ? count[k] : 0;
        sum += other[k] > 0 ? deviation[k] : 0;
    }
    const double shift = rows > 0 ? sum / rows : 0;
    for (size_t k = 0; k < cells->size; k++)
        x[k] = other[k] > 0 ? deviation[k] - count[k] * shift : 0;
}

static double common_rows(const Cells *cells, size_t a, size_t b)
{
    const double *count = cells->count + a * cells->size, *other = cells->count + b * cells->size;
    double rows = 0;
    for (size_t k = 0; k < cells->size; k++)
        rows += count[k] < other[k] ? count[k] : other[k];
    return rows;
}

/* A window much wider than a column needs can sum its autocovariance to nearly nothing, and the
 * ratio would then be wild. So the window is halved while halving more than doubles such a sum. */
static double correlate(const Timeline *time, const double *x, const double *y, size_t window)
{
    double *xs = running_sums(time, x), *ys = running_sums(time, y);
    double xx = window_sum(time, x, xs, window), yy = window_sum(time, y, ys, window);
    for (; window > 0; window /= 2) {
        const double half_xx = window_sum(time, x, xs, window / 2);
        const double half_yy = window_sum(time, y, ys, window / 2);
        if (2 * xx > fabs(half_xx) && 2 * yy > fabs(half_yy))
            break;
        xx = half_xx;
        yy = half_yy;
    }
    const double xy = window_sum(time, x, ys, window);
    free(xs);
    free(ys);
    return xx > 0 && yy > 0 ? xy / sqrt(xx) / sqrt(yy) : 0;
}

void crosscorr_pairwise(const Cells *cells, const size_t *window, double *process, double *means)
{
    const size_t n = cells->columns;
    double *x = xcalloc(2 * cells->size, sizeof *x), *y = x + cells->size;
    for (size_t a = 0; a < n; a++) {
        process[a * n + a] = means[a * n + a] = 1;
        for (size_t b = 0; b < a; b++) {
            const double common = common_rows(cells, a, b);
            double r = 0, overlap = 0;
            if (common > 0) {
                restrict_to_common(cells, a, b, x);
                restrict_to_common(cells, b, a, y);
                r = correlate(&cells->time, x, y, window[a] > window[b] ? window[a] : window[b]);
                overlap = common / sqrt(cells->weight[a] * cells->weight[b]);
            }
            process[a * n + b] = process[b * n + a] = r;
            means[a * n + b] = means[b * n + a] = r * overlap;
        }
    }
    free(x);
}

/* x_k = sum_{|k - l| <= reach} a_l within each chain. */
static void sum_stretches(const Timeline *time, const double *a, size_t reach, double *x)
{
    double *running = running_sums(time, a);
    for (size_t c = 0; c < time->chains; c++) {
        const size_t begin = time->start[c], end = time->start[c + 1];
        for (size_t k = begin; k < end; k++)
            x[k] = running[k + reach < end ? k + reach + 1 : end] -
                   running[k > begin + reach ? k - reach : begin];
    }
    free(running);
}

/* A stretch of weight w, less its part of the mean of all W, has w (1 - w/W) W times the variance
 * of that mean. This sums those factors. */
static double stretches_per_mean(const Cells *cells, size_t a, size_t reach)
{
    double *w = xcalloc(cells->size, sizeof *w), sum = 0;
    sum_stretches(&cells->time, cells->count + a * cells->size, reach, w);
    for (size_t k = 0; k < cells->size; k++)
        sum += w[k] * (cells->weight[a] - w[k]);
    free(w);
    return sum;
}

void crosscorr_triangular(const Cells *cells, size_t reach, double *means, double *error)
{
    const size_t n = cells->columns;
    const int size = (int)cells->size;
    double *sums = xcalloc(n * cells->size, sizeof *sums);
    for (size_t a = 0; a < n; a++) {
        double *x = sums + a * cells->size;
        sum_stretches(&cells->time, cells->deviation + a * cells->size, reach, x);
        const double norm = cblas_dnrm2(size, x, 1);
        if (norm > 0)
            cblas_dscal(size, 1 / norm, x, 1);
        if (error)
            error[a] = norm > 0 ? norm / sqrt(stretches_per_mean(cells, a, reach)) : 0;
        means[a * n + a] = 1;
        for (size_t b = 0; b < a; b++)
            means[a * n + b] = means[b * n + a] = cblas_ddot(size, x, 1, sums + b * cells->size, 1);
    }
    free(sums);
}

#include "history/autocorr.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

enum { MOST_WINDOWS = 128, MOST_CELLS = 4096 };

static const double window_factor = 5;     /* Madras and Sokal: W >= 5 tau_int(W) */
static const double largest_share = 0.4;   /* of all pairs of rows that a window may hold */
static const double tail_share = 0.1;      /* the same in the search for a slow tail */
static const double tail_significance = 3; /* in standard deviations */
static const double hint_significance = 1;
/* A tail exp(-t/T) is most significant at W = 1.26 T; 2.5 times that holds 96 % of it. */
static const double tail_reach = 2.5;

double *running_sums(const Timeline *time, const double *b)
{
    const size_t cells = time->start[time->chains];
    double *running = xcalloc(cells + 1, sizeof *running);
    for (size_t k = 0; k < cells; k++)
        running[k + 1] = running[k] + b[k];
    return running;
}

double window_sum(const Timeline *time, const double *a, const double *running, size_t window)
{
    double sum = 0;
    for (size_t c = 0; c < time->chains; c++) {
        const size_t begin = time->start[c], end = time->start[c + 1];
        const size_t reach = window < end - begin ? window : end - begin;
        /* Cell k is paired with the cells below k + window + 1, less those below k - window. */
        const size_t inner = end - begin - reach;
        if (inner > 0)
            sum += cblas_ddot((int)inner, a + begin, 1, running + begin + window + 1, 1) -
                   cblas_ddot((int)inner, a + begin + reach, 1, running + begin, 1);
        for (size_t k = 0; k < reach; k++)
            sum += a[end - reach + k] * running[end] - a[begin + k] * running[begin];
    }
    return sum;
}

/* One column, ready to be summed over any window. */
typedef struct {
    const Timeline *time;
    const double *deviation, *count;
    double *deviations, *counts; /* their running sums */
    double rows, fitted;
} Lags;

/* The part of all pairs of rows that lies in the window. */
static double share_within(const Lags *x, size_t window)
{
    return window_sum(x->time, x->count, x->counts, window) / (x->rows * x->rows);
}

static double sum_within(const Lags *x, size_t window)
{
    return window_sum(x->time, x->deviation, x->deviations, window) / (x->rows * x->rows);
}

/* The estimate at windows that rise by a fifth each. */
typedef struct {
    size_t rungs;
    size_t window[MOST_WINDOWS];
    double share[MOST_WINDOWS];    /* pairs / N^2 */
    double variance[MOST_WINDOWS]; /* the largest estimate up to this window */
} Ladder;

static size_t longest_chain(const Timeline *time)
{
    size_t longest = 0;
    for (size_t c = 0; c < time->chains; c++)
        if (time->start[c + 1] - time->start[c] > longest)
            longest = time->start[c + 1] - time->start[c];
    return longest;
}

/* Langevin dynamics has no negative autocorrelations, so a sum that falls as the window grows is
 * noise. Keeping the largest stops that noise from closing the window of a short chain early. */
static void climb(Ladder *l, const Lags *x)
{
    const size_t longest = longest_chain(x->time);
    double largest = 0;
    for (size_t window = 0; l->rungs < MOST_WINDOWS; window += 1 + window / 5) {
        const double share = share_within(x, window);
        if (window > 0 && x->fitted * share > largest_share)
            break;
        largest = fmax(largest, sum_within(x, window) / fmax(1 - x->fitted * share, 1 / x->rows));
        l->window[l->rungs] = window;
        l->share[l->rungs] = share;
        l->variance[l->rungs++] = largest;
        if (window >= longest)
            break;
    }
}

static bool is_wide_enough(const Ladder *l, size_t k)
{
    return 2 * (double)l->window[k] * l->variance[0] >= window_factor * l->variance[k];
}

/* The rise of the sum from rung j to rung k, in standard deviations. The ratio scatters like a
 * chi2, whose cube root is close to Gaussian. */
static double rise(const Ladder *l, size_t j, size_t k)
{
    const double noise = sqrt(2 * (l->share[k] - l->share[j])) / 3;
    return noise > 0 && l->variance[j] > 0 ? (cbrt(l->variance[k] / l->variance[j]) - 1) / noise
                                           : 0;
}

/* A window beyond rung j that holds a slow tail, or 0 if there is no sign of one. A weak slow mode
 * hides in the noise at each single lag, yet can dominate the sum. A lattice has modes on every
 * time scale, each octave adding a little, so a mere hint is enough to double the window. */
static size_t tail_window(const Ladder *l, size_t j)
{
    double best = tail_significance;
    size_t far = 0, near = 0;
    for (size_t k = j + 1; k < l->rungs && l->share[k] <= tail_share; k++) {
        if (rise(l, j, k) > best) {
            best = rise(l, j, k);
            far = (size_t)(tail_reach * (double)l->window[k]);
        }
        if (l->window[k - 1] < 2 * l->window[j])
            near = rise(l, j, k) > hint_significance ? l->window[k] : 0;
    }
    return far > near ? far : near;
}

/* The sum of exp(-lag/slow) over the pairs of rows that lie beyond the window. */
static double decay_beyond(const Lags *x, size_t window, double slow)
{
    const double memory = exp(-1 / slow);
    double sum = 0;
    for (size_t c = 0; c < x->time->chains; c++) {
        double earlier = 0;
        for (size_t k = x->time->start[c]; k + window + 1 < x->time->start[c + 1]; k++) {
            earlier = memory * earlier + x->count[k];
            sum += earlier * x->count[k + window + 1];
        }
    }
    return sum * exp(-(double)(window + 1) / slow);
}

/* The bound of Schaefer, Sommer and Virotta (arXiv:1009.5228): beyond some lag, nothing decays more
 * slowly than exp(-lag/T). Its amplitude comes from all lags between T/3 and T, since a weak mode
 * is lost in the noise of any single one; so these count q times. A run that is too short for that
 * gets the longest T that it can measure. */
static void attach_tail(Autocorr *result, const Lags *x)
{
    const double longest = fmin(x->time->slowest, 4 * (double)longest_chain(x->time));
    for (int tries = 0; longest * pow(0.8, tries) >= 1; tries++) {
        const double slow = longest * pow(0.8, tries);
        const size_t inner = (size_t)(slow / 3), outer = (size_t)slow;
        const double all = decay_beyond(x, inner, slow), rest = decay_beyond(x, outer, slow);
        const double q = all > rest ? all / (all - rest) : 1;
        const double share = q * share_within(x, outer) - (q - 1) * share_within(x, inner);
        if (x->fitted * share > largest_share)
            continue;
        const double variance =
            (q * sum_within(x, outer) - (q - 1) * sum_within(x, inner)) / (1 - x->fitted * share);
        if (variance > result->variance) {
            const double width = (double)inner + q * (double)(outer - inner);
            result->variance = variance;
            result->window = (size_t)fmax((double)result->window, width);
            result->dof = fmin(result->dof, 1 / share);
        }
        return;
    }
}

Autocorr autocorr_estimate(const Timeline *time, const double *deviation, const double *count,
                           size_t fitted)
{
    double rows = 0;
    for (size_t k = 0; k < time->start[time->chains]; k++)
        rows += count[k];
    if (rows == 0)
        return (Autocorr){0};
    const Lags x = {
        time, deviation,     count, running_sums(time, deviation), running_sums(time, count),
        rows, (double)fitted};
    Ladder l = {0};
    climb(&l, &x);

    size_t k = 0, wanted = 0;
    do {
        while (k + 1 < l.rungs && (l.window[k] < wanted || !is_wide_enough(&l, k)))
            k++;
        wanted = tail_window(&l, k);
    } while (wanted > 0);

    Autocorr result = {.variance = l.variance[k],
                       .window = l.window[k],
                       .dof = 1 / l.share[k],
                       .closed = is_wide_enough(&l, k)};
    attach_tail(&result, &x);
    free(x.deviations);
    free(x.counts);
    return result;
}

MeanEstimate estimate_mean(const double *x, size_t n, double slowest)
{
    MeanEstimate result = {.tauint = 0.5};
    if (n == 0)
        return result;
    for (size_t i = 0; i < n; i++)
        result.mean += x[i] - x[0];
    result.mean = x[0] + result.mean / (double)n;

    const size_t width = (n + MOST_CELLS - 1) / MOST_CELLS, cells = (n + width - 1) / width;
    double *deviation = xcalloc(2 * cells, sizeof *deviation), *count = deviation + cells;
    double squares = 0;
    for (size_t k = 0; k < cells; k++)
        for (size_t i = k * width; i < n && i < (k + 1) * width; i++) {
            deviation[k] += x[i] - result.mean;
            count[k] += 1;
            squares += (x[i] - result.mean) * (x[i] - result.mean);
        }
    size_t start[] = {0, cells};
    const Timeline time = {.chains = 1, .start = start, .slowest = slowest / (double)width};
    const double variance = autocorr_estimate(&time, deviation, count, 1).variance;
    free(deviation);

    result.error = sqrt(variance);
    if (squares > 0)
        result.tauint = fmax(0.5, variance * (double)n * (double)(n - 1) / (2 * squares));
    return result;
}

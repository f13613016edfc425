#include "ope/expansion.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "cli/value.h"
#include "coefficients/covariance.h"
#include "fit/gaussian.h"

enum { WINDOW = MAX_ORDER + 1 };

/* The terms p_n beta^-(n+1), and their weights beta^-(n+1), which soon leave a double's range. */
typedef struct {
    long double *term, *weight; /* one allocation */
} Terms;

static Terms terms_new(const Coefficients *series, double beta)
{
    long double *term = xcalloc(2 * series->count, sizeof *term), *weight = term + series->count;
    for (size_t n = 0; n < series->count; n++) {
        weight[n] = powl(beta, -(long double)(n + 1));
        term[n] = series->value[n] * weight[n];
    }
    return (Terms){term, weight};
}

static size_t minimal_order(const long double *term, size_t first, size_t count, Rule rule)
{
    size_t nbar = first;
    for (size_t n = first + 1; n < count; n++) {
        if (fabsl(term[n]) < fabsl(term[nbar]))
            nbar = n;
        else if (rule == RULE_FIRST)
            break;
    }
    return nbar;
}

static long double partial_sum(const long double *term, size_t last)
{
    long double sum = 0;
    for (size_t n = 0; n <= last; n++)
        sum += term[n];
    return sum;
}

/* The covariance of the sum of the terms from a[0] to a[1] with that from b[0] to b[1]. */
static long double sums_covariance(const Coefficients *series, const Terms *t, const size_t a[2],
                                   const size_t b[2])
{
    long double sum = 0;
    for (size_t i = a[0]; i <= a[1]; i++)
        for (size_t j = b[0]; j <= b[1]; j++)
            if (series->covariance || i == j)
                sum += t->weight[i] * covariance_of(series, i, j) * t->weight[j];
    return sum;
}

MinimalSum minimal_sum(const Coefficients *series, double beta, Rule rule)
{
    const Terms t = terms_new(series, beta);
    const size_t nbar = minimal_order(t.term, 0, series->count, rule), all[2] = {0, nbar};
    const long double variance = sums_covariance(series, &t, all, all);
    MinimalSum sum = {
        .beta = beta,
        .nbar = nbar,
        .sum = (double)partial_sum(t.term, nbar),
        .error = variance < 0 ? 0 : (double)sqrtl(variance),
        .term = (double)t.term[nbar],
        .term_error = (double)(sqrtl(covariance_of(series, nbar, nbar)) * t.weight[nbar]),
        .falling = nbar + 1 == series->count,
        .noisy = fabs(series->value[nbar]) <= 2 * sqrtl(covariance_of(series, nbar, nbar)),
    };
    free(t.term);
    if (!isfinite(sum.sum) || !isfinite(sum.error))
        cli_fail("%s: the sum overflows at beta = %g; check beta", series->header.origin, beta);
    double factor = sqrt(M_PI * (double)nbar / 2);
    sum.ambiguity = factor * fabs(sum.term);
    sum.ambiguity_error = factor * sum.term_error;
    return sum;
}

void minimal_sum_warn(const MinimalSum *sum)
{
    if (sum->falling)
        cli_warn(TAG("still-falling"),
                 "beta = %g: the terms are still falling at the last order, n = %zu, so the sum "
                 "stops short of the minimal term; more orders are needed",
                 sum->beta, sum->nbar);
    else if (sum->nbar == 0)
        cli_warn(TAG("first-term"),
                 "beta = %g: the first term is the smallest, so the series says nothing at this "
                 "coupling",
                 sum->beta);
    if (sum->noisy)
        cli_warn(TAG("noisy-term"),
                 "beta = %g: the term at n = %zu is within two errors of zero, so its being the "
                 "smallest may be noise; more statistics are needed",
                 sum->beta, sum->nbar);
}

static int percentile(const size_t *histogram, size_t samples, double fraction)
{
    int n = 0;
    for (size_t seen = histogram[0]; (double)seen < fraction * (double)samples;)
        seen += histogram[++n];
    return n;
}

/* The terms that a sample has, from order `first` on, with their distribution. */
typedef struct {
    size_t first, count;
    long double mean[WINDOW], sigma[WINDOW];
    Gaussian *pulls;
} Window;

static Window window_new(const Coefficients *series, const MinimalSum *central, uint64_t seed)
{
    const size_t count = series->count < WINDOW ? series->count : WINDOW;
    const size_t below = central->nbar < WINDOW / 2 ? 0 : central->nbar - WINDOW / 2;
    Window w = {.first = below + count > series->count ? series->count - count : below,
                .count = count};
    const Terms t = terms_new(series, central->beta);
    long double *covariance = xcalloc(count * count, sizeof *covariance);
    for (size_t i = 0; i < count; i++) {
        const size_t a[2] = {i > 0 ? w.first + i : 0, w.first + i};
        for (size_t j = 0; j < count; j++)
            covariance[i * count + j] =
                sums_covariance(series, &t, a, (size_t[]){j > 0 ? w.first + j : 0, w.first + j});
        w.mean[i] = i > 0 ? t.term[a[1]] : partial_sum(t.term, w.first);
        w.sigma[i] = sqrtl(fmaxl(covariance[i * count + i], 0));
    }
    double *correlation = covariance_normalise(count, covariance);
    w.pulls = gaussian_new(count, (double[WINDOW]){0}, correlation, seed);
    if (!w.pulls)
        cli_fail("%s: at beta = %g the terms cannot be sampled; check beta, or use nspt-higham",
                 series->header.origin, central->beta);
    if (count < series->count)
        cli_warn(TAG("bootstrap-window"),
                 "beta = %g: the bootstrap looks for the minimal term only from n = %zu to %zu",
                 central->beta, w.first + (w.first > 0), w.first + count - 1);
    free(correlation);
    free(covariance);
    free(t.term);
    return w;
}

SumBootstrap sum_bootstrap(const Coefficients *series, const MinimalSum *central, Rule rule,
                           size_t samples, uint64_t seed)
{
    SumBootstrap bootstrap = {.samples = samples,
                              .nbar = xcalloc(samples, sizeof(int)),
                              .sum = xcalloc(samples, sizeof(double))};
    const Window w = window_new(series, central, seed);
    size_t *histogram = xcalloc(series->count, sizeof *histogram);
    double pull[WINDOW];
    long double term[WINDOW] = {0}, mean = 0, squares = 0;
    Progress progress = progress_start("sample", 0, (int64_t)samples);
    for (size_t s = 0; s < samples; s++) {
        gaussian_draw(w.pulls, pull);
        for (size_t i = 0; i < w.count; i++)
            term[i] = w.mean[i] + w.sigma[i] * pull[i];
        const size_t last = minimal_order(term, w.first > 0, w.count, rule);
        histogram[w.first + last]++;
        bootstrap.nbar[s] = (int)(w.first + last);
        bootstrap.sum[s] = (double)partial_sum(term, last);
        const long double step = bootstrap.sum[s] - mean;
        mean += step / (s + 1);
        squares += step * (bootstrap.sum[s] - mean);
        progress_update(&progress, (int64_t)s + 1);
    }
    progress_finish(&progress);
    bootstrap.mean = (double)mean;
    bootstrap.deviation = (double)sqrtl(squares / (samples - 1));
    bootstrap.share = (double)histogram[central->nbar] / (double)samples;
    bootstrap.nbar_low = percentile(histogram, samples, 0.16);
    bootstrap.nbar_high = percentile(histogram, samples, 0.84);
    free(histogram);
    gaussian_free(w.pulls);
    return bootstrap;
}

void sum_bootstrap_free(SumBootstrap *bootstrap)
{
    free(bootstrap->nbar);
    free(bootstrap->sum);
    *bootstrap = (SumBootstrap){0};
}

GrowthRatio growth_ratio(const Coefficients *series, size_t i)
{
    const long double below = series->value[i - 1], ratio = series->value[i] / below;
    const long double noise = covariance_of(series, i - 1, i - 1);
    const long double variance = covariance_of(series, i, i) -
                                 2 * ratio * covariance_of(series, i, i - 1) +
                                 ratio * ratio * noise;
    return (GrowthRatio){
        .value = (double)(ratio / series->n[i]),
        .error = (double)(sqrtl(fmaxl(variance, 0)) / (fabsl(below) * series->n[i])),
        .weak = fabsl(below) < 3 * sqrtl(noise),
    };
}

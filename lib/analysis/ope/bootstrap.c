#include "ope/bootstrap.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "cli/value.h"
#include "coefficients/covariance.h"
#include "fit/gaussian.h"

enum { WINDOW = MAX_ORDER + 1 };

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

static Window window_new(const Terms *t, size_t nbar, uint64_t seed)
{
    const Coefficients *series = t->series;
    const size_t count = series->count < WINDOW ? series->count : WINDOW;
    const size_t below = nbar < WINDOW / 2 ? 0 : nbar - WINDOW / 2;
    Window w = {.first = below + count > series->count ? series->count - count : below,
                .count = count};
    long double *covariance = xcalloc(count * count, sizeof *covariance);
    for (size_t i = 0; i < count; i++) {
        const size_t a[2] = {i > 0 ? w.first + i : 0, w.first + i};
        for (size_t j = 0; j < count; j++)
            covariance[i * count + j] =
                terms_covariance(t, a, (size_t[]){j > 0 ? w.first + j : 0, w.first + j});
        w.mean[i] = i > 0 ? t->term[a[1]] : partial_sum(t->term, w.first);
        w.sigma[i] = sqrtl(fmaxl(covariance[i * count + i], 0));
    }
    double *correlation = covariance_normalise(count, covariance);
    w.pulls = gaussian_new(count, (double[WINDOW]){0}, correlation, seed);
    if (!w.pulls)
        cli_fail("%s: at beta = %g the terms cannot be sampled; check beta, or use nspt-higham",
                 series->header.origin, t->beta);
    if (count < series->count)
        cli_warn(TAG("bootstrap-window"),
                 "beta = %g: the bootstrap looks for the minimal term only from n = %zu to %zu",
                 t->beta, w.first + (w.first > 0), w.first + count - 1);
    free(correlation);
    free(covariance);
    return w;
}

SumBootstrap sum_bootstrap(const Terms *terms, size_t nbar, Rule rule, size_t samples,
                           uint64_t seed)
{
    SumBootstrap bootstrap = {.samples = samples,
                              .nbar = xcalloc(samples, sizeof(int)),
                              .sum = xcalloc(samples, sizeof(double))};
    const Window w = window_new(terms, nbar, seed);
    size_t *histogram = xcalloc(terms->series->count, sizeof *histogram);
    const size_t skip = w.first > 0;
    double pull[WINDOW];
    long double term[WINDOW] = {0}, mean = 0, squares = 0;
    Progress progress = progress_start("sample", 0, (int64_t)samples);
    for (size_t s = 0; s < samples; s++) {
        gaussian_draw(w.pulls, pull);
        for (size_t i = 0; i < w.count; i++)
            term[i] = w.mean[i] + w.sigma[i] * pull[i];
        const size_t last =
            terms_end(terms, term + skip, w.first + skip, w.count - skip, rule).nbar - w.first;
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
    bootstrap.share = (double)histogram[nbar] / (double)samples;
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

#include "ope/expansion.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "stats/gaussian.h"

static double covariance(const Coefficients *series, size_t i, size_t j)
{
    return series->covariance[i * series->count + j];
}

static Gaussian *distribution(const Coefficients *series, uint64_t seed)
{
    Gaussian *gaussian = gaussian_new(series->count, series->value, series->covariance, seed);
    if (!gaussian)
        cli_fail("%s: the covariance is not symmetric and positive semidefinite; pass the series "
                 "through nspt-higham first",
                 series->header.origin);
    return gaussian;
}

void expansion_prepare(Coefficients *series)
{
    size_t count = series->count;
    header_set(&series->header, "correlations", "%s", series->covariance ? "full" : "none");
    if (!series->covariance) {
        series->covariance = xcalloc(count * count, sizeof(double));
        for (size_t i = 0; i < count; i++)
            series->covariance[i * count + i] = series->error[i] * series->error[i];
    }
    gaussian_free(distribution(series, 1));
    for (size_t i = 0; i < count; i++) {
        double error = sqrt(covariance(series, i, i));
        if (fabs(error - series->error[i]) > 0.1 * error) {
            cli_warn("%s: at n = %d the error is %.3g but the covariance gives %.3g; the "
                     "covariance is used",
                     series->header.origin, series->n[i], series->error[i], error);
            break;
        }
    }
}

/* beta^-(n+1) for every n, as a new array. */
static double *weights(size_t count, double beta)
{
    double *weight = xcalloc(count, sizeof *weight);
    for (size_t n = 0; n < count; n++)
        weight[n] = pow(beta, -(double)(n + 1));
    return weight;
}

static size_t minimal_order(const double *p, const double *weight, size_t count, Rule rule)
{
    size_t nbar = 0;
    for (size_t n = 1; n < count; n++) {
        if (fabs(p[n]) * weight[n] < fabs(p[nbar]) * weight[nbar])
            nbar = n;
        else if (rule == RULE_FIRST)
            break;
    }
    return nbar;
}

static double partial_sum(const double *p, const double *weight, size_t last)
{
    double sum = 0;
    for (size_t n = 0; n <= last; n++)
        sum += p[n] * weight[n];
    return sum;
}

MinimalSum minimal_sum(const Coefficients *series, double beta, Rule rule)
{
    double *weight = weights(series->count, beta);
    size_t nbar = minimal_order(series->value, weight, series->count, rule);
    double variance = 0;
    for (size_t n = 0; n <= nbar; n++)
        variance += weight[n] * partial_sum(series->covariance + n * series->count, weight, nbar);
    MinimalSum sum = {
        .beta = beta,
        .nbar = nbar,
        .sum = partial_sum(series->value, weight, nbar),
        .error = sqrt(fmax(variance, 0)),
        .term = series->value[nbar] * weight[nbar],
        .term_error = sqrt(covariance(series, nbar, nbar)) * weight[nbar],
        .falling = nbar + 1 == series->count,
    };
    free(weight);
    if (!isfinite(sum.sum) || !isfinite(variance))
        cli_fail("%s: the sum overflows at beta = %g; check beta", series->header.origin, beta);
    double factor = sqrt(M_PI * (double)nbar / 2);
    sum.ambiguity = factor * fabs(sum.term);
    sum.ambiguity_error = factor * sum.term_error;
    return sum;
}

void minimal_sum_warn(const MinimalSum *sum)
{
    if (sum->falling)
        cli_warn("beta = %g: the terms are still falling at the last order, n = %zu, so the sum "
                 "stops short of the minimal term; more orders are needed",
                 sum->beta, sum->nbar);
    else if (sum->nbar == 0)
        cli_warn("beta = %g: the first term is the smallest, so the series says nothing at this "
                 "coupling",
                 sum->beta);
    if (fabs(sum->term) <= 2 * sum->term_error)
        cli_warn("beta = %g: the term at n = %zu is within two errors of zero, so its being the "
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

SumBootstrap sum_bootstrap(const Coefficients *series, const MinimalSum *central, Rule rule,
                           size_t samples, uint64_t seed)
{
    SumBootstrap bootstrap = {.samples = samples,
                              .nbar = xcalloc(samples, sizeof(int)),
                              .sum = xcalloc(samples, sizeof(double))};
    Gaussian *gaussian = distribution(series, seed);
    double *weight = weights(series->count, central->beta);
    double *p = xcalloc(series->count, sizeof *p);
    size_t *histogram = xcalloc(series->count, sizeof *histogram);
    Progress progress = progress_start("sample", 0, (int64_t)samples);
    for (size_t s = 0; s < samples; s++) {
        gaussian_draw(gaussian, p);
        size_t nbar = minimal_order(p, weight, series->count, rule);
        histogram[nbar]++;
        bootstrap.nbar[s] = (int)nbar;
        bootstrap.sum[s] = partial_sum(p, weight, nbar);
        progress_update(&progress, (int64_t)s + 1);
    }
    progress_finish(&progress);
    bootstrap.mean = gsl_stats_mean(bootstrap.sum, 1, samples);
    bootstrap.deviation = gsl_stats_sd_m(bootstrap.sum, 1, samples, bootstrap.mean);
    bootstrap.share = (double)histogram[central->nbar] / (double)samples;
    bootstrap.nbar_low = percentile(histogram, samples, 0.16);
    bootstrap.nbar_high = percentile(histogram, samples, 0.84);
    free(histogram);
    free(p);
    free(weight);
    gaussian_free(gaussian);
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
    double below = series->value[i - 1];
    double ratio = series->value[i] / below;
    double variance = covariance(series, i, i) - 2 * ratio * covariance(series, i, i - 1) +
                      ratio * ratio * covariance(series, i - 1, i - 1);
    return (GrowthRatio){
        .value = ratio / series->n[i],
        .error = sqrt(fmax(variance, 0)) / (fabs(below) * series->n[i]),
        .weak = fabs(below) < 3 * sqrt(covariance(series, i - 1, i - 1)),
    };
}

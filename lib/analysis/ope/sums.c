#include "ope/sums.h"

#include <math.h>

#include "ope/growth.h"

MinimalSum minimal_sum(const Terms *terms, Rule rule)
{
    const Ending end = terms_end(terms, terms->term, 0, terms->series->count, rule);
    const size_t nbar = end.nbar, all[2] = {0, nbar}, last[2] = {nbar, nbar};
    const long double variance = terms_covariance(terms, all, all);
    MinimalSum sum = {
        .nbar = nbar,
        .reason = end.reason,
        .sum = (double)partial_sum(terms->term, nbar),
        .error = variance < 0 ? 0 : (double)sqrtl(variance),
        .term = (double)terms->term[nbar],
        .term_error = (double)sqrtl(terms_covariance(terms, last, last)),
        .falling = end.reason != END_MINIMUM,
        .lost = end.reason == END_NO_SIGNAL || nbar >= terms->lost,
    };
    const double factor = sqrt(M_PI * (double)nbar / 2);
    sum.ambiguity = factor * fabs(sum.term);
    sum.ambiguity_error = factor * sum.term_error;
    return sum;
}

void minimal_sum_warn(const Terms *terms, const MinimalSum *sum)
{
    if (sum->reason == END_LAST_ORDER)
        cli_warn(TAG("still-falling"),
                 "beta = %g: the terms are still falling at the last order, n = %zu, so the sum "
                 "stops short of the minimal term; more orders are needed",
                 terms->beta, sum->nbar);
    else if (sum->reason == END_ZERO)
        cli_warn(TAG("sign-change"),
                 "beta = %g: the only minimum, at n = %zu, is where the coefficients pass through "
                 "zero, so the series has no minimal term at this coupling",
                 terms->beta, sum->nbar);
    else if (sum->nbar == 0)
        cli_warn(TAG("first-term"),
                 "beta = %g: the first term is the smallest, so the series says nothing at this "
                 "coupling",
                 terms->beta);
    if (sum->lost)
        cli_warn(TAG("noisy-term"),
                 "beta = %g: the signal is lost at n = %zu, so the term at n = %zu %s; more "
                 "statistics are needed",
                 terms->beta, terms->lost, sum->nbar,
                 sum->reason == END_NO_SIGNAL ? "is no minimal term"
                                              : "and the ambiguity are mostly noise");
}

double rule_shift(const MinimalSum *sums, size_t rules, Rule rule)
{
    double error = fabs(sums[rule].term);
    for (size_t k = 0; k < rules; k++)
        if (!sums[k].falling)
            error = fmax(error, fabs(sums[k].sum - sums[rule].sum));
    return error;
}

double sum_of_column(const Terms *terms, size_t nbar, const char *name)
{
    const double *column = coefficients_diagnostic(terms->series, name);
    long double sum = column ? 0 : NAN;
    for (size_t n = 0; column && n <= nbar; n++)
        sum += column[n] * terms->weight[n];
    return (double)sum;
}

double volume_shift(const Terms *terms, size_t nbar)
{
    return fmax(fabs(sum_of_column(terms, nbar, "shift_l")),
                fmax(fabs(sum_of_column(terms, nbar, "shift_beta")),
                     fabs(sum_of_column(terms, nbar, "shift_dimension"))));
}

/* The sum of the next `count` terms over the last known one, if their ratio starts as given and
 * rises by `slope` with each order. */
static double continued(double ratio, double slope, int count)
{
    double term = 1, sum = 0;
    for (int k = 1; k <= count; k++) {
        term *= ratio + k * slope;
        sum += term;
    }
    return sum;
}

double sum_tail(const Terms *terms, const MinimalSum *sum, double *error)
{
    const size_t n = sum->nbar;
    const int missing = terms->predicted - (int)n;
    *error = 0;
    if (n + 1 < terms->series->count || missing <= 0)
        return 0;
    /* With no ratio to go by, all that is known is that the terms fall. */
    const GrowthRatio last = n > 0 ? growth_ratio(terms->series, n) : (GrowthRatio){.value = NAN};
    const double scale = (double)n / terms->beta;
    const double least = fmin(fmax((last.value - last.error) * scale, 0), 1);
    const double most = fmax(fmin((last.value + last.error) * scale, 1), 0);
    const double low = continued(least, 0, missing);
    const double high = continued(most, (1 - most) / missing, missing);
    *error = hypot(sum->term * (high - low), sum->term_error * (high + low)) / 2;
    return sum->term * (high + low) / 2;
}

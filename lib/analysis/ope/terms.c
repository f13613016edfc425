#include "ope/terms.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "coefficients/signal.h"
#include "theory/observable.h"

Terms terms_new(const Coefficients *series, double beta, int predicted)
{
    Terms t = {series,
               beta,
               predicted,
               signal_lost(series, 1),
               xcalloc(series->count, sizeof *t.term),
               xcalloc(series->count, sizeof *t.weight),
               xcalloc(series->count, sizeof *t.small)};
    /* The tool that made the series may have known its errors to be too small. */
    int64_t lost = 0;
    if (header_integer(&series->header, "signal-lost", &lost) && (size_t)lost < t.lost)
        t.lost = (size_t)lost;
    for (size_t n = 0; n < series->count; n++) {
        t.weight[n] = powl(beta, -(long double)n - observable_first_power(&series->header));
        t.term[n] = series->value[n] * t.weight[n];
        t.small[n] = fabs(series->value[n]) <= 2 * sqrtl(covariance_of(series, n, n));
    }
    return t;
}

void terms_free(Terms *terms)
{
    free(terms->term);
    free(terms->weight);
    free(terms->small);
}

long double partial_sum(const long double *term, size_t last)
{
    long double sum = 0;
    for (size_t n = 0; n <= last; n++)
        sum += term[n];
    return sum;
}

long double terms_covariance(const Terms *terms, const size_t a[2], const size_t b[2])
{
    long double sum = 0;
    for (size_t i = a[0]; i <= a[1]; i++)
        for (size_t j = b[0]; j <= b[1]; j++)
            if (terms->series->covariance || i == j)
                sum += terms->weight[i] * covariance_of(terms->series, i, j) * terms->weight[j];
    return sum;
}

/* Whether the sign changes beside term i, without alternating over two terms on either side. */
static bool changes_sign(const long double *term, size_t i, size_t count)
{
    bool changes = false, alternates = true;
    for (size_t k = i < 2 ? 0 : i - 2; k < i + 2 && k + 1 < count; k++) {
        const bool differs = (term[k] < 0) != (term[k + 1] < 0);
        changes |= differs && (k == i || k + 1 == i);
        alternates &= differs;
    }
    return changes && !alternates;
}

static Reason judge_minimum(const Terms *terms, const long double *term, size_t i, size_t n,
                            size_t count)
{
    if (i + 1 == count)
        return n < terms->lost ? END_LAST_ORDER : END_NO_SIGNAL;
    if (n + 1 >= terms->lost)
        return END_NO_SIGNAL;
    return terms->small[n] || changes_sign(term, i, count) ? END_ZERO : END_MINIMUM;
}

Ending terms_end(const Terms *terms, const long double *term, size_t first, size_t count, Rule rule)
{
    if (rule == RULE_PREDICTED)
        return (size_t)terms->predicted < first + count
                   ? (Ending){(size_t)terms->predicted, END_MINIMUM}
                   : (Ending){first + count - 1, END_LAST_ORDER};
    Ending end = {first, END_ZERO};
    for (size_t i = 0; i < count; i++) {
        const long double size = fabsl(term[i]);
        if ((i > 0 && size >= fabsl(term[i - 1])) || (i + 1 < count && fabsl(term[i + 1]) < size))
            continue;
        const Reason reason = judge_minimum(terms, term, i, first + i, count);
        const bool smaller = size <= fabsl(term[end.nbar - first]);
        if (end.reason == END_ZERO ? reason != END_ZERO || smaller : reason != END_ZERO && smaller)
            end = (Ending){first + i, reason};
        if (rule == RULE_FIRST && end.reason != END_ZERO)
            break;
    }
    return end;
}

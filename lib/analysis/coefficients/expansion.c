#include "coefficients/expansion.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "coefficients/covariance.h"
#include "theory/observable.h"

/* What is left of terms that cancel, relative to them, after some operations on doubles. */
#define ROUND_OFF (64 * DBL_EPSILON)

static size_t width_of(const Expansion *a)
{
    return 1 + a->source->count;
}

static long double *term_of(const Expansion *a, int n)
{
    return a->c + (size_t)n * width_of(a);
}

static Expansion expansion_new(const Coefficients *source, int lowest, int terms, bool constant)
{
    if (abs(lowest) > 2 * MAX_ORDER)
        cli_fail("%s: the result would begin at the power %d of the coupling; use lower powers",
                 source->header.origin, lowest);
    return (Expansion){source, lowest, terms, constant,
                       xcalloc((size_t)terms, (1 + source->count) * sizeof(long double))};
}

/* A product or a quotient is known as far as its shorter factor. */
static Expansion product_new(const Expansion *a, const Expansion *b, int lowest)
{
    const bool by_a = b->constant || (!a->constant && a->terms < b->terms);
    return expansion_new(a->source, lowest, by_a ? a->terms : b->terms, a->constant && b->constant);
}

/* sum += factor x y, by the product rule. */
static void add_product(size_t width, long double *sum, long double factor, const long double *x,
                        const long double *y)
{
    sum[0] += factor * x[0] * y[0];
    for (size_t i = 1; i < width; i++)
        sum[i] += factor * (x[0] * y[i] + x[i] * y[0]);
}

static void drop_first(Expansion *a)
{
    a->lowest++;
    memmove(a->c, term_of(a, 1), (size_t)--a->terms * width_of(a) * sizeof *a->c);
}

static bool begins_with_zero(const Expansion *a)
{
    return a->terms > 1 && a->c[0] == 0 && expansion_error(a, 0, 0, a->source->count) == 0;
}

static Expansion without_zero_constant(Expansion a)
{
    bool zero = a.lowest == 0 && a.terms > 1;
    for (size_t i = 0; zero && i < width_of(&a); i++)
        zero = a.c[i] == 0;
    if (zero)
        drop_first(&a);
    return a;
}

Expansion expansion_constant(const Coefficients *source, long double value)
{
    const Expansion a = expansion_new(source, 0, 1, true);
    a.c[0] = value;
    return a;
}

Expansion expansion_member(const Coefficients *source, int member, int lowest)
{
    size_t first = 0, count = 0;
    while (source->member && first < source->count && source->member[first] != member)
        first++;
    while (first + count < source->count &&
           (!source->member || source->member[first + count] == member))
        count++;
    if (count == 0)
        cli_fail("%s: member %d has no rows; take its name out of the formula",
                 source->header.origin, member);
    if (count > MOST_ALGEBRA_ORDERS)
        cli_fail("%s: the series may have %d orders at most here; remove the rest",
                 source->header.origin, MOST_ALGEBRA_ORDERS);
    coefficients_require_orders(
        &(Coefficients){.header = source->header, .count = count, .n = source->n + first}, 0);
    const Expansion a = expansion_new(source, lowest, (int)count, false);
    for (size_t n = 0; n < count; n++) {
        term_of(&a, (int)n)[0] = source->value[first + n];
        term_of(&a, (int)n)[1 + first + n] = 1;
    }
    return a;
}

static int end_of(const Expansion *a)
{
    return a->constant ? INT_MAX : a->lowest + a->terms;
}

Expansion expansion_add(Expansion a, int sign, Expansion b)
{
    const bool constant = a.constant && b.constant;
    const int lowest = a.lowest < b.lowest ? a.lowest : b.lowest;
    const int end = constant ? 1 : end_of(&a) < end_of(&b) ? end_of(&a) : end_of(&b);
    const Expansion sum = expansion_new(a.source, lowest, end - lowest, constant);
    for (int s = 0; s < 2; s++) {
        const Expansion *x = s ? &b : &a;
        for (int n = 0; n < x->terms && x->lowest + n < end; n++)
            for (size_t i = 0; i < width_of(x); i++) {
                long double *total = term_of(&sum, x->lowest + n - lowest) + i;
                *total += (s ? sign : 1) * term_of(x, n)[i];
                *total = fabsl(*total) < ROUND_OFF * fabsl(term_of(x, n)[i]) ? 0 : *total;
            }
        free(x->c);
    }
    return without_zero_constant(sum);
}

static Expansion product_of(const Expansion *a, const Expansion *b)
{
    const Expansion product = product_new(a, b, a->lowest + b->lowest);
    for (int j = 0; j < a->terms; j++)
        for (int k = 0; k < b->terms && j + k < product.terms; k++)
            add_product(width_of(a), term_of(&product, j + k), 1, term_of(a, j), term_of(b, k));
    return product;
}

Expansion expansion_multiply(Expansion a, Expansion b)
{
    const Expansion product = product_of(&a, &b);
    free(a.c);
    free(b.c);
    return product;
}

/* q_n = (a_n - sum over k > 0 of b_k q_(n-k))/b_0. */
static Expansion quotient_of(const Expansion *a, const Expansion *b)
{
    if (b->c[0] == 0)
        cli_fail("%s: cannot divide by a series whose first coefficient is zero",
                 b->source->header.origin);
    if (fabsl(b->c[0]) < 3 * expansion_error(b, 0, 0, b->source->count))
        cli_warn(TAG("weak-denominator"),
                 "%s: the first coefficient of a divisor is within three errors of zero, so the "
                 "errors of the ratio are not reliable",
                 b->source->header.origin);
    const Expansion quotient = product_new(a, b, a->lowest - b->lowest);
    const size_t width = width_of(a);
    for (int n = 0; n < quotient.terms; n++) {
        long double *q = term_of(&quotient, n);
        if (n < a->terms)
            memcpy(q, term_of(a, n), width * sizeof *q);
        for (int k = 1; k <= n && k < b->terms; k++)
            add_product(width, q, -1, term_of(b, k), term_of(&quotient, n - k));
        q[0] /= b->c[0];
        for (size_t i = 1; i < width; i++)
            q[i] = (q[i] - q[0] * b->c[i]) / b->c[0];
    }
    return quotient;
}

Expansion expansion_divide(Expansion a, Expansion b)
{
    while (begins_with_zero(&b)) {
        drop_first(&b);
        while (begins_with_zero(&a))
            drop_first(&a);
    }
    const Expansion quotient = quotient_of(&a, &b);
    free(a.c);
    free(b.c);
    return quotient;
}

Expansion expansion_power(Expansion a, int exponent)
{
    while (exponent < 0 && begins_with_zero(&a))
        drop_first(&a);
    Expansion power = expansion_constant(a.source, 1);
    for (int k = 0; k < abs(exponent); k++) {
        const Expansion next = product_of(&power, &a);
        free(power.c);
        power = next;
    }
    free(a.c);
    return exponent < 0 ? expansion_divide(expansion_constant(a.source, 1), power) : power;
}

/* 2 r_0 r_n = a_n - sum over 0 < k < n of r_k r_(n-k). */
Expansion expansion_root(Expansion a)
{
    while (begins_with_zero(&a))
        drop_first(&a);
    if (a.lowest % 2 != 0 || a.c[0] <= 0)
        cli_fail("%s: a root needs a series that begins with a positive term at an even power",
                 a.source->header.origin);
    const size_t width = width_of(&a);
    a.lowest /= 2;
    a.c[0] = sqrtl(a.c[0]);
    for (size_t i = 1; i < width; i++)
        a.c[i] /= 2 * a.c[0];
    for (int n = 1; n < a.terms; n++) {
        long double *r = term_of(&a, n);
        for (int k = 1; k < n; k++)
            add_product(width, r, -1, term_of(&a, k), term_of(&a, n - k));
        r[0] /= 2 * a.c[0];
        for (size_t i = 1; i < width; i++)
            r[i] = (r[i] / 2 - r[0] * a.c[i]) / a.c[0];
    }
    return a;
}

/* x d/dx log a = (x da/dx)/a. */
Expansion expansion_log(Expansion a)
{
    if (a.lowest != 0 || a.c[0] <= 0)
        cli_fail("%s: a logarithm needs a series that begins with a positive constant; for a loop "
                 "W, whose series is 1 minus the loop, write log(1-W)",
                 a.source->header.origin);
    const size_t width = width_of(&a);
    const Expansion slope = expansion_new(a.source, 0, a.terms, a.constant);
    for (int n = 1; n < a.terms; n++)
        for (size_t i = 0; i < width; i++)
            term_of(&slope, n)[i] = n * term_of(&a, n)[i];
    const Expansion result = quotient_of(&slope, &a);
    for (int n = 0; n < a.terms; n++)
        for (size_t i = 0; i < width; i++)
            term_of(&result, n)[i] = n > 0   ? term_of(&result, n)[i] / n
                                     : i > 0 ? a.c[i] / a.c[0]
                                             : logl(a.c[0]);
    free(slope.c);
    free(a.c);
    return without_zero_constant(result);
}

long double expansion_error(const Expansion *a, int n, size_t first, size_t end)
{
    const long double *slope = term_of(a, n) + 1;
    long double variance = 0;
    for (size_t i = first; i < end; i++)
        for (size_t j = first; j < end && slope[i] != 0; j++)
            variance += slope[i] * covariance_of(a->source, i, j) * slope[j];
    return sqrtl(fmaxl(variance, 0));
}

Coefficients expansions_to_series(Expansion *list, size_t count, bool joint)
{
    const Coefficients *source = list->source;
    int lowest = INT_MAX;
    size_t rows = 0;
    for (size_t m = 0; m < count; m++)
        lowest = list[m].lowest < lowest ? list[m].lowest : lowest;
    for (size_t m = 0; m < count; m++)
        rows += (size_t)(list[m].lowest + list[m].terms - lowest);
    Coefficients result = series_like(source, rows, joint);
    long double *jacobian = xcalloc(rows, source->count * sizeof *jacobian);
    for (size_t m = 0, i = 0; m < count; m++) {
        for (int n = lowest - list[m].lowest; n < list[m].terms; n++, i++) {
            result.n[i] = n + list[m].lowest - lowest;
            if (joint)
                result.member[i] = (int)m;
            if (n < 0)
                continue;
            result.value[i] = (double)term_of(&list[m], n)[0];
            memcpy(jacobian + i * source->count, term_of(&list[m], n) + 1,
                   source->count * sizeof *jacobian);
        }
        free(list[m].c);
    }
    series_propagate(&result, source, jacobian);
    free(jacobian);
    if (observable_first_power(&result.header) != lowest)
        header_set(&result.header, "first-power", "%d", lowest);
    return result;
}

static bool begins_at_one(const Coefficients *series, size_t i)
{
    return series->n[i] == 1 &&
           (i == 0 || (series->member && series->member[i] != series->member[i - 1]));
}

void series_begin_at_zero(Coefficients *series)
{
    const size_t n = series->count;
    size_t added = 0;
    for (size_t i = 0; i < n; i++)
        added += begins_at_one(series, i);
    if (added == 0 || !(observable_dimension(&series->header) == DIMENSION_CRITICAL_MASS ||
                        key_is(&series->header, "observable", "bilinears")))
        return;
    Coefficients whole = series_like(series, n + added, series->member);
    long double *jacobian = xcalloc(n + added, n * sizeof *jacobian);
    for (size_t i = 0, row = 0; i < n; i++, row++) {
        const size_t first = row;
        row += begins_at_one(series, i);
        if (series->member)
            whole.member[first] = whole.member[row] = series->member[i];
        whole.n[first] = 0;
        whole.n[row] = series->n[i];
        whole.value[row] = series->value[i];
        jacobian[row * n + i] = 1;
    }
    series_propagate(&whole, series, jacobian);
    free(jacobian);
    coefficients_free(series);
    *series = whole;
}

#include "coefficients/algebra.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "theory/theory.h"

/* A power series from the constant on. A loop has one more term than its series. */
typedef struct {
    long double c[MOST_ALGEBRA_ORDERS + 1];
} Power;

static Power multiply(const Power *a, const Power *b, size_t terms)
{
    Power product = {{0}};
    for (size_t n = 0; n < terms; n++)
        for (size_t k = 0; k <= n; k++)
            product.c[n] += a->c[k] * b->c[n - k];
    return product;
}

static Power invert(const Power *a, size_t terms)
{
    Power inverse = {{1 / a->c[0]}};
    for (size_t n = 1; n < terms; n++)
        for (size_t k = 1; k <= n; k++)
            inverse.c[n] -= inverse.c[0] * a->c[k] * inverse.c[n - k];
    return inverse;
}

/* The first `count` rows of a series, or 1 minus them. */
static Power as_power(const Coefficients *series, size_t count, bool loop)
{
    coefficients_require_orders(series, 0);
    if (loop && observable_first_power(&series->header) != 1)
        cli_fail("%s: this is not 1 minus a loop, whose series starts at the first power",
                 series->header.origin);
    Power power = {{1}};
    for (size_t n = 0; n < count; n++)
        power.c[n + loop] = loop ? -series->value[n] : series->value[n];
    return power;
}

static Coefficients result_new(const Coefficients *a, size_t count)
{
    if (count > MOST_ALGEBRA_ORDERS)
        cli_fail("%s: the series may have %d orders at most here; remove the rest",
                 a->header.origin, MOST_ALGEBRA_ORDERS);
    Coefficients result = coefficients_new(count, true);
    result.header = header_derive("series", &a->header);
    result.header.origin = xstrdup(a->header.origin);
    for (size_t i = 0; i < count; i++)
        result.n[i] = a->n[i];
    return result;
}

/* The covariance of slope[0] dA + slope[1] dB, in which the products are those of series. A
 * missing slope is zero. */
static long double *propagate(size_t count, const Coefficients *const input[2],
                              const Power *const slope[2], const double *cross)
{
    const size_t n = 2 * count;
    long double *jacobian = xcalloc((count + n) * n, sizeof *jacobian),
                *joint = jacobian + count * n;
    for (size_t s = 0; s < 2; s++)
        for (size_t i = 0; i < count && slope[s]; i++)
            for (size_t j = 0; j < count; j++) {
                jacobian[i * n + s * count + j] = j <= i ? slope[s]->c[i - j] : 0;
                joint[(s * count + i) * n + s * count + j] = covariance_of(input[s], i, j);
            }
    for (size_t i = 0; i < count && cross; i++)
        for (size_t j = 0; j < count; j++)
            joint[i * n + count + j] = joint[(count + j) * n + i] = cross[i * input[1]->count + j];
    if (cross && !covariance_is_semidefinite(n, joint))
        cli_fail("the cross-covariance is too large for the errors of the two series; its rows "
                 "must be the orders of the first");
    long double *covariance = covariance_propagate(count, n, jacobian, joint);
    free(jacobian);
    return covariance;
}

Coefficients series_log(const Coefficients *a, bool self_energy)
{
    int extent[4] = {1, 1, 1, 1};
    if (self_energy && (strcasecmp(observable_name(&a->header), "polyakov") != 0 ||
                        !header_extents(&a->header, "lattice", extent)))
        cli_fail("%s: the self-energy needs a header with 'observable = polyakov' and the lattice",
                 a->header.origin);
    const size_t count = a->count;
    Coefficients result = result_new(a, count);
    const Power loop = as_power(a, count, true);
    Power slope = invert(&loop, count), derivative = {{0}};
    for (size_t n = 0; n < count; n++) {
        slope.c[n] /= extent[3];
        derivative.c[n] = (long double)(n + 1) * a->value[n];
    }
    const Power product = multiply(&slope, &derivative, count);
    for (size_t n = 0; n < count; n++)
        result.value[n] = (double)(product.c[n] / (n + 1));
    long double *covariance =
        propagate(count, (const Coefficients *[]){a, NULL}, (const Power *[]){&slope, NULL}, NULL);
    covariance_store(&result, covariance);
    free(covariance);
    for (size_t n = 0; n < count; n++)
        coefficients_flag(&result, n, coefficients_flags(a, 0, n));
    if (self_energy)
        header_set(&result.header, "observable", "self-energy");
    else
        header_set(&result.header, "observable", "log(%s)", observable_name(&a->header));
    return result;
}

static void describe_combination(Header *header, const Header *a, const Header *b, Combination how)
{
    if (observable_coupling(a) != observable_coupling(b))
        cli_fail("%s and %s are series in different couplings; convert one", a->origin, b->origin);
    /* Other observables and other lattices are what one combines. */
    keys_warn_of_difference(a, b, keys_of_results(a, b) & ~(unsigned)(KEY_OBSERVABLE | KEY_BOX));
    keys_combine(header, b);
    header_set(header, "observable", "%s%s(%s,%s)", how.loops ? "loop-" : "",
               how.divide ? "ratio" : "product", observable_name(a), observable_name(b));
    header_set(header, "cross-covariance", "%s", how.cross ? "full" : "none");
    if (!how.loops)
        header_set(header, "first-power", "%d",
                   observable_first_power(a) + (how.divide ? -1 : 1) * observable_first_power(b));
}

static void check_denominator(const Coefficients *b)
{
    if (b->value[0] == 0)
        cli_fail("%s: cannot divide by a series whose first coefficient is zero", b->header.origin);
    if (fabs(b->value[0]) < 3 * sqrtl(covariance_of(b, 0, 0)))
        cli_warn(TAG("weak-denominator"),
                 "%s: the first coefficient is within three errors of zero, so the errors of the "
                 "ratio are not reliable",
                 b->header.origin);
}

Coefficients series_combine(const Coefficients *a, const Coefficients *b, Combination how)
{
    const size_t count = a->count < b->count ? a->count : b->count, terms = count + how.loops;
    Coefficients result = result_new(a, count);
    describe_combination(&result.header, &a->header, &b->header, how);
    const Power first = as_power(a, count, how.loops), second = as_power(b, count, how.loops);
    if (how.divide && !how.loops)
        check_denominator(b);
    const Power by_first = how.divide ? invert(&second, terms) : second;
    const Power value = multiply(&first, &by_first, terms);
    Power by_second = how.divide ? multiply(&value, &by_first, terms) : first;
    for (size_t n = 0; n < count; n++) {
        result.value[n] = (double)(how.loops ? -value.c[n + 1] : value.c[n]);
        by_second.c[n] *= how.divide ? -1 : 1;
    }

    const Coefficients *const input[2] = {a, b};
    long double *covariance =
        propagate(count, input, (const Power *[]){&by_first, &by_second}, how.cross);
    covariance_store(&result, covariance);
    if (!how.cross) {
        long double *part = propagate(count, input, (const Power *[]){&by_first, NULL}, NULL);
        double *bound = coefficients_add_diagnostic(&result, "bound");
        for (size_t n = 0, at = 0; n < count; n++, at += count + 1)
            bound[n] = (double)(sqrtl(part[at]) + sqrtl(fmaxl(covariance[at] - part[at], 0)));
        free(part);
    }
    for (size_t n = 0; n < count; n++)
        coefficients_flag(&result, n, coefficients_flags(a, 0, n) | coefficients_flags(b, 0, n));
    free(covariance);
    return result;
}

Coefficients series_convert(const Coefficients *a, Coupling coupling)
{
    int64_t nc = 0;
    if (!header_integer(&a->header, "nc", &nc) || nc < 2)
        cli_fail("%s: a change of coupling needs the number of colours; add '# nc = N', and '# "
                 "first-power = K' if row n multiplies beta^-(n+K) with K other than 1, as K = 0 "
                 "for a critical mass",
                 a->header.origin);
    if (a->n[0] > 0 && !header_get(&a->header, "observable") &&
        !header_get(&a->header, "first-power"))
        cli_warn(TAG("first-power"),
                 "%s: there is no row n = 0, and row n is taken to multiply beta^-(n+1); for a "
                 "critical mass add '# first-power = 0'",
                 a->header.origin);
    const long double ratio =
        (long double)coupling_scale(observable_coupling(&a->header), (double)nc) /
        coupling_scale(coupling, (double)nc);
    const size_t count = a->count;
    const int first = observable_first_power(&a->header);
    Coefficients result = result_new(a, count);
    long double *covariance = xcalloc(count * count, sizeof *covariance),
                factor[MOST_ALGEBRA_ORDERS];
    for (size_t i = 0; i < count; i++) {
        factor[i] = powl(ratio, a->n[i] + first);
        result.value[i] = (double)(a->value[i] * factor[i]);
        for (size_t j = 0; j <= i; j++)
            covariance[i * count + j] = covariance[j * count + i] =
                covariance_of(a, i, j) * factor[i] * factor[j];
    }
    covariance_store(&result, covariance);
    free(covariance);
    const double *bound = coefficients_diagnostic(a, "bound");
    double *converted = bound ? coefficients_add_diagnostic(&result, "bound") : NULL;
    for (size_t i = 0; i < count && bound; i++)
        converted[i] = (double)(bound[i] * factor[i]);
    for (size_t i = 0; i < count; i++)
        coefficients_flag(&result, i, coefficients_flags(a, i, i));
    header_set_choice(&result.header, "coupling", COUPLING_NAMES, (int)coupling);
    return result;
}

#include "coefficients/algebra.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "coefficients/expansion.h"
#include "theory/observable.h"

static Expansion one_minus(Expansion a)
{
    return expansion_add(expansion_constant(a.source, 1), -1, a);
}

static void require_loop(const Coefficients *series)
{
    if (observable_first_power(&series->header) != 1)
        cli_fail("%s: this is not 1 minus a loop, whose series starts at the first power",
                 series->header.origin);
}

Coefficients series_log(const Coefficients *a, bool self_energy)
{
    int extent[4] = {1, 1, 1, 1};
    if (self_energy && (strcasecmp(observable_name(&a->header), "polyakov") != 0 ||
                        !header_extents(&a->header, "lattice", extent)))
        cli_fail("%s: the self-energy needs a header with 'observable = polyakov' and the lattice",
                 a->header.origin);
    require_loop(a);
    Expansion energy = expansion_divide(expansion_log(one_minus(expansion_member(a, 0, 1))),
                                        expansion_constant(a, -extent[3]));
    Coefficients result = expansions_to_series(&energy, 1, false);
    if (self_energy)
        header_set(&result.header, "observable", "self-energy");
    else
        header_set(&result.header, "observable", "log(%s)", observable_name(&a->header));
    return result;
}

static void describe_combination(Header *header, const Header *a, const Header *b, Combination how)
{
    if (observable_coupling(a) != observable_coupling(b) ||
        (header_get(b, "msbar-scale") && !key_is(a, "msbar-scale", header_get(b, "msbar-scale"))))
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

/* The orders that both have, as the members of one series. */
static Coefficients join(const Coefficients *a, const Coefficients *b, const double *cross)
{
    const size_t count = a->count < b->count ? a->count : b->count, n = 2 * count;
    if (count > MOST_ALGEBRA_ORDERS)
        cli_fail("%s: the series may have %d orders at most here; remove the rest",
                 a->header.origin, MOST_ALGEBRA_ORDERS);
    Coefficients both = series_like(a, n, true);
    const bool biased = coefficients_diagnostic(a, "bias") && coefficients_diagnostic(b, "bias");
    double *bias = biased ? coefficients_add_diagnostic(&both, "bias") : NULL;
    long double *covariance = xcalloc(n * n, sizeof *covariance);
    for (size_t i = 0; i < n; i++) {
        const Coefficients *own = i < count ? a : b;
        const size_t row = i % count;
        both.n[i] = (int)row;
        both.member[i] = i >= count;
        both.value[i] = own->value[row];
        both.error[i] = own->error[row];
        coefficients_flag(&both, i, coefficients_flags(own, row, row));
        if (bias)
            bias[i] = coefficients_diagnostic(own, "bias")[row];
        for (size_t j = 0; j < count; j++) {
            covariance[i * n + i - row + j] = covariance_of(own, row, j);
            if (cross && i < count)
                covariance[i * n + count + j] = covariance[(count + j) * n + i] =
                    cross[i * b->count + j];
        }
    }
    if (cross && !covariance_is_semidefinite(n, covariance))
        cli_fail("the cross-covariance is too large for the errors of the two series; its rows "
                 "must be the orders of the first");
    /* Where a square is out of range, the error stands in. */
    for (size_t i = 0; i < n * n; i++)
        both.covariance[i] = isfinite((double)covariance[i]) ? (double)covariance[i] : 0;
    free(covariance);
    return both;
}

Coefficients series_combine(const Coefficients *a, const Coefficients *b, Combination how)
{
    coefficients_require_orders(a, 0);
    coefficients_require_orders(b, 0);
    Coefficients both = join(a, b, how.cross);
    describe_combination(&both.header, &a->header, &b->header, how);
    free(both.header.origin);
    both.header.origin = xstrdup(b->header.origin); /* what can go wrong is the divisor */
    Expansion x = expansion_member(&both, 0, observable_first_power(&a->header));
    Expansion y = expansion_member(&both, 1, observable_first_power(&b->header));
    if (how.loops) {
        require_loop(a);
        require_loop(b);
        x = one_minus(x);
        y = one_minus(y);
    }
    x = how.divide ? expansion_divide(x, y) : expansion_multiply(x, y);
    x = how.loops ? one_minus(x) : x;

    const size_t count = both.count / 2;
    double bound[MOST_ALGEBRA_ORDERS];
    for (size_t n = 0; n < count && !how.cross; n++)
        bound[n] = (double)(expansion_error(&x, (int)n, 0, count) +
                            expansion_error(&x, (int)n, count, 2 * count));
    Coefficients result = expansions_to_series(&x, 1, false);
    if (!how.cross)
        memcpy(coefficients_add_leading(&result, "bound"), bound, count * sizeof *bound);
    coefficients_free(&both);
    return result;
}

#include "coefficients/coupling.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "coefficients/covariance.h"
#include "coefficients/derived.h"
#include "coefficients/expansion.h"
#include "theory/msbar.h"

typedef struct {
    const Coefficients *from;
    int first;             /* the power of row n = 0 */
    long double ratio;     /* the old coupling over the new, at the lowest order */
    const Matching *msbar; /* or NULL */
    double scale;
    const double *flow_time; /* of each row, if that sets the scale */
} Change;

static int member_of(const Coefficients *a, size_t i)
{
    return a->member ? a->member[i] : 0;
}

static size_t first_of_member(const Coefficients *a, size_t i)
{
    while (i > 0 && member_of(a, i - 1) == member_of(a, i))
        i--;
    return i;
}

static double scale_of(const Change *change, size_t i)
{
    return change->flow_time ? 1 / sqrt(8 * change->flow_time[i]) : change->scale;
}

/* Every term but a constant mixes into all higher ones, so none may be missing below a row. */
static bool is_reached(const Change *change, size_t i)
{
    const Coefficients *a = change->from;
    if (!change->msbar)
        return true;
    const size_t first = first_of_member(a, i);
    const int start = change->first == 0 && a->n[first] > 0 ? 1 : 0;
    if (a->n[i] != start + (int)(i - first))
        cli_fail("%s: an order below n = %d is missing, and the MS-bar coupling needs them all",
                 a->header.origin, a->n[i]);
    return a->n[i] <= change->msbar->loops + (change->first == 0);
}

/* The coefficient of alpha^(p + k) in alpha0^p, for k up to 2. */
static double mixing(const Change *change, size_t i, int p, int k)
{
    if (k == 0 || p == 0)
        return k == 0;
    double u[MOST_MSBAR_LOOPS + 1];
    msbar_bare_coupling(change->msbar, scale_of(change, i), u);
    return k == 1 ? p * u[1] : p * u[2] + p * (p - 1) / 2.0 * u[1] * u[1];
}

/* Sets row r of the result and of its Jacobian from row i. */
static void convert_row(const Change *change, size_t i, Coefficients *result, size_t r,
                        long double *slope)
{
    const Coefficients *a = change->from;
    long double value = 0;
    for (size_t j = change->msbar ? first_of_member(a, i) : i; j <= i; j++) {
        const int power = a->n[j] + change->first;
        slope[j] = powl(change->ratio, power) * mixing(change, i, power, (int)(i - j));
        value += slope[j] * a->value[j];
    }
    result->n[r] = a->n[i];
    result->value[r] = (double)value;
    if (a->member)
        result->member[r] = a->member[i];
}

static void carry_columns(Coefficients *result, const Coefficients *a, const size_t *row,
                          const long double *jacobian)
{
    const double *bound = coefficients_diagnostic(a, "bound");
    double *carried = bound ? coefficients_add_leading(result, "bound") : NULL;
    for (size_t r = 0; r < result->count && bound; r++)
        for (size_t j = 0; j <= row[r]; j++)
            carried[r] += (double)(fabsl(jacobian[r * a->count + j]) * bound[j]);
    for (size_t k = 0; k < a->diagnostics && a->member; k++) {
        int label = 0;
        if (parse_choice(a->diagnostic[k].name, DERIVED_LABELS, &label))
            continue;
        carried = coefficients_add_leading(result, a->diagnostic[k].name);
        for (size_t r = 0; r < result->count; r++)
            carried[r] = a->diagnostic[k].values[row[r]];
    }
}

static void describe_msbar(Coefficients *result, const Change *change, const size_t *row)
{
    const Coefficients *a = change->from;
    const size_t members = change->flow_time ? (size_t)member_of(a, a->count - 1) + 1 : 1;
    double *scale = xcalloc(members, sizeof *scale);
    double *known = change->flow_time ? coefficients_add_leading(result, "continuum") : NULL;
    int highest = 0;
    for (size_t r = 0; r < result->count; r++) {
        scale[known ? member_of(result, r) : 0] = scale_of(change, row[r]);
        highest = result->n[r] > highest ? result->n[r] : highest;
        if (known)
            known[r] = msbar_flow_coefficient(change->msbar, result->n[r]);
    }
    header_set_reals(&result->header, "msbar-scale", scale, members);
    free(scale);
    if (result->count < a->count)
        cli_warn(
            TAG("msbar-ends"),
            "%s: the series in the MS-bar coupling ends at n = %d, since %s; the higher orders "
            "are left out, and --coupling alpha keeps them",
            a->header.origin, highest, change->msbar->limit);
}

static long double ratio_of(const Coefficients *a, Coupling coupling)
{
    const Header *header = &a->header;
    int64_t nc = 0;
    if (!header_integer(header, "nc", &nc) || nc < 2)
        cli_fail("%s: a change of coupling needs the number of colours; add '# nc = N', and '# "
                 "first-power = K' if row n multiplies beta^-(n+K) with K other than 1, as K = 0 "
                 "for a critical mass",
                 header->origin);
    if (a->n[0] > 0 && !header_get(header, "observable") && !header_get(header, "first-power"))
        cli_warn(TAG("first-power"),
                 "%s: there is no row n = 0, and row n is taken to multiply beta^-(n+1); for a "
                 "critical mass add '# first-power = 0'",
                 header->origin);
    if (observable_coupling(header) == COUPLING_MSBAR)
        cli_fail(
            "%s: the series is in the MS-bar coupling already; convert the one that it came from",
            header->origin);
    if (!a->member && a->count > MOST_ALGEBRA_ORDERS)
        cli_fail("%s: the series may have %d orders at most here; remove the rest", header->origin,
                 MOST_ALGEBRA_ORDERS);
    return (long double)coupling_scale(observable_coupling(header), (double)nc) /
           coupling_scale(coupling, (double)nc);
}

Coefficients series_convert(const Coefficients *a, Coupling coupling, double scale)
{
    Change change = {a, observable_first_power(&a->header), ratio_of(a, coupling),
                     .scale = scale > 0 ? scale : 1};
    Matching matching;
    if (coupling == COUPLING_MSBAR) {
        matching = msbar_matching(&a->header);
        change.msbar = &matching;
    }
    if (change.msbar && scale == 0 && key_is(&a->header, "observable", "flow-coupling")) {
        change.flow_time = coefficients_diagnostic(a, "flow_time");
        if (!change.flow_time)
            cli_fail("%s: there is no column flow_time to set the scale; give --scale",
                     a->header.origin);
    }
    size_t *row = xcalloc(a->count, sizeof *row), rows = 0;
    for (size_t i = 0; i < a->count; i++)
        if (is_reached(&change, i))
            row[rows++] = i;

    Coefficients result = series_like(a, rows, a->member);
    long double *jacobian = xcalloc(rows, a->count * sizeof *jacobian);
    for (size_t r = 0; r < rows; r++)
        convert_row(&change, row[r], &result, r, jacobian + r * a->count);
    series_propagate(&result, a, jacobian);
    carry_columns(&result, a, row, jacobian);
    header_set_choice(&result.header, "coupling", COUPLING_NAMES, (int)coupling);
    if (change.msbar)
        describe_msbar(&result, &change, row);
    free(jacobian);
    free(row);
    return result;
}

#include "ope/condensate.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "fit/fit.h"
#include "ope/montecarlo.h"
#include "theory/observable.h"

/* The Monte Carlo data come from other lattices, so only the action has to agree. */
static void check_headers(const Header *sums, const Header *mc)
{
    if (observable_dimension(sums) != DIMENSION_PLAQUETTE)
        cli_fail(
            "%s: the header has another observable, or a flow time; give sums of the plaquette",
            sums->origin);
    Header action = header_copy(mc);
    header_remove(&action, "lattice");
    header_remove(&action, "twist");
    header_require_same_theory(sums, &action);
    header_free(&action);

    double tau = 0;
    const char *text = header_get(sums, "tau");
    if (text && !parse_real(text, &tau) && tau != 0)
        cli_warn(TAG("finite-tau"),
                 "%s: the series is at tau = %g, and its step-size error passes into the "
                 "condensate; use nspt-tauextrap",
                 sums->origin, tau);
    text = header_get(sums, "mass");
    if (text && !header_get(mc, "mass") && strtod(text, NULL) != 0)
        cli_warn(
            TAG("finite-mass"),
            "%s: the series has massive fermions, but the subtraction holds in the chiral limit",
            sums->origin);
}

/* The one row of a table that has this beta, or -1. */
static ptrdiff_t row_at_beta(const Table *table, double wanted, const char *remedy)
{
    const double *beta = table_column(table, "beta");
    ptrdiff_t found = -1;
    for (size_t i = 0; i < table->rows; i++) {
        if (!same_beta(beta[i], wanted))
            continue;
        if (found >= 0)
            table_fail(table, i, "beta = %g is also on line %" PRId64 "; %s", wanted,
                       table_line(table, (size_t)found), remedy);
        found = (ptrdiff_t)i;
    }
    return found;
}

static double optional_cell(const Table *table, const char *name, size_t row)
{
    const double *column = table_optional(table, name);
    return column ? column[row] : 0;
}

static double sum_ambiguity(const Table *sums, size_t row)
{
    if (table_find(sums, "ambiguity") >= 0 || table_find(sums, "term") < 0)
        return table_column(sums, "ambiguity")[row];
    return sqrt(M_PI * table_column(sums, "nbar")[row] / 2) * fabs(table_column(sums, "term")[row]);
}

/* P and w11 = 1 - P are both near one half, so only the size of the subtraction tells them apart.
 */
static void warn_if_swapped(const Table *mc, size_t row, double beta, double w11, double sum)
{
    double subtraction = 1 - w11 - sum;
    if (fabs(subtraction) > 0.05 * fabs(sum) && fabs(w11 - sum) < 0.5 * fabs(subtraction))
        cli_warn(TAG("swapped-plaquette"),
                 "%s:%" PRId64 ": at beta = %g the subtraction is %.2g, which is too large; P was "
                 "probably given for w11, which must be 1 - P",
                 mc->file, table_line(mc, row), beta, subtraction);
}

static CondensatePoint subtract(const Table *sums, size_t row, const Table *mc, Theory theory,
                                double cg_error)
{
    double beta = table_column(sums, "beta")[row];
    double sum = table_column(sums, "sum")[row];
    double sum_error = table_column(sums, "error")[row];
    if (beta <= 0 || sum_error < 0)
        table_fail(sums, row, "beta must be positive and the error not negative");
    row_at_beta(sums, beta, "give the sums of one series, each once");
    ptrdiff_t found = row_at_beta(mc, beta, "for several masses, use nspt-chiral first");
    if (found < 0)
        table_fail(sums, row,
                   "beta = %.10g has no Monte Carlo row in %s; add one, or leave this "
                   "beta out",
                   beta, mc->file);
    Datum w11 = mc_datum(mc, (size_t)found, QUANTITY_W11);
    Datum r0 = mc_datum(mc, (size_t)found, QUANTITY_R0);
    if (isnan(w11.value) || isnan(r0.value))
        table_fail(mc, (size_t)found, "beta = %g needs both w11 and r0; fill them in", beta);
    warn_if_swapped(mc, (size_t)found, beta, w11.value, sum);

    double a4 = pow(r0.value, -4);
    double factor =
        12 * (double)theory.nc / (M_PI * M_PI) * inverse_wilson_coefficient(theory, beta) / a4;
    double value = factor * (1 - w11.value - sum);
    CondensatePoint point = {
        .beta = beta,
        .value = value,
        .sum_error = factor * sum_error,
        .cg_error = cg_error * value,
        .ambiguity = factor * sum_ambiguity(sums, row),
        .a4 = a4,
        .falling = optional_cell(sums, "falling", row) != 0,
    };
    double scale_error = 4 * r0.error / r0.value;
    point.error = hypot(hypot(factor * w11.error, scale_error * value),
                        hypot(point.sum_error, point.cg_error));
    point.ambiguity_error = hypot(factor * optional_cell(sums, "ambiguity_error", row),
                                  hypot(scale_error, cg_error) * point.ambiguity);
    if (!isfinite(point.error + point.ambiguity_error))
        table_fail(sums, row, "the condensate is not finite; check this row and r0");
    return point;
}

static int by_beta(const void *a, const void *b)
{
    double difference = ((const CondensatePoint *)a)->beta - ((const CondensatePoint *)b)->beta;
    return (difference > 0) - (difference < 0);
}

Condensate condensate_subtract(const Table *sums, const Table *mc, Theory theory, double cg_error)
{
    check_headers(&sums->header, &mc->header);
    if (sums->rows > MAX_LIST)
        table_fail(sums, MAX_LIST, "there may be %d values of beta at most", MAX_LIST);
    Condensate condensate = {sums->rows, xcalloc(sums->rows, sizeof(CondensatePoint))};
    size_t falling = 0;
    for (size_t i = 0; i < sums->rows; i++) {
        condensate.point[i] = subtract(sums, i, mc, theory, cg_error);
        falling += condensate.point[i].falling;
    }
    qsort(condensate.point, condensate.count, sizeof *condensate.point, by_beta);
    if (falling > 0)
        cli_warn(TAG("still-falling"),
                 "at %zu of %zu values of beta the terms were still falling at the last order; "
                 "rows with falling = 1 hold the rest of the series and are not a physical "
                 "condensate",
                 falling, condensate.count);
    return condensate;
}

void condensate_select(Condensate *condensate, double beta_min, double beta_max)
{
    size_t used = 0;
    for (size_t i = condensate->count; i-- > 0;) {
        CondensatePoint *point = &condensate->point[i];
        point->used_a6 = point->beta <= beta_max;
        point->used = point->used_a6 && (beta_min > 0 ? point->beta >= beta_min : used < 3);
        used += point->used;
    }
    if (used == 0)
        cli_fail("no beta lies from --beta-min to --beta-max; the sums run from %g to %g",
                 condensate->point[0].beta, condensate->point[condensate->count - 1].beta);
}

const char *estimator_name(Estimator estimator)
{
    static const char *const names[ESTIMATORS] = {"average", "slope", "slope-a6"};
    return names[estimator];
}

static CondensateEstimate read_off(const Fit *fit, const CondensatePoint *point)
{
    CondensateEstimate estimate = {
        .value = fit->value[0],
        .error = fit_error(fit, 0),
        .intercept = fit->parameters > 1 ? fit->value[1] : 0,
        .a6 = fit->parameters > 2 ? fit->value[2] : 0,
        .chi2dof = fit_chi2dof(fit),
        .dof = fit->dof,
        .fitted = true,
    };
    for (size_t i = 0; i < fit->parameters * fit->parameters; i++)
        estimate.covariance[i / fit->parameters][i % fit->parameters] = fit->covariance[i];
    double separate = 0;
    double from_sum = 0;
    double from_cg = 0;
    for (size_t i = 0; i < fit->points; i++) {
        const CondensatePoint *p = &point[i];
        double weight = fit->map[i];
        separate += weight * weight *
                    (p->error * p->error - p->sum_error * p->sum_error - p->cg_error * p->cg_error);
        from_sum += weight * p->sum_error;
        from_cg += weight * p->cg_error;
        estimate.ambiguity += weight * p->ambiguity;
        estimate.falling |= p->falling;
    }
    estimate.ambiguity = fabs(estimate.ambiguity);
    estimate.error_correlated = sqrt(fmax(separate, 0) + from_sum * from_sum + from_cg * from_cg);
    return estimate;
}

/* The fit is divided through by a^4, which changes nothing and makes the average its first case. */
CondensateEstimate condensate_estimate(const Condensate *condensate, Estimator estimator)
{
    size_t parameters = (size_t)estimator + 1;
    CondensatePoint *chosen = xcalloc(condensate->count, sizeof *chosen);
    double *design = xcalloc(condensate->count * parameters, sizeof *design);
    double *value = xcalloc(condensate->count, sizeof *value);
    double *error = xcalloc(condensate->count, sizeof *error);
    size_t points = 0;
    for (size_t i = 0; i < condensate->count; i++) {
        const CondensatePoint *point = &condensate->point[i];
        if (!(estimator == ESTIMATOR_SLOPE_A6 ? point->used_a6 : point->used))
            continue;
        if (point->error == 0)
            cli_fail("the condensate at beta = %g has no error, so it has no weight in a fit; give "
                     "errors, or --cg-error",
                     point->beta);
        const double basis[ESTIMATORS] = {1, 1 / point->a4, sqrt(point->a4)};
        for (size_t k = 0; k < parameters; k++)
            design[points * parameters + k] = basis[k];
        value[points] = point->value;
        error[points] = point->error;
        chosen[points++] = *point;
    }
    Fit fit;
    CondensateEstimate estimate = {0};
    if (points >= parameters && fit_independent(&fit, points, parameters, design, value, error)) {
        estimate = read_off(&fit, chosen);
        fit_free(&fit);
        if (estimate.dof == 0)
            cli_warn(TAG("scaling-untested"),
                     "%s has no degree of freedom, so nothing tests it; add a value of beta",
                     estimator_name(estimator));
    } else {
        cli_warn(TAG("scaling-left-out"),
                 "%s is left out: it needs %zu different lattice spacings, and has %zu value%s of "
                 "beta",
                 estimator_name(estimator), parameters, points, points == 1 ? "" : "s");
    }
    free(error);
    free(value);
    free(design);
    free(chosen);
    return estimate;
}

double condensate_curve(const CondensateEstimate *estimate, double a4, double *error)
{
    const double basis[ESTIMATORS] = {a4, 1, a4 * sqrt(a4)};
    double variance = 0;
    for (size_t i = 0; i < ESTIMATORS; i++)
        for (size_t j = 0; j < ESTIMATORS; j++)
            variance += basis[i] * estimate->covariance[i][j] * basis[j];
    *error = sqrt(fmax(variance, 0));
    return estimate->value * a4 + estimate->intercept + estimate->a6 * basis[2];
}

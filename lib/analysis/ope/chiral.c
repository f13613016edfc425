#include "ope/chiral.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "fit/fit.h"

static bool fit_polynomial(const MassScan *scan, size_t points, int degree, ChiralLimit *limit)
{
    size_t parameters = (size_t)degree + 1;
    double design[CHIRAL_MAX_MASSES * (CHIRAL_MAX_DEGREE + 1)];
    for (size_t i = 0; i < points; i++)
        for (size_t k = 0; k < parameters; k++)
            design[i * parameters + k] = pow(scan->mass[i], (double)k);
    Fit fit;
    if (!fit_independent(&fit, points, parameters, design, scan->value, scan->error))
        return false;
    *limit = (ChiralLimit){.value = fit.value[0],
                           .error = fit_error(&fit, 0),
                           .fit_error = fit_error(&fit, 0) * sqrt(fmax(fit_chi2dof(&fit), 1)),
                           .degree = degree,
                           .points = points,
                           .dof = fit.dof,
                           .spare = fit.spare,
                           .chi2dof = fit_chi2dof(&fit)};
    for (size_t k = 0; k < parameters; k++) {
        limit->coefficient[k] = fit.value[k];
        for (size_t l = 0; l < parameters; l++)
            limit->variance[k + l] += fit.covariance[k * parameters + l];
    }
    fit_free(&fit);
    return true;
}

/* Every fit that has a mass to spare, by rising degree and then by falling range, or else the line
 * through two masses. Returns how many. */
static size_t fit_all(const MassScan *scan, int max_degree, ChiralLimit *fit)
{
    size_t count = 0;
    for (int degree = 1; degree <= max_degree; degree++)
        for (size_t points = scan->count; points > (size_t)degree + 1; points--) {
            const bool splits_a_mass =
                points < scan->count && scan->mass[points] == scan->mass[points - 1];
            count += !splits_a_mass && fit_polynomial(scan, points, degree, &fit[count]) &&
                     fit[count].spare > 0;
        }
    return count > 0 ? count : fit_polynomial(scan, scan->count, 1, fit);
}

/* Akaike's criterion, less a constant: a parameter costs 2, and so does a mass that is left out. */
static double information(const ChiralLimit *fit)
{
    return (fit->chi2dof - 2) * (double)fit->dof;
}

/* The root-mean-square distance of the truth from a value, if each fit is the right one with the
 * probability exp(-information/2). */
static double error_over_fits(const ChiralLimit *fit, size_t count, double value)
{
    double least = INFINITY, total = 0, squares = 0;
    for (size_t i = 0; i < count; i++)
        least = fmin(least, information(&fit[i]));
    for (size_t i = 0; i < count; i++) {
        const double weight = exp((least - information(&fit[i])) / 2);
        total += weight;
        squares += weight * (pow(fit[i].error, 2) + pow(fit[i].value - value, 2));
    }
    return sqrt(squares / total);
}

bool chiral_limit(const MassScan *scan, ChiralSettings settings, ChiralLimit *limit, Error *error)
{
    /* Round-off must not choose among fits that are all exact: the simplest and widest stays. */
    const double tie = 1e-9;
    ChiralLimit fit[CHIRAL_MAX_DEGREE * CHIRAL_MAX_MASSES];
    const size_t count = fit_all(scan, settings.max_degree, fit);
    if (count == 0)
        return error_set(error, "an extrapolation needs at least two different masses");
    ChiralLimit best = fit[0];
    double lowest = INFINITY, highest = -INFINITY, largest_error = 0;
    for (size_t i = 0; i < count; i++) {
        if (fit[i].chi2dof < best.chi2dof - tie)
            best = fit[i];
        if (fit[i].chi2dof <= settings.threshold) {
            lowest = fmin(lowest, fit[i].value);
            highest = fmax(highest, fit[i].value);
            largest_error = fmax(largest_error, fit[i].error);
        }
    }
    *limit = best;
    if (settings.recipe == RECIPE_BEST) {
        limit->error = fmax(best.fit_error, error_over_fits(fit, count, best.value));
        limit->spread = lowest > highest ? 0 : fmax(highest - best.value, best.value - lowest);
        return true;
    }
    if (lowest > highest)
        return error_set(error,
                         "no fit has chi2/dof up to %g, and the best has %.3g; raise --threshold "
                         "or use --recipe best",
                         settings.threshold, best.chi2dof);
    limit->value = (lowest + highest) / 2;
    limit->spread = (highest - lowest) / 2;
    limit->error = hypot(largest_error, limit->spread);
    return true;
}

double chiral_curve(const ChiralLimit *limit, double mass, double *error)
{
    const double variance = gsl_poly_eval(limit->variance, 2 * limit->degree + 1, mass);
    *error = limit->fit_error * sqrt(fmax(variance, 0) / limit->variance[0]);
    return gsl_poly_eval(limit->coefficient, limit->degree + 1, mass);
}

bool chiral_depends_on_fit(const ChiralLimit *limit)
{
    return limit->spread > 3 * limit->error;
}

static void add_to_scan(MassScan *scan, const Table *mc, size_t row, Quantity quantity)
{
    double mass = table_column(mc, mc_mass_name(mc))[row];
    Datum point = mc_datum(mc, row, quantity);
    if (isnan(point.value))
        return;
    if (mass < 0 || point.error == 0)
        table_fail(mc, row, "a fit needs a mass of at least 0 and errors above 0");
    if (scan->count == CHIRAL_MAX_MASSES)
        table_fail(mc, row, "one beta may have %d masses at most", CHIRAL_MAX_MASSES);
    for (size_t i = 0; i < scan->count; i++)
        if (scan->mass[i] == mass && scan->value[i] == point.value && scan->error[i] == point.error)
            table_fail(mc, row, "this %s repeats an earlier row and would count twice; remove it",
                       quantity_name(quantity));
    size_t place = scan->count++;
    for (; place > 0 && scan->mass[place - 1] > mass; place--) {
        scan->mass[place] = scan->mass[place - 1];
        scan->value[place] = scan->value[place - 1];
        scan->error[place] = scan->error[place - 1];
    }
    scan->mass[place] = mass;
    scan->value[place] = point.value;
    scan->error[place] = point.error;
}

static void extrapolate(ChiralRow *row, Quantity quantity, ChiralSettings settings,
                        const char *file)
{
    const char *name = quantity_name(quantity);
    ChiralLimit *limit = &row->limit[quantity];
    Error error;
    if (!chiral_limit(&row->scan[quantity], settings, limit, &error))
        cli_fail("%s: %s at beta = %g: %s", file, name, row->beta, error.text);
    if (limit->spare == 0)
        cli_warn(TAG("chiral-untested"),
                 "%s at beta = %g has two masses only, so nothing tests the straight line", name,
                 row->beta);
    else if (limit->chi2dof > settings.threshold)
        cli_warn(TAG("chiral-misfit"),
                 "%s at beta = %g: the best fit has chi2/dof = %.3g, and its error is rescaled",
                 name, row->beta, limit->chi2dof);
    else if (chiral_depends_on_fit(limit))
        cli_warn(TAG("chiral-spread"),
                 "%s at beta = %g: another good fit lies %.1f errors away, so the error may be too "
                 "small; compare --recipe envelope",
                 name, row->beta, limit->spread / limit->error);
}

ChiralRow *chiral_extrapolate(const Table *mc, ChiralSettings settings, size_t *count)
{
    const double *beta = table_column(mc, "beta");
    if (mc->rows > CHIRAL_QUICK_ROWS)
        cli_warn(TAG("slow"), "the table has more than %d rows, so this may be slow",
                 CHIRAL_QUICK_ROWS);
    size_t *order = xcalloc(mc->rows, sizeof *order);
    gsl_sort_index(order, beta, 1, mc->rows);
    ChiralRow *rows = NULL;
    *count = 0;
    for (size_t k = 0; k < mc->rows; k++) {
        size_t i = order[k];
        if (*count == 0 || !same_beta(rows[*count - 1].beta, beta[i])) {
            if (beta[i] <= 0 || *count == MAX_LIST)
                table_fail(mc, i, "beta must be positive, with %d values at most", MAX_LIST);
            rows = xrealloc(rows, ++*count, sizeof *rows);
            rows[*count - 1] = (ChiralRow){.beta = beta[i]};
        }
        for (Quantity quantity = 0; quantity < QUANTITIES; quantity++)
            add_to_scan(&rows[*count - 1].scan[quantity], mc, i, quantity);
    }
    free(order);
    for (size_t i = 0; i < *count; i++)
        for (Quantity quantity = 0; quantity < QUANTITIES; quantity++)
            extrapolate(&rows[i], quantity, settings, mc->file);
    return rows;
}

#include "ope/scaling.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fit/fit.h"

enum { MOST_ITERATIONS = 500 };

const char *estimator_name(Estimator estimator)
{
    static const char *const names[ESTIMATORS] = {"average", "slope", "slope-a6"};
    return names[estimator];
}

/* A point, with the curve f = a^4 <O_G> taken as straight in r0/a around a trial value. */
typedef struct {
    const CondensatePoint *point;
    double r0, f, slope; /* the trial value, and f and df/dr0 there */
} Tangent;

/* The measured a^4 <O_G>, moved along the tangent from the measured r0 to the trial one. */
static double moved_value(const Tangent *t)
{
    return t->point->value * t->point->a4 + t->slope * (t->r0 - t->point->r0.value);
}

static double monte_carlo_error(const Tangent *t)
{
    return hypot(t->point->factor * t->point->w11.error, t->slope * t->point->r0.error);
}

static double whole_error(const Tangent *t)
{
    return hypot(monte_carlo_error(t), hypot(t->point->factor * t->point->shift[SHIFT_STATISTICS],
                                             t->point->cg_error * t->f));
}

static CondensateEstimate read_off(const Fit *fit, const Tangent *tangent)
{
    CondensateEstimate e = {
        .value = fit->value[0],
        .error = fit_error(fit, 0),
        .intercept = fit->parameters > 1 ? fit->value[1] : 0,
        .a6 = fit->parameters > 2 ? fit->value[2] : 0,
        .chi2dof = fit_chi2dof(fit),
        .dof = fit->dof,
        .tested = fit->spare > 0,
        .fitted = true,
    };
    for (size_t i = 0; i < fit->parameters * fit->parameters; i++)
        e.covariance[i / fit->parameters][i % fit->parameters] = fit->covariance[i];
    for (size_t i = 0; i < fit->points; i++) {
        const CondensatePoint *point = tangent[i].point;
        for (Shift k = 0; k < SHIFTS; k++)
            e.shift[k] += fit->map[i] * point->factor * point->shift[k];
        e.cg += fit->map[i] * point->cg_error * tangent[i].f;
        e.monte_carlo = hypot(e.monte_carlo, fit->map[i] * monte_carlo_error(&tangent[i]));
        e.falling |= point->falling;
        e.flags |= point->flags;
    }
    e.cg = fabs(e.cg);
    e.total = hypot(e.cg, e.monte_carlo);
    e.error_correlated = hypot(e.total, e.shift[SHIFT_STATISTICS]);
    for (Shift k = 0; k < SHIFTS; k++) {
        e.shift[k] = fabs(e.shift[k]);
        if (k != SHIFT_AMBIGUITY && !isnan(e.shift[k]))
            e.total = hypot(e.total, e.shift[k]);
    }
    return e;
}

static CondensateEstimate fit_tangents(const Tangent *tangent, size_t points, size_t parameters)
{
    double *value = xcalloc(points * (2 + parameters) + 1, sizeof *value);
    double *error = value + points, *design = error + points;
    for (size_t i = 0; i < points; i++) {
        const double basis[ESTIMATORS] = {pow(tangent[i].r0, -4), 1, pow(tangent[i].r0, -6)};
        for (size_t k = 0; k < parameters; k++)
            design[i * parameters + k] = basis[k];
        value[i] = moved_value(&tangent[i]);
        error[i] = whole_error(&tangent[i]);
        if (error[i] == 0)
            cli_fail("the condensate at beta = %g has no error, so it has no weight in a fit; give "
                     "errors, or --cg-error",
                     tangent[i].point->beta);
    }
    Fit fit;
    CondensateEstimate estimate = {0};
    if (points >= parameters && fit_independent(&fit, points, parameters, design, value, error)) {
        estimate = read_off(&fit, tangent);
        fit_free(&fit);
    }
    free(value);
    return estimate;
}

/* Lays the tangent anew on the fitted curve. Its r0 goes halfway to where it would take its share
 * of the residual, and its f and slope halfway to the curve's, since whole steps can oscillate.
 * Returns the move in units of the point's error. */
static double follow_curve(Tangent *t, const CondensateEstimate *e)
{
    const Datum r0 = t->point->r0;
    const Tangent old = *t;
    const double error = whole_error(t);
    double unused = 0;
    const double residual = moved_value(t) - condensate_curve(e, pow(t->r0, -4), &unused);
    const double best = r0.value + pow(r0.error / error, 2) * t->slope * residual;
    t->r0 = (t->r0 + fmin(fmax(best, r0.value / 2), 2 * r0.value)) / 2;
    t->f = (t->f + condensate_curve(e, pow(t->r0, -4), &unused)) / 2;
    t->slope = (t->slope - 4 * e->value * pow(t->r0, -5) - 6 * e->a6 * pow(t->r0, -7)) / 2;
    return (fabs(t->slope * (t->r0 - old.r0)) + fabs(t->f - old.f) * t->point->cg_error +
            fabs(t->slope - old.slope) * r0.error) /
           error;
}

CondensateEstimate condensate_estimate(const Condensate *condensate, Estimator estimator,
                                       Weights weights)
{
    const size_t parameters = (size_t)estimator + 1;
    const char *name = estimator_name(estimator);
    Tangent *tangent = xcalloc(condensate->count, sizeof *tangent);
    size_t points = 0;
    for (const CondensatePoint *p = condensate->point; p < condensate->point + condensate->count;
         p++)
        if (estimator == ESTIMATOR_SLOPE_A6 ? p->used_a6 : p->used)
            tangent[points++] =
                (Tangent){p, p->r0.value, p->value * p->a4, -4 * p->value * p->a4 / p->r0.value};

    CondensateEstimate estimate = fit_tangents(tangent, points, parameters);
    const bool tested = estimate.tested; /* by the measured r0, which the fit then moves */
    double move = weights == WEIGHTS_FIT;
    for (int k = 0; k < MOST_ITERATIONS && estimate.fitted && move > 1e-10; k++) {
        move = 0;
        for (size_t i = 0; i < points; i++)
            move = fmax(move, follow_curve(&tangent[i], &estimate));
        estimate = fit_tangents(tangent, points, parameters);
    }
    free(tangent);

    if (!estimate.fitted)
        cli_warn(TAG("scaling-left-out"),
                 "%s is left out: it needs %zu different lattice spacings, and has %zu value%s of "
                 "beta",
                 name, parameters, points, points == 1 ? "" : "s");
    else if (move > 1e-3)
        cli_warn(TAG("scaling-unsettled"),
                 "the weights of %s do not settle, since the points are far from any such curve; "
                 "narrow the range of beta, or compare with --weights own",
                 name);
    else if (!tested)
        cli_warn(TAG("scaling-untested"),
                 "%s has no lattice spacing to spare, so nothing tests it; add a value of beta",
                 name);
    if (estimate.dof > 0 && !estimate.falling &&
        gsl_cdf_chisq_Q(estimate.chi2dof * (double)estimate.dof, (double)estimate.dof) < 1e-3)
        cli_warn(TAG("scaling-misfit"),
                 "%s has chi2/dof = %.3g, so the subtraction does not scale as a^4 and the error "
                 "is too small; "
                 "check that the data are of this theory, or narrow the range of beta",
                 name, estimate.chi2dof);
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

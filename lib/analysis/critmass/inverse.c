#include "critmass/inverse.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fit/fit.h"
#include "oneloop/selfenergy.h"

static double *make_smoother(const Propagators *data, size_t degree, bool *tested)
{
    const size_t n = data->theta.count, k = degree + 1;
    double *design = xcalloc(n * k, sizeof *design), *ones = xcalloc(n, sizeof *ones);
    for (size_t j = 0; j < n; j++) {
        ones[j] = 1;
        for (size_t a = 0; a < k; a++)
            design[j * k + a] = pow(propagators_ap2(data, j), (double)a);
    }
    Fit fit;
    if (!fit_independent(&fit, n, k, design, ones, ones))
        cli_fail("%s: too few thetas: a fit of degree %zu in (ap)^2 needs %zu with different "
                 "|theta|; measure more%s",
                 data->histories.header.origin, degree, k, degree > 1 ? ", or use --degree 1" : "");

    double *smoother = xcalloc((n + 1) * n, sizeof *smoother);
    for (size_t j = 0; j < n; j++) {
        smoother[j] = fit.map[j];
        for (size_t i = 0; i < n; i++)
            for (size_t a = 0; a < k; a++)
                smoother[(i + 1) * n + j] += design[i * k + a] * fit.map[a * n + j];
    }
    *tested = fit.spare > 0;
    fit_free(&fit);
    free(design);
    free(ones);
    return smoother;
}

/* The exact gamma^(1), at the time step of the result. */
static double exact_gamma1(const CritmassPlan *plan, double theta, double m0)
{
    const Propagators *data = plan->data;
    const LangevinStep step = {
        plan->method.tau.count == 0 ? data->step[0].tau : 0,
        header_choice(&data->histories.header, "integrator", INTEGRATOR_NAMES)};
    return oneloop_gamma1(
        &data->box, step,
        (ValenceQuark){theta, m0, .adjoint = data->adjoint, .csw = data->csw.item[0]});
}

static double fitted_gamma1(const CritmassPlan *plan, double m0)
{
    double sum = 0;
    for (size_t j = 0; j < plan->thetas; j++)
        sum += plan->smoother[j] * exact_gamma1(plan, plan->data->theta.item[j], m0);
    return sum;
}

double plan_fit_bias(const CritmassPlan *plan)
{
    return fitted_gamma1(plan, 0) - exact_gamma1(plan, 0, 0);
}

static void check_time_steps(const Propagators *data, size_t degree)
{
    const char *origin = data->histories.header.origin;
    if (degree == 0 && data->steps > 1)
        cli_fail("--tau-degree 0 is for one time step, and there are %zu; leave it out",
                 data->steps);
    if (degree > 0 && data->steps == 1)
        cli_fail("%s: one time step cannot be extrapolated to tau = 0; add histories at other "
                 "steps, or accept the step-size error with --tau-degree 0",
                 origin);
    if (data->steps <= degree)
        cli_fail("a fit of %zu powers of tau needs %zu time steps, and there are %zu; add "
                 "histories, or lower --tau-degree",
                 degree, degree + 1, data->steps);
}

static void prepare_lookahead(CritmassPlan *plan)
{
    const char *origin = plan->data->histories.header.origin;
    if (plan->tuned + 2 >= plan->terms)
        cli_fail("%s: --lookahead needs order %zu, and the histories end at %zu; leave it out",
                 origin, plan->tuned + 2, plan->terms - 1);
    if (plan->data->box.nc == 0)
        cli_fail("%s: --lookahead needs a one-loop sum; add '# nc = ...' and '# twist = ...'",
                 origin);
    const double h = 1e-6;
    plan->mass_slope = (fitted_gamma1(plan, h) - fitted_gamma1(plan, -h)) / (2 * h);
    plan->orders = plan->tuned + 2;
}

CritmassPlan plan_new(const Propagators *data, CritmassMethod method)
{
    bool tested = false;
    CritmassPlan plan = {.data = data,
                         .method = method,
                         .thetas = data->theta.count,
                         .terms = data->terms,
                         .smoother = make_smoother(data, method.degree, &tested)};
    plan.theta_tested = tested;
    check_time_steps(data, method.tau.count);
    while (plan.tuned + 1 < data->mass.count && data->mass.item[plan.tuned + 1] != 0)
        plan.tuned++;
    plan.orders = plan.tuned + 1 < plan.terms ? plan.tuned + 1 : plan.terms - 1;
    if (method.lookahead)
        prepare_lookahead(&plan);
    return plan;
}

void plan_free(CritmassPlan *plan)
{
    free(plan->smoother);
}

Curves curves_new(const CritmassPlan *plan)
{
    const size_t table = plan->terms * (plan->thetas + 1), size = 3 * table + plan->terms;
    double *all = xcalloc(size, sizeof *all);
    return (Curves){size, all, all, all + table, all + 2 * table, all + 3 * table};
}

void invert_series(const CritmassPlan *plan, const double complex *propagator,
                   double complex *inverse)
{
    for (size_t j = 0; j < plan->thetas; j++) {
        const double complex *s = propagator + j * plan->terms;
        double complex *gamma = inverse + j * plan->terms;
        gamma[0] = 1 / s[0];
        for (size_t n = 1; n < plan->terms; n++) {
            double complex sum = 0;
            for (size_t k = 1; k <= n; k++)
                sum += s[k] * gamma[n - k];
            gamma[n] = -gamma[0] * sum;
        }
    }
}

void curves_fill(const CritmassPlan *plan, const double complex *inverse, Curves *curves)
{
    const size_t points = plan->thetas + 1;
    for (size_t n = 0; n < plan->terms; n++) {
        double *gamma = curves->gamma + n * points, *fit = curves->fit + n * points;
        for (size_t j = 0; j < plan->thetas; j++)
            gamma[j + 1] = creal(inverse[j * plan->terms + n]);
        for (size_t i = 0; i < points; i++) {
            fit[i] = 0;
            for (size_t j = 0; j < plan->thetas; j++)
                fit[i] += plan->smoother[i * plan->thetas + j] * gamma[j + 1];
        }
        gamma[0] = fit[0];
        for (size_t i = 0; i < points; i++)
            curves->misfit[n * points + i] = gamma[i] - fit[i];
        curves->mass[n] = plan->data->mass.item[n] - gamma[0];
    }
    if (plan->method.lookahead)
        curves->mass[plan->orders] += plan->mass_slope * curves->gamma[(plan->orders - 1) * points];
}

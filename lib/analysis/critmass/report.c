#include "critmass/report.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/flags.h"
#include "oneloop/selfenergy.h"

/* The one-loop sum behind the header's fit-bias is skipped where it would take over a minute. */
static const double most_momenta = 2e8;
/* Differences this small, relative to the mass, are round-off in data that have no noise. */
static const double round_off = 1e-9;

static size_t tau_dof(const CritmassPlan *plan)
{
    return plan->data->steps - plan->method.tau.count - 1;
}

static void doubt_method(const CritmassPlan *plan)
{
    const Propagators *data = plan->data;
    if (plan->method.tau.count == 0)
        cli_warn(TAG("finite-tau"),
                 "these values are for tau = %g, and no error covers the step size; add time "
                 "steps to extrapolate",
                 data->step[0].tau);
    else if (tau_dof(plan) == 0)
        cli_warn(TAG("tau-untested"),
                 "the fit in tau has no degree of freedom, so nothing tests it; add a time step");
    if (!plan->theta_tested)
        cli_warn(TAG("theta-untested"),
                 "the fit in (ap)^2 has no degree of freedom, so nothing tests it; add a theta");
    if (plan->orders <= plan->tuned)
        cli_warn(TAG("all-tuned"),
                 "every order is tuned already, so there is no new coefficient; simulate to order "
                 "%zu for the next",
                 plan->tuned + 1);
    if (data->box.nc == 0)
        return;
    const double radius = oneloop_theta_radius(&data->box, data->adjoint);
    double largest = 0;
    for (size_t j = 0; j < plan->thetas; j++)
        largest = fmax(largest, fabs(data->theta.item[j]));
    if (largest >= radius)
        cli_warn(TAG("large-theta"),
                 "theta = %g lies beyond %.3g, where the series in (ap)^2 stops converging, so "
                 "the fit is biased; choose smaller ones with --theta",
                 largest, radius);
}

static bool misses_in_tau(const CritmassPlan *plan, const Determination *d, size_t n)
{
    return tau_dof(plan) > 0 && gsl_cdf_chisq_Q(d->tau_chi2[n], (double)tau_dof(plan)) < 1e-3;
}

static void doubt_order(const CritmassPlan *plan, const CriticalMass *result, size_t n)
{
    const Determination *d = &result->whole;
    const double mass = d->value.mass[n], noise = d->error.mass[n] + round_off * fabs(mass);
    const double residue = d->value.gamma[n * (plan->thetas + 1)];
    const double swap = d->swapped.mass[n] - mass;
    if (n <= plan->tuned && plan->method.tau.count > 0 && fabs(residue) > 4 * noise)
        cli_warn(TAG("mistuned"),
                 "order %zu is tuned, yet gamma%zu(0) is %.3g +- %.2g; check --mass, or use "
                 "smaller thetas and time steps",
                 n, n, residue, noise);
    if (misses_in_tau(plan, d, n))
        cli_warn(TAG("tau-misfit"),
                 "order %zu does not follow the polynomial in tau (chi2/dof = %.3g); raise "
                 "--tau-degree, or leave out the largest step",
                 n, d->tau_chi2[n] / (double)tau_dof(plan));
    if (!plan->method.invert_first && fabs(swap) > noise)
        cli_warn(TAG("tau-inverse"),
                 "order %zu moves by %.2g, more than its statistical error, if the inverse is "
                 "extrapolated in tau; use smaller time steps, or --extrapolate inverse",
                 n, swap);
    if (n > plan->tuned && result->budget[n].error > fabs(mass) / 2)
        cli_warn(TAG("noisy-mass"),
                 "m_c^(%zu) = %.3g +- %.2g has no signal, and would spoil the next order; run "
                 "longer",
                 n, mass, result->budget[n].error);
}

void report_doubts(const CritmassPlan *plan, const CriticalMass *result)
{
    doubt_method(plan);
    for (size_t n = 1; n <= plan->orders; n++)
        doubt_order(plan, result, n);
}

static Header common_header(const CritmassPlan *plan, const char *kind, const char *observable)
{
    const Propagators *data = plan->data;
    Header header = header_derive(kind, &data->histories.header);
    header_set(&header, "observable", "%s", observable);
    header_set_reals(&header, "theta", data->theta.item, plan->thetas);
    header_set(&header, "degree", "%zu", plan->method.degree);
    double *tau = xcalloc(data->steps, sizeof *tau);
    for (size_t e = 0; e < data->steps; e++)
        tau[e] = data->step[e].tau;
    header_set_reals(&header, data->steps > 1 ? "taus" : "tau", tau, data->steps);
    free(tau);
    header_set(&header, "tau-degree", "%zu", plan->method.tau.count);
    if (plan->method.tau.count > 0)
        tau_powers_record(&plan->method.tau, &header);
    header_set(&header, "extrapolate", "%s", plan->method.invert_first ? "inverse" : "propagator");
    return header;
}

void report_gamma(const CritmassPlan *plan, const CriticalMass *result,
                  const Destination *destination)
{
    const Determination *d = &result->whole;
    Header header = common_header(plan, "gamma", "inverse-propagator");
    TableWriter *writer = writer_open(destination, &header);
    writer_columns(writer, "n theta ap2 value error fit fit_error");
    for (size_t n = 1; n < plan->terms; n++)
        for (size_t i = 0; i <= plan->thetas; i++) {
            const size_t at = n * (plan->thetas + 1) + i;
            const double row[] = {i > 0 ? plan->data->theta.item[i - 1] : 0,
                                  i > 0 ? propagators_ap2(plan->data, i - 1) : 0,
                                  d->value.gamma[at],
                                  d->error.gamma[at],
                                  d->value.fit[at],
                                  d->error.fit[at]};
            writer_integer(writer, (int64_t)n);
            writer_reals(writer, row, sizeof row / sizeof *row);
        }
    writer_close(writer);
    header_free(&header);
}

/* The squared misfit over its bootstrap expectation, which allows for the correlation. */
static double momentum_chi2dof(const CritmassPlan *plan, const Determination *d, size_t n)
{
    double found = 0, expected = 0;
    for (size_t i = n * (plan->thetas + 1); i < (n + 1) * (plan->thetas + 1); i++) {
        found += pow(d->value.misfit[i], 2);
        expected += pow(d->error.misfit[i], 2);
    }
    return plan->thetas > plan->method.degree + 1 && expected > 0 ? found / expected : 0;
}

static Header mass_header(const CritmassPlan *plan, const CriticalMass *result)
{
    const TwistedBox *box = &plan->data->box;
    Header header = common_header(plan, "series", "critical-mass");
    header_set(&header, "subsets", "%zu", result->subsets);
    if (box->nc > 0 && box_volume(box) * box->nc * box->nc <= most_momenta)
        header_set(&header, "fit-bias", "%.3g", plan_fit_bias(plan));
    RealList next = plan->data->mass;
    for (size_t n = plan->tuned + 1; n <= plan->orders; n++)
        next.item[n] = result->whole.value.mass[n];
    const size_t last = plan->orders > plan->tuned ? plan->orders : plan->tuned;
    header_set_reals(&header, "next-mass", next.item, last + 1);
    return header;
}

void report_mass(const CritmassPlan *plan, const CriticalMass *result,
                 const Destination *destination)
{
    const Determination *d = &result->whole;
    Header header = mass_header(plan, result);
    TableWriter *writer = writer_open(destination, &header);
    writer_columns(writer, "n value error statistical largest spread residue input");
    writer_columns(writer, "gamma0 gamma0_error chi2dof tau_chi2dof flags");
    for (size_t n = 1; n <= plan->orders; n++) {
        const Budget *budget = &result->budget[n];
        const size_t origin = n * (plan->thetas + 1);
        const double row[] = {d->value.mass[n],
                              budget->error,
                              d->error.mass[n],
                              budget->largest,
                              budget->spread,
                              budget->residue,
                              plan->data->mass.item[n],
                              d->value.gamma[origin],
                              d->error.gamma[origin],
                              momentum_chi2dof(plan, d, n),
                              tau_dof(plan) > 0 ? d->tau_chi2[n] / (double)tau_dof(plan) : 0,
                              d->doubts[n] | (misses_in_tau(plan, d, n) ? FLAG_MISFIT : 0)};
        writer_integer(writer, (int64_t)n);
        writer_reals(writer, row, sizeof row / sizeof *row);
    }
    writer_close(writer);
    header_free(&header);
}

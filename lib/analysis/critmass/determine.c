#include "critmass/determine.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fit/fit.h"
#include "fit/generator.h"

/* The fit in tau of gamma^(n)(0). Data without noise get equal weights and no chi2. */
static Fit fit_in_tau(const CritmassPlan *plan, const Resample *sample, size_t n)
{
    const Propagators *data = plan->data;
    const size_t steps = data->steps, k = plan->method.tau.count + 1;
    double *design = xcalloc(steps * (k + 2), sizeof *design);
    double *y = design + steps * k, *error = y + steps;
    bool noisy = true;
    for (size_t e = 0; e < steps; e++)
        noisy = noisy && sample[e].error0[n] > 1e-12 * (1 + fabs(sample[e].gamma0[n]));
    for (size_t e = 0; e < steps; e++) {
        for (size_t a = 0; a < k; a++)
            design[e * k + a] = tau_basis(&plan->method.tau, a, data->step[e].tau);
        y[e] = noisy ? sample[e].gamma0[n] : 0;
        error[e] = noisy ? sample[e].error0[n] : 1;
    }
    Fit fit;
    if (!fit_independent(&fit, steps, k, design, y, error))
        cli_fail("the time steps do not fix the fit in tau; spread them further apart");
    free(design);
    return fit;
}

typedef struct {
    const CritmassPlan *plan;
    size_t width;
    const double *weight; /* [time step]: of its mean in the value at tau = 0 */
    double complex *mean; /* [time step][width] */
    double complex *sum, *inverse;
} Extrapolation;

static void extrapolate(const Extrapolation *x, bool invert_first, Curves *curves)
{
    for (size_t a = 0; a < x->width; a++)
        x->sum[a] = 0;
    for (size_t e = 0; e < x->plan->data->steps; e++) {
        const double complex *mean = x->mean + e * x->width;
        if (invert_first)
            invert_series(x->plan, mean, x->inverse);
        for (size_t a = 0; a < x->width; a++)
            x->sum[a] += x->weight[e] * (invert_first ? x->inverse[a] : mean[a]);
    }
    if (!invert_first)
        invert_series(x->plan, x->sum, x->inverse);
    curves_fill(x->plan, invert_first ? x->sum : x->inverse, curves);
}

/* The error is the root mean square distance of the samples from the value. */
static void bootstrap(const Extrapolation *x, const Resample *sample, Determination *d)
{
    const CritmassMethod *method = &x->plan->method;
    Curves drawn = curves_new(x->plan);
    gsl_rng *rng = generator_new(method->seed);
    for (size_t b = 0; b < method->samples; b++) {
        for (size_t e = 0; e < x->plan->data->steps; e++)
            sample_draw(&sample[e], rng, x->mean + e * x->width);
        extrapolate(x, method->invert_first, &drawn);
        for (size_t i = 0; i < drawn.size; i++)
            d->error.all[i] += pow(drawn.all[i] - d->value.all[i], 2);
    }
    for (size_t i = 0; i < drawn.size; i++) {
        d->error.all[i] = sqrt(d->error.all[i] / (double)method->samples);
        if (!isfinite(d->error.all[i]))
            cli_fail("%s: the inverse propagator overflows; remove the highest orders",
                     x->plan->data->histories.header.origin);
    }
    gsl_rng_free(rng);
    free(drawn.all);
}

Determination determine(const CritmassPlan *plan, Subset subset, bool warn)
{
    const size_t steps = plan->data->steps, width = plan->thetas * plan->terms;
    Determination d = {curves_new(plan), curves_new(plan), curves_new(plan),
                       xcalloc(plan->terms, sizeof *d.tau_chi2),
                       xcalloc(plan->terms, sizeof *d.doubts)};
    Resample *sample = xcalloc(steps, sizeof *sample);
    double complex *work = xcalloc(steps + 2, width * sizeof *work);
    for (size_t e = 0; e < steps; e++) {
        sample[e] = sample_new(plan, &plan->data->step[e], subset, warn);
        for (size_t a = 0; a < width; a++)
            work[e * width + a] = sample[e].mean[a];
    }
    for (size_t n = 1; n < plan->terms; n++) {
        Fit fit = fit_in_tau(plan, sample, n);
        d.tau_chi2[n] = fit.chi2;
        fit_free(&fit);
        for (size_t e = 0; e < steps; e++)
            d.doubts[n] |= d.doubts[n - 1] | sample[e].doubts[n];
    }

    /* The first order has the best known errors, so it lends its weights to all. */
    Fit first = fit_in_tau(plan, sample, 1);
    const Extrapolation x = {
        plan, width, first.map, work, work + steps * width, work + (steps + 1) * width};
    extrapolate(&x, plan->method.invert_first, &d.value);
    extrapolate(&x, !plan->method.invert_first, &d.swapped);
    bootstrap(&x, sample, &d);

    fit_free(&first);
    for (size_t e = 0; e < steps; e++)
        sample_free(&sample[e]);
    free(sample);
    free(work);
    return d;
}

void determination_free(Determination *d)
{
    free(d->value.all);
    free(d->error.all);
    free(d->swapped.all);
    free(d->tau_chi2);
    free(d->doubts);
}

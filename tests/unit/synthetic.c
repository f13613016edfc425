#include "unit/synthetic.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fit/generator.h"
#include "timestep/weights.h"

double synthetic_truth(size_t n, double tau)
{
    return ldexp(1 + tau, 2 * (int)n);
}

/* One step of an AR(1) process of unit variance. A time of 1/2 draws it afresh. */
static double advance(double x, double tauint, double innovation)
{
    const double memory = (2 * tauint - 1) / (2 * tauint + 1);
    return memory * x + sqrt(1 - memory * memory) * innovation;
}

/* Moves the process of every order by one step, or draws its first value. */
static void advance_orders(const Model *m, double *x, double tauint, double growth,
                           double correlation, bool first, gsl_rng *rng)
{
    const double rest = sqrt(1 - correlation * correlation);
    double innovation = 0;
    for (size_t n = 0; n < m->orders; n++) {
        const double fresh = gsl_ran_gaussian_ziggurat(rng, 1);
        innovation = n == 0 ? fresh : correlation * innovation + rest * fresh;
        x[n] = advance(x[n], first ? 0.5 : tauint * (1 + growth * (double)n), innovation);
    }
}

static void fill_chain(ReplicaChain *chain, const Model *m, double tau, gsl_rng *rng)
{
    const int64_t stride = m->stride > 0 ? m->stride : 1;
    double *fast = xcalloc(2 * m->orders, sizeof *fast), *slow = fast + m->orders, amplitude = 0;
    for (int64_t step = 1; step <= (int64_t)m->rows * stride; step++) {
        advance_orders(m, fast, m->tauint, m->growth, m->apart ? 0 : m->correlation, step == 1,
                       rng);
        if (m->tail_weight > 0)
            advance_orders(m, slow, m->tail_time, 0, m->correlation, step == 1, rng);
        if (m->spikes > 0)
            amplitude = advance(amplitude, 4 * m->tauint, gsl_ran_gaussian_ziggurat(rng, 1));
        if (step % stride != 0 || (m->missing > 0 && gsl_rng_uniform(rng) < m->missing))
            continue;
        const bool early = (double)step <= m->late * (double)m->rows * (double)stride;
        for (size_t n = 0; n < m->orders; n++) {
            double noise = sqrt(1 - m->tail_weight) * fast[n] + sqrt(m->tail_weight) * slow[n];
            if (m->spikes > 0)
                noise *= exp(m->spikes * amplitude * (double)(n + 1) / (double)m->orders);
            if (m->skew > 0)
                noise = exp(m->skew * (noise - m->skew / 2)) - 1;
            if (m->cold != 0)
                noise -= m->cold * exp(-(double)step / (m->cold_time * (double)(n + 1)));
            chain->value[n][chain->rows] =
                early && 2 * n >= m->orders
                    ? NAN
                    : synthetic_truth(n, tau) + synthetic_truth(n, 0) * noise / 50;
        }
        chain->step[chain->rows++] = step;
    }
    free(fast);
}

Ensemble synthetic_ensemble(const Model *model, double tau, size_t chains, gsl_rng *rng)
{
    Ensemble ensemble = {tau, chains, model->orders,
                         .chain = xcalloc(chains, sizeof(ReplicaChain))};
    for (size_t c = 0; c < chains; c++) {
        ReplicaChain *chain = &ensemble.chain[c];
        chain->step = xcalloc(model->rows, sizeof *chain->step);
        chain->value = xcalloc(model->orders, sizeof *chain->value);
        for (size_t n = 0; n < model->orders; n++)
            chain->value[n] = xcalloc(model->rows, sizeof(double));
        fill_chain(chain, model, tau, rng);
    }
    return ensemble;
}

Average synthetic_average(const Model *model, double tau, size_t chains, CovarianceKind kind,
                          gsl_rng *rng)
{
    Ensemble ensemble = synthetic_ensemble(model, tau, chains, rng);
    int *order = xcalloc(ensemble.columns, sizeof *order);
    for (size_t n = 0; n < ensemble.columns; n++)
        order[n] = (int)n;
    Cut *cuts = cuts_automatic(&ensemble, order, model->slowest, 0.5);
    Average average;
    average_ensemble(&average, &ensemble, cuts, (Pooling){model->slowest, true}, kind);
    free(cuts);
    free(order);
    ensemble_free(&ensemble);
    return average;
}

/* The variance of the mean of n steps of an AR(1) process of unit variance. */
static double variance_of_mean(double tauint, double n)
{
    const double r = (2 * tauint - 1) / (2 * tauint + 1);
    return (2 * tauint - 2 * r * (1 - pow(r, n)) / (n * (1 - r) * (1 - r))) / n;
}

/* The true error is known, and a Gaussian mean is all but independent of the deviations from it.
 * So the true error stands in for each miss, and far fewer sets are needed. */
Honesty synthetic_honesty(const Model *m, size_t sets, uint64_t seed)
{
    gsl_rng *rng = generator_new(seed);
    double squares = 0, stated = 0;
    for (size_t set = 0; set < sets; set++) {
        Average average = synthetic_average(m, 0, 1, COVARIANCE_NONE, rng);
        const double rows = average.mean->rows;
        const double truth = sqrt((1 - m->tail_weight) * variance_of_mean(m->tauint, rows) +
                                  m->tail_weight * variance_of_mean(m->tail_time, rows)) /
                             50;
        squares += pow(truth / average.mean->error, 2);
        stated += average.mean->error / truth;
        average_free(&average);
    }
    gsl_rng_free(rng);
    return (Honesty){sqrt(squares / (double)sets), (double)sets / stated};
}

/* Adds one extrapolation to the sums behind a coverage. */
static void tally(Coverage *sums, const Extrapolation *result, size_t orders)
{
    double miss_of_sum = 0, variance_of_sum = 0;
    for (size_t n = 0; n < orders; n++) {
        const Extrapolated *order = &result->order[n];
        const double miss = order->term[0] - synthetic_truth(n, 0), pull = miss / order->error[0];
        sums->mean += pull;
        sums->width += pull * pull;
        sums->within_two += fabs(pull) < 2;
        sums->scatter += pow(miss / synthetic_truth(n, 0), 2);
        sums->warned += order->doubts != 0;
        miss_of_sum += pow(-0.25, (double)n) * miss;
        for (size_t m = 0; m < orders; m++)
            variance_of_sum += pow(-0.25, (double)(n + m)) * result->covariance[n * orders + m];
    }
    sums->sum_width += miss_of_sum * miss_of_sum / variance_of_sum;
}

void synthetic_coverage(Coverage coverage[3], const Model *model, CovarianceKind kind, size_t sets,
                        uint64_t seed)
{
    enum { TAUS = 3 };
    const double tau[TAUS] = {0.02, 0.04, 0.06};
    Average average[TAUS];
    double *fixed = xcalloc(model->orders, sizeof *fixed);
    for (size_t n = 0; n < model->orders; n++)
        fixed[n] = NAN;
    TauProblem problem = {TAUS, model->orders, tau, average, fixed, .powers = {1, {1}}};
    Coverage sums[3] = {0};
    gsl_rng *rng = generator_new(seed);
    for (size_t set = 0; set < sets; set++) {
        for (size_t t = 0; t < TAUS; t++) {
            Model here = *model;
            here.rows = t == 0 && model->first_rows > 0 ? model->first_rows : model->rows;
            here.tauint *= model->langevin ? tau[TAUS - 1] / tau[t] : 1;
            here.correlation *= model->turning && t == 1 ? -1 : 1;
            average[t] = synthetic_average(&here, tau[t], 1, kind, rng);
        }
        weights_settle(average, tau, TAUS, false);
        for (problem.kind = FIT_GUARDED; problem.kind <= FIT_SEPARATE; problem.kind++) {
            Extrapolation result;
            extrapolate(&result, &problem);
            tally(&sums[problem.kind], &result, model->orders);
            extrapolation_free(&result);
        }
        for (size_t t = 0; t < TAUS; t++)
            average_free(&average[t]);
    }
    const double pulls = (double)(sets * model->orders);
    for (size_t k = 0; k < 3; k++)
        coverage[k] =
            (Coverage){.mean = sums[k].mean / pulls,
                       .width = sqrt(sums[k].width / pulls - pow(sums[k].mean / pulls, 2)),
                       .within_two = sums[k].within_two / pulls,
                       .sum_width = sqrt(sums[k].sum_width / (double)sets),
                       .scatter = sqrt(sums[k].scatter / sums[FIT_SEPARATE].scatter),
                       .warned = sums[k].warned / pulls};
    gsl_rng_free(rng);
    free(fixed);
}

#include "timestep/design.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "fit/fit.h"

enum { PARTS = 1000, CANDIDATES = 180 }; /* the numbers of two digits in two decades */

typedef struct {
    double actual; /* error^2 x core time, which does not depend on the scale of the shares */
    /* With one step for each term, the result sum w_i y_i does not depend on the shares. The best
     * of those are |w_i| sqrt(tau_i), and cost the square of this. */
    double least_root;
    double weight[MOST_DESIGN_STEPS]; /* the w_i */
} Cost;

/* From the fit of means with the variances 1/share. Infinite if the steps do not fix it. */
static Cost cost_of(const TauDesign *d)
{
    const size_t terms = d->powers.count + 1;
    double basis[MOST_DESIGN_STEPS * MOST_TERMS], error[MOST_DESIGN_STEPS];
    for (size_t i = 0; i < d->steps; i++) {
        for (size_t j = 0; j < terms; j++)
            basis[i * terms + j] = tau_basis(&d->powers, j, d->tau[i] / d->tau[d->steps - 1]);
        error[i] = 1 / sqrt(d->share[i]);
    }
    Fit fit;
    if (!fit_independent(&fit, d->steps, terms, basis, error, error))
        return (Cost){.actual = INFINITY, .least_root = INFINITY};
    Cost cost = {0};
    for (size_t i = 0; i < d->steps; i++) {
        cost.actual += fit.covariance[0] * d->share[i] / d->tau[i];
        cost.least_root += fabs(fit.map[i]) / sqrt(d->tau[i]);
        cost.weight[i] = fit.map[i];
    }
    fit_free(&fit);
    return cost;
}

/* The numbers of two digits up to the limit, falling. */
static void list_candidates(double limit, double candidate[CANDIDATES])
{
    int digits = 99, exponent = (int)floor(log10(limit));
    for (size_t k = 0; k < CANDIDATES;) {
        /* Dividing by an exact power of ten rounds as reading the decimal does. */
        candidate[k] = exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent);
        k += candidate[k] <= limit;
        if (--digits < 10) {
            digits = 99;
            exponent--;
        }
    }
}

static void choose_steps(TauDesign *d, double limit)
{
    double candidate[CANDIDATES], least = INFINITY;
    list_candidates(limit, candidate);
    TauDesign trial = {.powers = d->powers, .steps = d->powers.count + 1, .share = {1, 1, 1}};
    trial.tau[trial.steps - 1] = candidate[0];
    for (size_t low = 1; low < CANDIDATES; low++)
        for (size_t middle = 0; middle < (trial.steps == 3 ? low : 1); middle++) {
            trial.tau[0] = candidate[low];
            trial.tau[1] = candidate[middle];
            const double root = cost_of(&trial).least_root;
            if (root < least) {
                least = root;
                *d = trial;
            }
        }
}

/* Moves so many parts from one step to another wherever that lowers the cost, and returns whether
 * it did. The cost has no other local minimum: it is convex in the shares of the core time. */
static bool move_parts(TauDesign *d, double parts)
{
    const double fewest = fmin(PARTS / 10.0, PARTS / 2.0 / (double)d->steps);
    bool moved = false;
    for (size_t from = 0; from < d->steps; from++)
        for (size_t to = 0; to < d->steps; to++) {
            if (to == from || d->share[from] - parts < fewest)
                continue;
            TauDesign trial = *d;
            trial.share[from] -= parts;
            trial.share[to] += parts;
            trial.cost = cost_of(&trial).actual;
            if (trial.cost < d->cost) {
                *d = trial;
                moved = true;
            }
        }
    return moved;
}

TauDesign design_new(const RealList *given, TauPowers powers)
{
    TauDesign d = {.powers = powers, .steps = given->count};
    if (d.steps > MOST_DESIGN_STEPS || (d.steps > 1 && d.steps <= powers.count))
        cli_usage_error("--design has %zu time steps; give the largest alone, or %zu to %d",
                        d.steps, powers.count + 1, MOST_DESIGN_STEPS);
    memcpy(d.tau, given->item, d.steps * sizeof *d.tau);
    gsl_sort(d.tau, 1, d.steps);
    for (size_t i = 1; i < d.steps; i++)
        if (d.tau[i] - d.tau[i - 1] < 1e-3 * d.tau[i])
            cli_usage_error("--design has the time step %g twice; give it once", d.tau[i]);
    const double largest = d.tau[d.steps - 1];
    if (d.steps == 1)
        choose_steps(&d, largest);

    for (size_t i = 0; i < d.steps; i++) {
        const size_t parts = (PARTS + i) / d.steps;
        d.share[i] = (double)parts;
    }
    d.cost = cost_of(&d).actual;
    if (!isfinite(d.cost))
        cli_usage_error("the time steps of --design do not fix the fit; spread them more evenly");
    for (int parts = 64; parts > 0;)
        if (!move_parts(&d, parts))
            parts /= 2;
    for (size_t i = 0; i < d.steps; i++)
        d.share[i] /= PARTS;
    d.cost *= largest;
    d.bias = NAN;
    return d;
}

/* The steps of a design, and one more where tau^2 has its widest gap. */
static RealList with_spare_step(const TauDesign *d)
{
    RealList steps = {.count = d->steps + 1};
    double widest = 0, candidate[CANDIDATES];
    memcpy(steps.item, d->tau, d->steps * sizeof *d->tau);
    for (size_t i = 1; i < d->steps; i++) {
        const double low = pow(d->tau[i - 1], 2), high = pow(d->tau[i], 2);
        if (high - low > widest) {
            widest = high - low;
            list_candidates(sqrt((low + high) / 2), candidate);
            steps.item[d->steps] = candidate[0];
        }
    }
    return steps;
}

/* Lowers an upper limit until the bias is small enough. The cost stays relative to the first. */
static TauDesign design_within(RealList given, TauPowers powers, const BiasModel *model,
                               double allowed)
{
    const double limit = gsl_stats_max(given.item, 1, given.count);
    for (;;) {
        TauDesign d = design_new(&given, powers);
        if (given.count == 1) {
            const RealList steps = with_spare_step(&d);
            d = design_new(&steps, powers);
        }
        const Cost cost = cost_of(&d);
        d.cost = cost.actual * limit;
        d.bias = 0;
        for (size_t i = 0; i < d.steps; i++)
            d.bias += cost.weight[i] * bias_of_sum(model, d.tau[i]);
        if (fabs(d.bias) <= allowed || given.count > 1)
            return d;
        /* The bias rises no faster than tau^6, so this does not overshoot. */
        given.item[0] = d.tau[d.steps - 1] * fmin(0.999, pow(allowed / fabs(d.bias), 1.0 / 6));
    }
}

TauDesign design_aimed(const RealList *given, TauPowers powers, const BiasModel *model, double aim)
{
    const double allowed = BIAS_ALLOWED * aim;
    const TauPowers square = {1, {2}}, quartic = {2, {2, 4}};
    TauDesign best = design_within(*given, powers.count > 0 ? powers : square, model, allowed);
    if (powers.count == 0 && given->count != 2) {
        const TauDesign other = design_within(*given, quartic, model, allowed);
        if (fabs(best.bias) > allowed || (fabs(other.bias) <= allowed && other.cost < best.cost))
            best = other;
    }
    if (fabs(best.bias) > allowed)
        cli_usage_error("these time steps leave a bias of %.2g, over a third of --aim; give "
                        "--design the largest alone, or smaller ones",
                        fabs(best.bias));
    return best;
}

void design_write(const TauDesign *design, const Destination *destination)
{
    Header header = header_new("design");
    tau_powers_record(&design->powers, &header);
    header_set(&header, "cost", "%.3g", design->cost);
    if (!isnan(design->bias))
        header_set(&header, "bias", "%.2g", design->bias);
    TableWriter *writer = writer_open(destination, &header);
    writer_columns(writer, "tau share");
    for (size_t i = 0; i < design->steps; i++)
        writer_reals(writer, (double[]){design->tau[i], design->share[i]}, 2);
    writer_close(writer);
    header_free(&header);
}

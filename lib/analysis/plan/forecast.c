#include "plan/forecast.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "fit/fit.h"
#include "history/ensemble.h"
#include "theory/clock.h"
#include "theory/keys.h"

/* u/(V s^2): the variance at tau = 0 if that of each mean is 1/(V s^2 time), and that of a twin's
 * difference from its parent a tenth as much. */
static double variance_at_zero(const RealList *tau, const RealList *parent, const RealList *time,
                               TauPowers powers, const Header *header)
{
    const size_t terms = powers.count + 1;
    double basis[MAX_LIST * MOST_TERMS], error[MAX_LIST];
    size_t points = 0;
    for (size_t i = 0; i < tau->count; i++) {
        for (size_t j = 0; j < terms; j++)
            basis[points * terms + j] =
                tau_basis(&powers, j, tau->item[i]) -
                (parent->item[i] > 0 ? tau_basis(&powers, j, parent->item[i]) : 0);
        if (time->item[i] > 0)
            error[points++] = sqrt((parent->item[i] > 0 ? 0.1 : 1) / time->item[i]);
    }
    Fit fit;
    if (points < terms || !fit_independent(&fit, points, terms, basis, error, error))
        cli_fail("%s: the time steps do not fix the fit in tau; add one", header_origin(header));
    const double variance = fit.covariance[0];
    fit_free(&fit);
    return variance / (header_volume(header) * clock_pace(header));
}

static double known_variance(const Header *header)
{
    const char *taus = header_get(header, "taus"), *listed = header_get(header, "powers");
    RealList tau;
    RealList time, parent = {0};
    const char *parents = header_get(header, "parent-taus");
    IntegerList power;
    if (!taus || !listed || parse_real_list(taus, &tau) || parse_integer_list(listed, &power) ||
        parse_real_list(header_get(header, "times"), &time) || time.count != tau.count ||
        (parents && parse_real_list(parents, &parent)) || power.count >= MOST_TERMS)
        cli_fail("%s: the keys taus, times and powers do not describe a fit in tau; give a series "
                 "from nspt-tauextrap",
                 header_origin(header));
    TauPowers powers = {.count = power.count};
    for (size_t j = 0; j < power.count; j++)
        powers.power[j] = (int)power.item[j];
    return variance_at_zero(&tau, &parent, &time, powers, header);
}

/* What is left after the thermalisation, of which earlier stages or a warm-up have done a part. A
 * cut takes half of a run at most. */
static double kept_time(const PlannedRun *run)
{
    double age = run->leader && run->leader != run ? run->leader->warm_up : 0;
    for (const PlannedRun *stage = run->before; stage; stage = stage->before)
        age += stage->steps * stage->tau;
    const double time = run->steps * run->tau;
    return time - fmin(time / 2, fmax(0, run->thermalisation - age));
}

static double planned_variance(const PlannedRuns *runs, const PlannedRun *top, TauPowers powers)
{
    RealList tau = {0}, parent = {0}, time = {0};
    for (const PlannedRun *run = runs->run; run < runs->run + runs->count; run++) {
        if (!same_lattice(run, top))
            cli_fail("%s has another lattice than %s; forecast one at a time",
                     header_origin(run->header), header_origin(top->header));
        if (run->order < top->order)
            continue;
        size_t i = 0;
        while (i < tau.count && tau.item[i] != run->tau)
            i++;
        if (i == MAX_LIST)
            cli_fail("%s: there are more than %d time steps", header_origin(run->header), MAX_LIST);
        tau.count += i == tau.count;
        tau.item[i] = run->tau;
        const int64_t twin = header_twin(run->header);
        parent.item[i] = twin == 1 ? 0 : run->tau * (double)(twin % 2 == 0 ? 2 : twin);
        time.item[i] += kept_time(run);
    }
    return variance_at_zero(&tau, &parent, &time, powers, top->header);
}

/* A missing order counts for more than other dynamics, and those for more than any volume. */
static double distance_to(const Table *known, const PlannedRun *top)
{
    const double volume = fabs(log(header_volume(&known->header) / header_volume(top->header)));
    const bool unlike = keys_difference(&known->header, top->header, KEY_DYNAMICS) != NULL;
    return 2 * fmax(0, (double)top->order - (double)known->rows) + unlike + volume / (1 + volume);
}

static const Table *nearest(const TableList *known, const PlannedRun *top)
{
    const Table *best = NULL;
    double least = INFINITY;
    for (const Table *table = known->table; table < known->table + known->count; table++) {
        const Header *header = &table->header;
        if (!header_get(header, "times") ||
            keys_difference(header, top->header, KEY_THEORY | KEY_OBSERVABLE))
            continue;
        const double distance = distance_to(table, top);
        if (distance < least) {
            least = distance;
            best = table;
        }
    }
    return best;
}

static void warn_if_unlike(const Coefficients *model, size_t count, const PlannedRun *top)
{
    const Header *header = &model->header;
    const char *key = keys_difference(header, top->header, KEY_DYNAMICS | KEY_BOX);
    if (key)
        cli_warn(TAG("rough-forecast"),
                 "%s has %s = %.60s and the runs have %.60s, so the errors of the high orders can "
                 "be far from the forecast",
                 header_origin(header), key, key_value(header, key), key_value(top->header, key));
    if (model->n[count - 1] + 1 < top->order)
        cli_warn(TAG("rough-forecast"), "%s ends at n = %d, and so does the forecast",
                 header_origin(header), model->n[count - 1]);
}

Coefficients forecast_series(const PlannedRuns *runs, TauPowers powers, const TableList *known)
{
    const PlannedRun *top = runs->run;
    for (size_t i = 1; i < runs->count; i++)
        top = runs->run[i].order > top->order ? &runs->run[i] : top;
    const double variance = planned_variance(runs, top, powers);
    const Table *table = nearest(known, top);
    if (!table) {
        cli_warn(TAG("no-forecast"), "no known series is of this theory and has the key times, so "
                                     "no error is forecast; make one by a short run");
        return (Coefficients){0};
    }
    const double scale = variance / known_variance(&table->header);
    Coefficients model = coefficients_from_table(table);
    coefficients_require_orders(&model, 0);
    const size_t count = (size_t)fmin((double)model.count, fmax(1, (double)top->order));
    warn_if_unlike(&model, count, top);

    Coefficients series = coefficients_new(count, model.covariance != NULL);
    keys_copy(&series.header, top->header, KEYS_BIAS);
    header_set(&series.header, "note", "a forecast, with the values of %s", table->file);
    double *percent = coefficients_add_diagnostic(&series, "percent");
    for (size_t i = 0; i < count; i++) {
        series.value[i] = model.value[i];
        series.error[i] = model.error[i] * sqrt(scale);
        percent[i] = 100 * series.error[i] / fabs(series.value[i]);
        for (size_t j = 0; j < count && model.covariance; j++)
            series.covariance[i * count + j] = model.covariance[i * model.count + j] * scale;
    }
    coefficients_free(&model);
    return series;
}

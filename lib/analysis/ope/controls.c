#include "ope/controls.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "oneloop/known.h"
#include "theory/keys.h"
#include "theory/observable.h"
#include "volume/joint.h"

enum { SHIFT_COLUMNS = 4 };

typedef struct {
    Coefficients *series;
    long double *covariance;
    double *shift[SHIFT_COLUMNS]; /* NULL where the series lacks the column */
} Controlled;

/* The low orders are nearly dependent, and their covariance is an estimate. Leaving each a tenth of
 * its error keeps a correlation that is one by chance from claiming too much. */
static void move_by_order(Controlled *c, size_t k, double known)
{
    Coefficients *series = c->series;
    const size_t count = series->count;
    const long double variance = c->covariance[k * count + k] + covariance_of(series, k, k) / 100;
    const double miss = series->value[k] - known;
    if (fabs(miss) > 3 * sqrtl(variance))
        cli_warn(TAG("fixed-misfit"),
                 "%s: p_%d is %.1f errors from its analytic value, given the rows before it, and "
                 "moves the others by too much if that is a bias; leave out use-known",
                 series->header.origin, series->n[k], fabs(miss) / (double)sqrtl(variance));
    const bool plaquette = observable_dimension(&series->header) == DIMENSION_PLAQUETTE;
    long double *with = xcalloc(2 * count, sizeof *with), *trust = with + count;
    for (size_t n = 0; n < count; n++) {
        with[n] = c->covariance[n * count + k];
        const long double own = c->covariance[n * count + n];
        trust[n] = plaquette || own <= 0 ? 1 : with[n] / own * with[n] / variance;
    }
    for (size_t n = 0; n < count; n++) {
        const long double gain = with[n] / variance;
        series->value[n] -= (double)(trust[n] * gain * miss);
        for (size_t j = 0; j < SHIFT_COLUMNS; j++)
            if (c->shift[j] && n != k)
                c->shift[j][n] -= (double)(trust[n] * gain * c->shift[j][k]);
        for (size_t m = 0; m < count; m++)
            c->covariance[n * count + m] -= gain * with[m] * (1 - (1 - trust[n]) * (1 - trust[m]));
    }
    free(with);
    series->value[k] = known;
    for (size_t j = 0; j < SHIFT_COLUMNS; j++)
        if (c->shift[j])
            c->shift[j][k] = 0;
    for (size_t n = 0; n < count; n++)
        c->covariance[n * count + k] = c->covariance[k * count + n] = 0;
}

/* The analytic value of a row, or NaN. */
static double known_row(const Coefficients *series, size_t i)
{
    Header header = header_copy(&series->header);
    if (series->member)
        joint_name_member(&header, (size_t)series->member[i]);
    const bool infinite = key_is(&header, "lattice", "infinite");
    const bool plaquette = observable_dimension(&header) == DIMENSION_PLAQUETTE;
    const int highest = known_highest(&header, infinite);
    /* The time step of lm leaves no bias at one loop. */
    if (highest < 0 || (infinite && !plaquette) ||
        !(key_is(&header, "tau", "0") || (!plaquette && key_is(&header, "integrator", "lm"))))
        cli_fail(
            "%s: the analytic orders are those of the unflowed plaquette at tau = 0, and on one "
            "lattice those of a Polyakov loop, a self-energy, the critical mass or the "
            "bilinears, at tau = 0 or with lm; leave out use-known",
            series->header.origin);
    const bool useful =
        series->covariance && series->n[i] <= highest && covariance_of(series, i, i) > 0;
    const double value = useful ? known_value(series->n[i], &header, infinite) : NAN;
    header_free(&header);
    return value;
}

void controls_apply(Coefficients *series)
{
    static const char *const shifts[SHIFT_COLUMNS] = {"bias", "shift_l", "shift_beta",
                                                      "shift_dimension"};
    observable_require_beta(&series->header);
    const size_t count = series->count;
    Controlled c = {series, xcalloc(count * count, sizeof *c.covariance), {0}};
    for (size_t i = 0; i < count * count; i++)
        c.covariance[i] = covariance_of(series, i / count, i % count);
    for (size_t j = 0; j < SHIFT_COLUMNS; j++)
        c.shift[j] = (double *)coefficients_diagnostic(series, shifts[j]);
    double *used = xcalloc(count, sizeof *used);
    size_t controls = 0;
    for (size_t k = 0; k < count; k++) {
        const double known = known_row(series, k);
        if (!isnan(known)) {
            move_by_order(&c, k, known);
            used[controls++] = series->n[k];
        }
    }
    if (series->covariance)
        covariance_store(series, c.covariance);
    if (controls > 0)
        header_set_reals(&series->header, "controls", used, controls);
    free(used);
    free(c.covariance);
}

#include "ope/controls.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "oneloop/known.h"
#include "theory/keys.h"
#include "theory/observable.h"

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
                 "%s: p_%zu is %.1f errors from its analytic value, given the orders below it, and "
                 "moves the sum by too much if that is a bias; leave out --use-known",
                 series->header.origin, k, fabs(miss) / (double)sqrtl(variance));
    for (size_t n = k + 1; n < count; n++) {
        const long double gain = c->covariance[n * count + k] / variance;
        series->value[n] -= (double)(gain * miss);
        for (size_t j = 0; j < SHIFT_COLUMNS; j++)
            if (c->shift[j])
                c->shift[j][n] -= (double)(gain * c->shift[j][k]);
        for (size_t m = k + 1; m < count; m++)
            c->covariance[n * count + m] -= gain * c->covariance[k * count + m];
    }
    series->value[k] = known;
    for (size_t j = 0; j < SHIFT_COLUMNS; j++)
        if (c->shift[j])
            c->shift[j][k] = 0;
    for (size_t n = 0; n < count; n++)
        c->covariance[n * count + k] = c->covariance[k * count + n] = 0;
}

void controls_apply(Coefficients *series)
{
    static const char *const shifts[SHIFT_COLUMNS] = {"bias", "shift_l", "shift_beta",
                                                      "shift_dimension"};
    Header *header = &series->header;
    if (observable_dimension(header) != DIMENSION_PLAQUETTE || !key_is(header, "tau", "0"))
        cli_fail("%s: the analytic coefficients are those of the unflowed plaquette at tau = 0; "
                 "leave out --use-known",
                 header->origin);
    if (!series->covariance)
        return;
    const size_t count = series->count;
    const bool infinite = key_is(header, "lattice", "infinite");
    const size_t orders = (size_t)known_highest(header, infinite) + 1;
    double known[KNOWN_ORDERS], used[KNOWN_ORDERS];
    for (size_t n = 0; n < KNOWN_ORDERS; n++)
        known[n] = n < orders && n < count && covariance_of(series, n, n) > 0 ? INFINITY : NAN;
    known_complete(known, header, infinite);

    Controlled c = {series, xcalloc(count * count, sizeof *c.covariance), {0}};
    for (size_t i = 0; i < count * count; i++)
        c.covariance[i] = covariance_of(series, i / count, i % count);
    for (size_t j = 0; j < SHIFT_COLUMNS; j++)
        c.shift[j] = (double *)coefficients_diagnostic(series, shifts[j]);
    size_t controls = 0;
    for (size_t k = 0; k < orders; k++)
        if (!isnan(known[k])) {
            move_by_order(&c, k, known[k]);
            used[controls++] = (double)k;
        }
    covariance_store(series, c.covariance);
    if (controls > 0)
        header_set_reals(header, "controls", used, controls);
    free(c.covariance);
}

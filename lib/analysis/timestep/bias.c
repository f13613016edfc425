#include "timestep/bias.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "theory/clock.h"
#include "theory/observable.h"
#include "theory/powers.h"

static const double strength = 0.03;
static const double measured_pace = 2.1;
static const double su3_sum = 0.44, su3_slope = 0.7; /* P and x dP/dx at beta = 5.6 */

BiasModel bias_model(const Header *history)
{
    BiasModel model = {.nc = 3, .clock = header_clock(history), .pace = clock_pace(history)};
    header_real(history, "nc", &model.nc);
    model.known = strcmp(integrator_of(history), "lm") == 0 &&
                  tau_powers(history, 1).power[0] == 2 && !header_get(history, "prefix") &&
                  !header_get(history, "members") && is_thin_plaquette(history) && model.nc >= 2 &&
                  header_gauge_action(history).c1 == 0;
    double flavours = 0, cycle = 1;
    header_real(history, "nf", &flavours);
    header_real(history, "sea-every", &cycle);
    const bool no_sea = flavours == 0 || key_is(history, "fermions", "none");
    model.measured = model.known && model.nc == 3 && model.pace <= measured_pace &&
                     (no_sea || (key_is(history, "fermions", "staggered") && flavours <= 2 &&
                                 key_is(history, "representation", "fundamental") && cycle <= 4));
    return model;
}

void bias_warn_of_guess(const BiasModel *model)
{
    if (!model->measured)
        cli_warn(TAG("aim-unmeasured"),
                 "the time steps follow a rule for the bias that has not been measured for this "
                 "theory, so they may be far too long; check the fit's chi2, or try shorter ones");
}

/* Multiplies a series by a power of the clock. */
static void times_clock(double *series, size_t count, const RealList *clock, int power)
{
    for (int i = 0; i < power; i++)
        for (size_t n = count; n-- > 0;)
            for (size_t k = 1; k <= n && k <= clock->count; k++)
                series[n] += clock->item[k - 1] * series[n - k];
}

void bias_of_orders(const BiasModel *model, double tau, const double *p, size_t count, double *bias)
{
    const double bare = 3 * tau / model->nc;
    double *term = xcalloc(count, sizeof *term);
    for (size_t n = 1; n < count; n++)
        for (size_t k = 0; k < n; k++)
            term[n] += strength * (double)(k + 1) * p[k] * p[n - 1 - k];
    times_clock(term, count, &model->clock, 8);
    for (size_t n = 0; n < count; n++)
        bias[n] = term[n] * pow(bare, 4);
    times_clock(term, count, &model->clock, 4);
    for (size_t n = 0; n < count; n++)
        bias[n] += term[n] * pow(bare, 6);
    free(term);
}

double bias_of_sum(const BiasModel *model, double tau)
{
    const double t = 3 * tau * model->pace / model->nc;
    return strength * su3_sum * su3_slope * (pow(t, 4) + pow(t, 6));
}

#include "coefficients/signal.h"

#include <math.h>

static size_t lost_in_member(const Coefficients *series, int member, double scale)
{
    size_t lost = series->count;
    for (size_t i = series->count; i-- > 0;) {
        if (series->member && series->member[i] != member)
            continue;
        const double size = fabs(series->value[i]), error = scale * series->error[i];
        if (size > 5 * error)
            break;
        if (size < 2 * error)
            lost = i;
    }
    return lost;
}

size_t signal_lost(const Coefficients *series, double scale)
{
    return lost_in_member(series, 0, scale);
}

void signal_mark(Coefficients *series)
{
    double misfit = 1, tau = 0;
    header_real(&series->header, "chi2dof", &misfit);
    header_real(&series->header, "tau", &tau);
    size_t lost = series->count;
    for (size_t i = 0; i < series->count; i++)
        if (lost_in_member(series, series->member ? series->member[i] : 0, sqrt(fmax(misfit, 1))) <=
            i) {
            coefficients_flag(series, i, FLAG_NO_SIGNAL);
            lost = lost == series->count || series->n[i] < series->n[lost] ? i : lost;
        }
    if (lost == series->count)
        return;
    header_set(&series->header, "signal-lost", "%d", series->n[lost]);
    char place[64] = "";
    if (tau > 0)
        snprintf(place, sizeof place, "tau = %g: ", tau);
    cli_warn(
        TAG("signal-lost"),
        "%sthe signal is lost at order %d (%.2g +- %.2g); from there on, a larger lattice or a "
        "longer run is needed",
        place, series->n[lost], series->value[lost], series->error[lost]);
}

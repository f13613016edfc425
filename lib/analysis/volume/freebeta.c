#include "volume/freebeta.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "volume/logarithms.h"

enum { SCAN = 18, PARABOLAS = 4 };

static VolumeFit fit_at(const VolumeFit *fit, double b0)
{
    VolumeModel model = fit->model;
    model.guess[0] += b0 - model_running(&model, fit->data->theory, 0);
    return volume_fit_again(fit, model);
}

static double squares_at(const VolumeFit *fit, double b0)
{
    VolumeFit other = fit_at(fit, b0);
    const double squares = (double)long_dot(other.points, other.residual, other.residual);
    volume_fit_free(&other);
    return squares;
}

/* The scan does not know the sea, so it cannot favour the theory's value. */
static double least_squares(const VolumeFit *fit, double step)
{
    double b0 = 0, least = INFINITY;
    for (int i = 0; i <= SCAN; i++) {
        const double squares = squares_at(fit, i * step);
        b0 = squares < least ? i * step : b0;
        least = fmin(least, squares);
    }
    for (int i = 0; i < PARABOLAS; i++) {
        const double below = squares_at(fit, b0 - step), above = squares_at(fit, b0 + step);
        const double curvature = below + above - 2 * squares_at(fit, b0);
        if (!(curvature > 0))
            return NAN;
        b0 += step * (below - above) / (2 * curvature);
        step /= 4;
    }
    return b0;
}

FreeBeta free_beta(const VolumeFit *fit)
{
    const Theory theory = fit->data->theory;
    const double step = 3 * running_coefficient((Theory){.nc = theory.nc}, 0) / SCAN;
    const double b0 = fit->sizes > fit->stride ? least_squares(fit, step) : NAN;
    if (!(b0 > 0 && b0 < SCAN * step))
        cli_fail("%sthe data cannot fix beta_0; it needs three or more sizes of lattice, with "
                 "smaller errors or further apart",
                 fit->data->label);
    VolumeFit best = fit_at(fit, b0), near = fit_at(fit, b0 + step * 1e-4);
    const size_t n = best.points;
    long double *d = near.residual, *md = xcalloc(n, sizeof *md);
    for (size_t i = 0; i < n; i++)
        d[i] = (d[i] - best.residual[i]) / (step * 1e-4);
    for (size_t i = 0; i < n; i++)
        md[i] = long_dot(n, best.scatter + i * n, d);
    const long double dd = long_dot(n, d, d), along = long_dot(n, d, md) / dd;

    VolumeModel model[MOST_RUNNING_DOUBTS];
    double running = 0;
    for (size_t k = running_doubts(fit->data, best.model, model); k-- > 0;) {
        VolumeFit other = volume_fit_again(fit, model[k]);
        running = hypot(running, (double)(long_dot(n, d, other.residual) / dd));
        volume_fit_free(&other);
    }
    /* The traces of M and M^2, without the direction d. */
    long double mean = -along;
    for (size_t i = 0; i < n; i++)
        mean += best.scatter[i * n + i];
    const long double scale = mean / (long_dot(n * n, best.scatter, best.scatter) -
                                      2 * long_dot(n, md, md) / dd + along * along);
    const double unit = beta_coefficient(theory, 0) / running_coefficient(theory, 0);
    const FreeBeta result = {
        unit * b0, unit * hypot((double)sqrtl(along / dd), running), unit * running,
        (double)(scale * long_dot(n, best.residual, best.residual)), (double)(scale * mean)};
    free(md);
    volume_fit_free(&near);
    volume_fit_free(&best);
    return result;
}

#include "volume/artefacts.h"

#include <math.h>

#include "coefficients/covariance.h"
#include "oneloop/known.h"
#include "oneloop/selfenergy.h"
#include "theory/observable.h"

/* With this, the doubt is a little above the measured change from 4^4 to 4^3 x 8 in SU(3). */
static const double thermal_size = 3;

/* f Nc/(2 pi), from two large lattices with the shape of this one, which cancel 1/L^(d+2). */
static double leading_effect(const Header *header, const int extent[4], double limit)
{
    const int d = known_power(header), directions = d == DIMENSION_SELF_ENERGY ? 3 : 4;
    int common = extent[0], least = extent[0];
    for (int mu = 1; mu < directions; mu++) {
        least = extent[mu] < least ? extent[mu] : least;
        for (int rest = extent[mu]; rest > 0;) {
            const int next = common % rest;
            common = rest;
            rest = next;
        }
    }
    const int unit = least / common, step = (4 + unit - 1) / unit;
    double effect[2];
    for (int i = 0; i < 2; i++) {
        int large[4];
        for (int mu = 0; mu < 4; mu++)
            large[mu] = extent[mu] / common * step * (2 + i);
        effect[i] = (limit - known_one_loop(header, large)) * pow(large[0], d);
    }
    return (9 * effect[1] - 4 * effect[0]) / 5;
}

/* exp(-k Lt) for the lightest gluon, in the continuum, so that it depends on the shape alone. */
static double thermal_weight(const Volumes *data, const Volume *volume)
{
    enum { FINE = 1000 };
    TwistedBox box = {.nc = (int)data->theory.nc, .twist = header_twist(&data->header)};
    for (int mu = 0; mu < 3; mu++)
        box.extent[mu] = FINE * volume->extent[mu] / volume->size;
    box.extent[3] = 1;
    return exp(-oneloop_theta_radius(&box, false) * FINE * volume->extent[3] / volume->size);
}

static void require_one_loop(const Coefficients *series, double exact, double artefact)
{
    if (fabs(series->value[0] - exact) > 0.25 * fabs(exact) + 5 * series->error[0])
        cli_fail("%s: the lowest order is %.4g, but one loop gives %.4g for the theory in the "
                 "header; correct that, or leave out --one-loop",
                 series->header.origin, series->value[0], exact);
    if (!(fabs(artefact) < fabs(exact) / 2))
        cli_fail("%s: at one loop the higher powers of 1/L are over half of the value; leave out "
                 "this lattice, or --one-loop",
                 series->header.origin);
    for (size_t n = 1; n < series->count; n++)
        if (covariance_of(series, n, n) == 0)
            cli_fail("%s: n = %d has no error, but with --one-loop only the lowest order may be "
                     "exact",
                     series->header.origin, series->n[n]);
}

static void change_coupling(Coefficients *series, double factor)
{
    double *bias = (double *)coefficients_diagnostic(series, "bias");
    for (size_t n = 0; n < series->count; n++) {
        const double scale = pow(factor, (double)n + 1);
        series->value[n] *= scale;
        series->error[n] *= scale;
        if (bias)
            bias[n] *= scale;
        for (size_t m = 0; series->covariance && m < series->count; m++)
            series->covariance[n * series->count + m] *= scale * pow(factor, (double)m + 1);
    }
}

/* What a relative change of the coupling does to order n. A coefficient that is small only because
 * the series changes sign there counts as large as its neighbours. */
static double response(const Coefficients *series, size_t n)
{
    const double *p = series->value, above = p[n + 1 < series->count ? n + 1 : n - 1];
    return (double)(n + 1) * fmax(fabs(p[n]), sqrt(fabs(p[n - 1])) * sqrt(fabs(above)));
}

void artefacts_remove(Volumes *data)
{
    const Header *header = &data->header;
    const int d = known_power(header);
    if (d == 0)
        cli_fail("%s: --one-loop is for the self-energy, the critical mass and the bilinears",
                 header_origin(header));
    if (!header_get(header, "twist"))
        cli_fail("%s: --one-loop needs the twist; add '# twist = ...'", header_origin(header));
    const double limit = known_one_loop(header, NULL);
    const double effect = leading_effect(header, data->volume->extent, limit);
    data->f = effect / coupling_scale(COUPLING_ALPHA, (double)data->theory.nc);
    for (Volume *v = data->volume; v < data->volume + data->count; v++) {
        const double exact = known_one_loop(header, v->extent), leading = effect / pow(v->size, d);
        const double artefact = exact - limit + leading;
        require_one_loop(&v->series, exact, artefact);
        change_coupling(&v->series, 1 - artefact / exact);
        /* The artefacts may be small at one loop by accident. What all shapes share is in f_n. */
        const double next_power = hypot(artefact, leading / v->size / v->size);
        const double shape =
            d == DIMENSION_SELF_ENERGY
                ? thermal_size * leading *
                      (thermal_weight(data, v) - thermal_weight(data, data->volume))
                : 0;
        for (size_t n = 1; n < v->series.count && n < MAX_ORDER; n++) {
            v->doubt[DOUBT_POWER][n] = next_power / exact * response(&v->series, n);
            v->doubt[DOUBT_HIGHER_POWER][n] = v->doubt[DOUBT_POWER][n] * 4 / v->size / v->size;
            v->doubt[DOUBT_SHAPE][n] = shape / exact * response(&v->series, n);
        }
    }
}

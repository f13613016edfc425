#include "volume/artefacts.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "fit/fit.h"
#include "oneloop/known.h"
#include "oneloop/loops.h"
#include "oneloop/polarisation.h"
#include "oneloop/selfenergy.h"
#include "theory/observable.h"

/* With this, the doubt is a little above the measured change from 4^4 to 4^3 x 8 in SU(3). */
static const double thermal_size = 3;

/* A lattice of the same shape in its first so many directions. Its extents are `scale` times
 * numbers from 4 on, which are multiples of `parity`. */
static void enlarge(const int extent[4], int directions, int scale, int parity, int large[4])
{
    int common = extent[0], least = extent[0];
    for (int mu = 1; mu < directions; mu++) {
        least = extent[mu] < least ? extent[mu] : least;
        for (int rest = extent[mu]; rest > 0;) {
            const int next = common % rest;
            common = rest;
            rest = next;
        }
    }
    const int unit = least / common * parity, step = (4 + unit - 1) / unit * parity;
    for (int mu = 0; mu < 4; mu++)
        large[mu] = extent[mu] / common * step * scale;
}

/* f Nc/(2 pi), from two large lattices with the shape of this one, which cancel 1/L^(d+2). */
static double leading_effect(const Header *header, const int extent[4], double limit)
{
    const int d = known_power(header);
    double effect[2];
    for (int i = 0; i < 2; i++) {
        int large[4];
        enlarge(extent, d == DIMENSION_SELF_ENERGY ? 3 : 4, 2 + i, 1, large);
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

static TwistedBox box_of(const Volumes *data, const int extent[4])
{
    return (TwistedBox){{extent[0], extent[1], extent[2], extent[3]},
                        (int)data->theory.nc,
                        .twist = header_twist(&data->header),
                        .action = header_gauge_action(&data->header)};
}

/* The sea's share of 1/beta^2 for a fundamental charge, less the logarithm that its b_0 gives to
 * the leading effect. */
static double screening_on(const Volumes *data, const int extent[4], double effect)
{
    Theory pure = data->theory;
    pure.nf = 0;
    const TwistedBox box = box_of(data, extent);
    const SeaQuarks sea = {key_is(&data->header, "fermions", "staggered"),
                           .adjoint = data->theory.representation == REPRESENTATION_ADJOINT};
    const double b0 = running_coefficient(data->theory, 0) - running_coefficient(pure, 0);
    return (double)data->theory.nf * oneloop_static_fermion(&box, sea) +
           effect * b0 * log(extent[0]) / extent[0];
}

/* What that has beyond a constant and 1/L, on each volume. Three large lattices fix those terms and
 * 1/L^3, which serves for any that is larger still. */
static void screening_artefacts(const Volumes *data, double effect, double *artefact)
{
    double design[3][3], value[3];
    int large[4];
    for (int i = 0; i < 3; i++) {
        enlarge(data->volume->extent, 4, 3 + i, 2, large);
        value[i] = screening_on(data, large, effect);
        for (int j = 0; j < 3; j++)
            design[i][j] = pow(large[0], j < 2 ? -j : -3);
    }
    Fit fit;
    if (!isfinite(value[0]) || !fit_independent(&fit, 3, 3, *design, value, (double[]){1, 1, 1}))
        cli_fail("%s: the sum over the sea is not finite", header_origin(&data->header));
    for (size_t i = 0; i < data->count; i++) {
        const Volume *v = &data->volume[i];
        artefact[i] = v->size >= large[0] ? fit.value[2] / pow(v->size, 3)
                                          : screening_on(data, v->extent, effect) - fit.value[0] -
                                                fit.value[1] / v->size;
    }
    fit_free(&fit);
}

/* The series at beta + shift, as if its lowest order were this one. */
static void shift_beta(Coefficients *series, double shift, double lowest)
{
    const size_t count = series->count;
    Coefficients result = series_like(series, count, false);
    long double *jacobian = xcalloc(count * count, sizeof *jacobian);
    jacobian[0] = 1;
    for (size_t n = 0; n < count; n++) {
        long double term = 1;
        result.n[n] = series->n[n];
        for (size_t m = n; m > 0; term *= -shift * (double)m / (double)(n - m + 1), m--) {
            jacobian[n * count + m] = term;
            result.value[n] += (double)term * series->value[m];
        }
        result.value[n] += (double)term * (n > 0 ? lowest : series->value[0]);
    }
    series_propagate(&result, series, jacobian);
    free(jacobian);
    coefficients_free(series);
    *series = result;
}

/* Smearing does not touch the soft gluons that the sea screens, so the loop counts as a thin one.
 */
static void remove_screening(Volumes *data, double effect)
{
    const Header *header = &data->header;
    RealList mass = {0};
    const char *text = key_value(header, "sea-mass");
    if (text && !parse_real_list(text, &mass) && mass.item[0] != 0)
        return;
    if (!key_is(header, "fermions", "staggered") && !key_is(header, "fermions", "wilson"))
        cli_fail("%s: --one-loop needs the kind of the sea; add '# fermions = ...'",
                 header_origin(header));
    const double charge = casimir_ratio((int)data->theory.nc, key_is(header, "prefix", "a"));
    double *artefact = xcalloc(data->count, sizeof *artefact);
    screening_artefacts(data, effect / charge, artefact);
    for (size_t i = 0; i < data->count; i++) {
        Volume *v = &data->volume[i];
        const TwistedBox slice = box_of(data, (int[]){v->extent[0], v->extent[1], v->extent[2], 1});
        const double thin = oneloop_polyakov(&slice, (LangevinStep){0}, false),
                     shift = artefact[i] / thin;
        if (!isfinite(shift))
            cli_fail("%s: the sum over the sea meets a pole; correct the lattice",
                     v->series.header.origin);
        shift_beta(&v->series, shift, charge * thin);
        /* With one doubt alone, precise data would fix its factor, and wrongly. */
        for (size_t n = 2; n < v->series.count && n < MAX_ORDER; n++) {
            const double removed = shift * response(&v->series, n - 1);
            v->doubt[DOUBT_SCREENING][n] = removed / 2;
            v->doubt[DOUBT_SCREENING_LOG][n] = removed * log(v->size / 4.0);
        }
    }
    free(artefact);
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
    if (d == DIMENSION_SELF_ENERGY && data->theory.nf > 0)
        remove_screening(data, effect);
}

#include "ope/normalisation.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

#include "coefficients/covariance.h"
#include "coefficients/signal.h"
#include "theory/msbar.h"
#include "theory/observable.h"

enum { WINDOW = 3, LOWEST_ORDER = 4 };
#define LOOP (16 * M_PI * M_PI)

typedef struct {
    double beta0, b, gamma;       /* Gamma(1 + b), or 1 at its poles */
    double beta2, doubt2, doubt3; /* the best value, and how far beta_2 and beta_3 may be off */
    double log_lambda;            /* of the ratio of the Lambdas, as far as it is known */
} Running;

static double casimir(double nc, bool adjoint)
{
    return adjoint ? nc : (nc * nc - 1) / (2 * nc);
}

/* An unknown share of the sea in t_2 is given the size that it has for Wilson or clover quarks. */
static Running running_of(Theory theory, const Header *header)
{
    const bool adjoint = theory.representation == REPRESENTATION_ADJOINT;
    const char *text = key_value(header, "sea-csw");
    const double nc = (double)theory.nc, csw = text ? strtod(text, NULL) : 0;
    const double sea = 0.0026 * (1 + 4 * csw * csw) * (adjoint ? 2 * nc : 1) * (double)theory.nf *
                       0.75 * casimir(nc, adjoint);
    Theory guess = theory;
    guess.improved = false;
    guess.sea_loops = MOST_MSBAR_LOOPS;
    Running r = {.beta0 = beta_coefficient(theory, 0), .beta2 = beta_coefficient(guess, 2)};
    r.b = beta_coefficient(theory, 1) / (2 * r.beta0 * r.beta0);
    r.gamma = r.b < 0 && fabs(r.b - round(r.b)) < 1e-9 ? 1 : tgamma(1 + r.b);
    r.log_lambda = LOOP * matching_coefficient(guess, 0) / (2 * r.beta0);
    if (theory.improved) {
        r.doubt2 = fabs(r.beta2);
        r.beta2 = 0;
    } else if (beta_terms_known(theory) < MOST_BETA_TERMS)
        r.doubt2 = LOOP * LOOP * r.beta0 * sea;
    r.doubt3 = LOOP * nc / 3 * hypot(r.beta2, r.doubt2);
    return r;
}

/* With so many terms in 1/n, which are 1 or 2. */
static double correction(const Running *r, double beta2, double beta3, int n, int terms)
{
    const double b = r->b, b2 = beta2 / (4 * pow(r->beta0, 3)), b3 = beta3 / (8 * pow(r->beta0, 4));
    const double c1 = b * b - b2, c2 = (c1 * c1 - b * b * b + 2 * b * b2 - b3) / 2;
    return 1 + (c1 + (terms > 1 ? c2 / (n + b - 1) : 0)) / (n + b);
}

/* What one order says of N, but for the correction. */
typedef struct {
    long double unit;
    double value, error, volume, beta_shift, correction;
} Order;

static double shift_of(const Coefficients *series, const char *name, size_t i)
{
    const double *shift = coefficients_diagnostic(series, name);
    return shift ? fmax(fabs(shift[i]), 0) : 0;
}

static Order order_of(const Coefficients *series, Theory theory, const Running *r, size_t i)
{
    const int n = series->n[i];
    const long double scale =
        coupling_scale(observable_coupling(&series->header), (double)theory.nc);
    const long double alpha = coupling_scale(COUPLING_ALPHA, (double)theory.nc) / scale;
    Order o = {.unit = alpha * powl(alpha * r->beta0 / (2 * M_PI), n) * tgammal(n + 1 + r->b) /
                       r->gamma,
               .correction = correction(r, r->beta2, 0, n, 2)};
    const long double size = fabsl(o.unit);
    o.value = (double)(series->value[i] / o.unit);
    o.error = (double)(sqrtl(covariance_of(series, i, i)) / size);
    o.volume =
        (double)(fmax(shift_of(series, "shift_l", i), shift_of(series, "shift_dimension", i)) /
                 size);
    o.beta_shift = (double)(shift_of(series, "shift_beta", i) / size);
    return o;
}

/* From the rows up to `last`. Those from `lost` on have no signal. */
static Normalisation of_window(const Coefficients *series, Theory theory, const Running *r,
                               size_t last, size_t lost)
{
    Normalisation w = {.n = series->n[last]};
    long double variance = 0;
    double of_beta2 = 0, of_beta3 = 0, of_last = 0, of_fit = 0;
    for (size_t i = last + 1 - WINDOW; i <= last; i++) {
        const Order o = order_of(series, theory, r, i);
        const int n = series->n[i];
        const double weight = 1 / (WINDOW * o.correction), share = weight * o.value;
        w.value += share;
        w.volume += fabs(weight) * o.volume;
        of_fit += fabs(weight) * o.beta_shift;
        of_beta2 += share * (correction(r, r->beta2 - r->doubt2, 0, n, 2) / o.correction - 1);
        of_beta3 += 2 * share * (correction(r, r->beta2, r->doubt3, n, 2) / o.correction - 1);
        of_last += share * (correction(r, r->beta2, 0, n, 1) / o.correction - 1);
        for (size_t j = last + 1 - WINDOW; j <= last; j++) {
            const Order other = order_of(series, theory, r, j);
            variance += weight / o.unit * covariance_of(series, i, j) /
                        (WINDOW * other.correction * other.unit);
        }
        const double built =
            gsl_cdf_gamma_Q(r->log_lambda, n + 1 + r->b, 1) * fmin(fabs(o.correction), 1);
        w.bound =
            fmax(w.bound, (fabs(o.value) + 2 * o.error + hypot(o.volume, o.beta_shift)) / built);
    }
    for (size_t i = 0; i < lost; i++) {
        const Order o = order_of(series, theory, r, i);
        if (3 * series->n[i] >= 2 * w.n && series->n[i] + r->b >= 2)
            w.drift = fmax(w.drift, fabs(o.value / o.correction - w.value) -
                                        (i > last ? 2 * o.error / fabs(o.correction) : 0));
    }
    w.statistical = (double)sqrtl(fmaxl(variance, 0));
    w.running = hypot(hypot(of_beta2, of_beta3), hypot(of_last, of_fit));
    w.error = hypot(hypot(w.statistical, w.drift), hypot(w.running, w.volume));
    return w;
}

Normalisation normalisation_of(const Coefficients *series, Theory theory)
{
    const Header *header = &series->header;
    if (observable_dimension(header) != DIMENSION_SELF_ENERGY ||
        observable_first_power(header) != 1 || observable_coupling(header) == COUPLING_MSBAR)
        cli_fail("%s: --normalisation needs the static self-energy in the bare coupling, with "
                 "'# observable = self-energy'",
                 header->origin);
    if (header_get(header, "lattice") && !key_is(header, "lattice", "infinite"))
        cli_fail("%s: a finite lattice has no renormalon; use nspt-volume first", header->origin);
    const Running r = running_of(theory, header);
    const int lowest = (int)ceil(fmin(LOWEST_ORDER + fmax(-r.b, 0), 1e5));
    int64_t signal = INT64_MAX;
    header_integer(header, "signal-lost", &signal);
    size_t lost = signal_lost(series, 1);
    while (lost > 0 && series->n[lost - 1] >= signal)
        lost--;
    Normalisation best = {.error = INFINITY}, lowest_bound = {.bound = INFINITY};
    for (size_t last = WINDOW - 1; last < series->count; last++) {
        if (series->n[last + 1 - WINDOW] < lowest)
            continue;
        const Normalisation w = of_window(series, theory, &r, last, lost);
        if (last < lost && w.drift < fabs(w.value) / 5 && w.error < fabs(w.value) / 2 &&
            w.error < best.error)
            best = w;
        if (w.bound < lowest_bound.bound)
            lowest_bound = w;
    }
    if (r.gamma == 1 && r.b < 0)
        cli_warn(TAG("gamma-pole"),
                 "b = %g is a pole of Gamma(1 + b), so N is defined without that factor", r.b);
    best.bound = NAN;
    best.gamma = r.gamma;
    if (isfinite(best.error))
        return best;
    if (isinf(lowest_bound.bound))
        cli_fail("%s: the normalisation needs three orders from n = %d on, and perhaps far higher "
                 "ones; run a higher order",
                 header->origin, lowest);
    cli_warn(TAG("only-bound"),
             "%s: the orders do not level off with a signal, so N has only a bound; higher orders, "
             "larger lattices or longer runs are needed",
             header->origin);
    return (Normalisation){NAN, NAN,     lowest_bound.bound, NAN, NAN, NAN,
                           NAN, r.gamma, lowest_bound.n};
}

/* alpha0 = alpha (1 + u_1 alpha) makes Lambda_lattice/Lambda_MSbar = exp(2 pi u_1/beta_0). */
void normalisation_write(const Coefficients *series, Theory theory, const Header *header,
                         const Destination *to)
{
    double u[MOST_MSBAR_LOOPS + 1] = {1, NAN};
    const Matching matching = theory.improved ? (Matching){0} : msbar_matching(header);
    if (matching.loops > 0) {
        theory = matching.sea;
        msbar_bare_coupling(&matching, 1, u);
    }
    const double ratio = exp(2 * M_PI * u[1] / beta_coefficient(theory, 0));
    const Normalisation n = normalisation_of(series, theory);
    const bool adjoint = key_is(header, "prefix", "a");
    const double row[] = {
        (double)theory.nf,
        n.value,
        n.error,
        ratio * n.value,
        ratio * n.error,
        n.bound,
        ratio * n.bound,
        n.n,
        n.statistical,
        n.drift,
        n.running,
        n.volume,
        n.gamma,
        adjoint || key_is(header, "prefix", "f") ? casimir((double)theory.nc, adjoint) : NAN,
        coefficients_flags(series, 0, (size_t)(n.n - series->n[0]))};
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "nf value error msbar msbar_error bound msbar_bound n statistical drift "
                           "running volume gamma casimir flags");
    writer_reals(writer, row, sizeof row / sizeof *row);
    writer_close(writer);
}

#include "ope/normalisation.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

#include "coefficients/covariance.h"
#include "coefficients/signal.h"
#include "theory/observable.h"
#include "volume/logarithms.h"

enum { WINDOW = 3, CORRECTIONS = 4 };

typedef struct {
    double b0, b, gamma; /* Gamma(1 + b), or 1 at its poles */
    double log_lambda;   /* of the ratio of the Lambdas, as far as it is known */
    size_t doubts;
    double s[1 + MOST_RUNNING_DOUBTS][1 + CORRECTIONS]; /* the best ones, then under each doubt */
    const double *move[MOST_RUNNING_DOUBTS];            /* of the series under it, or NULL */
} Running;

/* ln(Lambda_MSbar/Lambda_lattice), or NaN. */
static double log_lambda(Theory theory)
{
    return 8 * M_PI * M_PI * matching_coefficient(theory, 0) / beta_coefficient(theory, 0);
}

/* With 1/(1 + B_1 z + ...) = the sum of g_k z^k, s(z) is exp of the sum of g_(k+1) z^k/k. */
static void expand_lambda(const VolumeModel *model, Theory theory, double *s)
{
    double g[2 + CORRECTIONS] = {1};
    for (int k = 1; k < 2 + CORRECTIONS; k++)
        for (int j = 1; j <= k && j < RUNNING_TERMS; j++)
            g[k] -= model_running(model, theory, j) / pow(running_coefficient(theory, 0), j + 1) *
                    g[k - j];
    s[0] = 1;
    for (int k = 1; k <= CORRECTIONS; k++)
        for (int j = 1; j <= k; j++)
            s[k] += g[j + 1] * s[k - j] / k;
}

/* The high orders of a fit follow its own beta function, so the corrections must have the same. */
static Running running_of(const Coefficients *series, Theory theory)
{
    int64_t terms = beta_terms_known(theory);
    const bool fitted = header_integer(&series->header, "beta-terms", &terms);
    if (terms < 2 || terms > beta_terms_known(theory) ||
        (fitted && !coefficients_diagnostic(series, "shift_beta")))
        cli_fail("%s: the error of N needs all the columns of nspt-volume, and at least two terms "
                 "of the beta function; give its output as it is",
                 series->header.origin);
    const Volumes data = {.theory = theory, .header = series->header};
    VolumeModel best = {.beta_terms = (int)terms, .dimension = {DIMENSION_SELF_ENERGY}};
    VolumeModel other[MOST_RUNNING_DOUBTS];
    if (!fitted || coefficients_diagnostic(series, running_column(best, 0)))
        running_guess(&data, &best);
    Running r = {.b0 = running_coefficient(theory, 0),
                 .doubts = running_doubts(&data, best, other)};
    r.b = running_coefficient(theory, 1) / (r.b0 * r.b0);
    r.gamma = r.b < 0 && fabs(r.b - round(r.b)) < 1e-9 ? 1 : tgamma(1 + r.b);
    expand_lambda(&best, theory, r.s[0]);
    for (size_t k = 0; k < r.doubts; k++) {
        expand_lambda(&other[k], theory, r.s[1 + k]);
        r.move[k] = coefficients_diagnostic(series, running_column(best, k));
    }
    theory.improved = false;
    theory.sea_loops = MOST_MSBAR_LOOPS;
    r.log_lambda = log_lambda(theory);
    return r;
}

/* What one order says of N. */
typedef struct {
    long double unit;         /* c_n/N */
    double value, correction; /* N_n, and the factor that the terms in 1/n give to the unit */
    double error;             /* all of the series' own */
    double noise, artefacts;  /* its parts, if the fit has a model in its covariance */
    double volume, beta;      /* or else its shifts */
    double own[MOST_RUNNING_DOUBTS], whole[MOST_RUNNING_DOUBTS]; /* moves of c_n, and of N_n */
} Order;

static double correction(const double *s, double x)
{
    double sum = 0;
    for (int k = CORRECTIONS; k > 0; k--)
        sum = (sum + s[k]) / (x - k + 1);
    return 1 + sum;
}

static double size_of(const Coefficients *series, const char *name, size_t i, long double unit)
{
    const double *column = coefficients_diagnostic(series, name);
    return column ? (double)fmaxl(fabsl(column[i] / unit), 0) : 0;
}

static Order order_of(const Coefficients *series, Theory theory, const Running *r, size_t i)
{
    const int n = series->n[i];
    const double nc = (double)theory.nc;
    const long double x = 1 / coupling_scale(observable_coupling(&series->header), nc);
    Order o = {.correction = correction(r->s[0], n + r->b)};
    o.unit =
        nc / (2 * M_PI) * x * powl(r->b0 * x, n) * tgammal(n + 1 + r->b) / r->gamma * o.correction;
    o.value = (double)(series->value[i] / o.unit);
    o.error = (double)(sqrtl(covariance_of(series, i, i)) / fabsl(o.unit));
    for (size_t k = 0; k < r->doubts; k++) {
        o.own[k] = r->move[k] ? (double)(r->move[k][i] / o.unit) : 0;
        o.whole[k] = o.own[k] + o.value * (1 - correction(r->s[1 + k], n + r->b) / o.correction);
    }
    if (r->move[0]) {
        o.noise = size_of(series, "statistical", i, o.unit);
        const double running = size_of(series, "running", i, o.unit);
        o.artefacts = sqrt(fmax(pow(size_of(series, "model", i, o.unit), 2) - pow(running, 2), 0));
    } else {
        o.volume = fmax(size_of(series, "shift_l", i, o.unit),
                        size_of(series, "shift_dimension", i, o.unit));
        o.beta = size_of(series, "shift_beta", i, o.unit);
    }
    return o;
}

/* The mean of the rows up to `last`. Those from `lost` on have no signal. */
static Normalisation of_window(const Coefficients *series, Theory theory, const Running *r,
                               size_t last, size_t lost)
{
    Normalisation w = {.n = series->n[last]};
    Order sum = {0};
    long double variance = 0;
    for (size_t i = last + 1 - WINDOW; i <= last; i++) {
        const Order o = order_of(series, theory, r, i);
        w.value += o.value / WINDOW;
        w.volume += o.volume / WINDOW;
        sum.beta += o.beta / WINDOW;
        sum.noise += o.noise;
        sum.artefacts += o.artefacts;
        for (size_t k = 0; k < r->doubts; k++) {
            sum.own[k] += o.own[k] / WINDOW;
            sum.whole[k] += o.whole[k] / WINDOW;
        }
        for (size_t j = last + 1 - WINDOW; j <= last; j++)
            variance += covariance_of(series, i, j) / (WINDOW * o.unit) /
                        (WINDOW * order_of(series, theory, r, j).unit);
        const double built = gsl_cdf_gamma_Q(r->log_lambda, series->n[i] + 1 + r->b, 1) /
                             fmax(fabs(o.correction), 1);
        w.bound = fmax(w.bound, (fabs(o.value) + 2 * o.error + hypot(o.volume, o.beta)) / built);
    }
    for (size_t i = 0; i < lost; i++)
        if (3 * series->n[i] >= 2 * w.n && series->n[i] + r->b >= CORRECTIONS) {
            const Order o = order_of(series, theory, r, i);
            w.drift = fmax(w.drift, fabs(o.value - w.value) - (i > last ? 2 * o.error : 0));
        }
    /* The covariance has the square of each move of the c_n, which is only a part of that of N. */
    for (size_t k = 0; k < r->doubts; k++) {
        variance -= sum.own[k] * sum.own[k];
        w.running = hypot(w.running, sum.whole[k]);
    }
    w.running += sum.beta;
    const double rest = (double)sqrtl(fmaxl(variance, 0)), angle = atan2(sum.artefacts, sum.noise);
    w.statistical = rest * cos(angle);
    w.volume += rest * sin(angle);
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
    const Running r = running_of(series, theory);
    const int lowest = (int)ceil(fmin(CORRECTIONS + fmax(-r.b, 0), 1e5));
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

void normalisation_write(const Coefficients *series, Theory theory, const Header *header,
                         const Destination *to)
{
    const double ratio = exp(-log_lambda(theory));
    const Normalisation n = normalisation_of(series, theory);
    const double nc = (double)theory.nc;
    const double row[] = {(double)theory.nf,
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
                          key_is(header, "prefix", "a")   ? nc
                          : key_is(header, "prefix", "f") ? (nc * nc - 1) / (2 * nc)
                                                          : NAN,
                          coefficients_flags(series, 0, (size_t)(n.n - series->n[0]))};
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "nf value error msbar msbar_error bound msbar_bound n statistical drift "
                           "running volume gamma casimir flags");
    writer_reals(writer, row, sizeof row / sizeof *row);
    writer_close(writer);
}

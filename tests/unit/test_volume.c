/* The finite-volume fit on synthetic data. They come from the OPE as a function of a complex
 * coupling, run numerically, whose Taylor coefficients are taken by a contour integral. */
#include <complex.h>
#include <gsl/gsl_randist.h>

#include "fit/repair.h"
#include "unit/within.h"
#include "volume/finitevolume.h"

enum { ORDERS = 10, VOLUMES = 5, CIRCLE = 80, STEPS = 100 };

static const int sizes[VOLUMES] = {12, 10, 8, 6, 4};

typedef struct {
    Theory theory;
    double beta[3];
    VolumeModel model;
    bool fixed; /* p_0 and p_1 have no error */
    bool rough; /* the orders are almost fully correlated, and the covariance is an estimate */
} Case;

/* p_n, f_n or g_n. */
static double truth(size_t n, size_t kind)
{
    const double value[] = {2 * pow(3, (double)n), 0.3 * pow(5, (double)n), -pow(4, (double)n)};
    return n == 0 && kind > 0 ? 0 : value[kind];
}

static double complex beta_function(const Case *c, double complex alpha)
{
    const double complex a = alpha / (4 * M_PI);
    return -2 * alpha * a * (c->beta[0] + a * (c->beta[1] + a * c->beta[2]));
}

static double complex plaquette(const Case *c, double complex inverse_beta, double size)
{
    const double complex bare = (double)c->theory.nc * inverse_beta / (2 * M_PI);
    const double h = -log(size) / STEPS;
    double complex alpha = bare, sum = 0;
    for (int step = 0; step < STEPS; step++) {
        const double complex k1 = beta_function(c, alpha),
                             k2 = beta_function(c, alpha + h / 2 * k1);
        const double complex k3 = beta_function(c, alpha + h / 2 * k2);
        alpha += h / 6 * (k1 + 2 * k2 + 2 * k3 + beta_function(c, alpha + h * k3));
    }
    const double complex wilson = -c->beta[0] * bare * bare / (2 * M_PI * beta_function(c, bare));
    for (size_t n = 0; n < ORDERS; n++) {
        const double effect =
            truth(n, 1) / pow(size, 4) + (c->model.dimensions > 1 ? truth(n, 2) / pow(size, 6) : 0);
        sum += truth(n, 0) * cpow(inverse_beta, (double)n + 1) -
               wilson * effect * cpow(alpha, (double)n + 1);
    }
    return sum;
}

static void coefficients_at(const Case *c, double size, double p[ORDERS])
{
    for (size_t n = 0; n < ORDERS; n++)
        p[n] = 0;
    for (int k = 0; k < CIRCLE; k++) {
        const double complex x = 0.2 * cexp(2 * M_PI * I * k / CIRCLE),
                             value = plaquette(c, x, size);
        for (size_t n = 0; n < ORDERS; n++)
            p[n] += creal(value / cpow(x, (double)n + 1)) / CIRCLE;
    }
}

static void draw(const Case *c, const double *mean, Coefficients *series, gsl_rng *rng)
{
    const double neighbours = c->rough ? 0.99 : 0.9;
    double pull = gsl_ran_ugaussian(rng);
    for (size_t n = 0; n < ORDERS; n++) {
        series->error[n] = c->fixed && n < 2 ? 0 : 1e-4 * (double)(n + 1) * truth(n, 0);
        series->value[n] = mean[n] + pull * series->error[n];
        pull = neighbours * pull + gsl_ran_gaussian(rng, sqrt(1 - neighbours * neighbours));
        for (size_t m = 0; m <= n; m++) {
            const double noise = c->rough && m < n ? gsl_ran_gaussian(rng, 0.005) : 0;
            series->covariance[n * ORDERS + m] = series->covariance[m * ORDERS + n] =
                series->error[n] * series->error[m] * (pow(neighbours, (double)(n - m)) + noise);
        }
    }
    if (c->rough)
        covariance_repair(ORDERS, series->covariance, REPAIR_DELTA, REPAIR_ITERATIONS);
}

typedef struct {
    double sum, squares;
    int count;
} Pulls;

static void add_pull(Pulls *pulls, double miss, double error, double scale)
{
    if (error == 0) {
        assert_within(miss, 0, 1e-7 * fabs(scale));
        return;
    }
    *pulls =
        (Pulls){pulls->sum + miss / error, pulls->squares + pow(miss / error, 2), pulls->count + 1};
}

static void check_pulls(const Case *c)
{
    enum { TRIALS = 400, CURVE = 1 + MOST_DIMENSIONS };
    Volume volume[VOLUMES];
    const Volumes data = {.count = VOLUMES, .volume = volume, .theory = c->theory};
    double mean[VOLUMES][ORDERS], between[ORDERS], curve[ORDERS], band[ORDERS], chi2 = 0, dof = 0;
    for (size_t v = 0; v < VOLUMES; v++) {
        volume[v] = (Volume){.size = sizes[v], .series = coefficients_new(ORDERS, true)};
        coefficients_at(c, sizes[v], mean[v]);
    }
    coefficients_at(c, 5, between);

    Pulls pulls[ORDERS][CURVE + 1] = {0};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < TRIALS; trial++) {
        for (size_t v = 0; v < VOLUMES; v++)
            draw(c, mean[v], &volume[v].series, rng);
        VolumeFit fit;
        assert_true(volume_fit(&fit, &data, c->model));
        volume_fit_curve(&fit, 5, curve, band);
        for (size_t n = 0; n < ORDERS; n++) {
            for (size_t kind = 0, j = n * fit.stride; kind < fit.stride; kind++, j++)
                add_pull(&pulls[n][kind], (double)fit.value[j] - truth(n, kind),
                         volume_fit_error(&fit, j), truth(n, kind));
            add_pull(&pulls[n][CURVE], curve[n] - between[n], band[n], between[n]);
        }
        chi2 += fit.chi2;
        dof += fit.dof;
        volume_fit_free(&fit);
    }
    assert_within(chi2, dof, 4 * sqrt(2 * dof));
    assert_int_equal(pulls[1][0].count, c->fixed ? 0 : TRIALS);
    assert_int_equal(pulls[2][1].count, TRIALS);
    for (size_t n = 0; n < ORDERS; n++)
        for (const Pulls *p = pulls[n]; p <= &pulls[n][CURVE]; p++)
            if (p->count > 0) {
                assert_within(p->sum / TRIALS, 0, 4 / sqrt(TRIALS));
                assert_within(sqrt(p->squares / TRIALS), 1, 4 / sqrt(2 * TRIALS));
            }
    gsl_rng_free(rng);
    for (size_t v = 0; v < VOLUMES; v++)
        coefficients_free(&volume[v].series);
}

static void pure_su3_with_three_loops_has_unit_pulls(void **state)
{
    (void)state;
    check_pulls(&(Case){{.nc = 3, .nf = 0, .representation = NOT_GIVEN},
                        {11, 102, -6300.3333},
                        {.beta_terms = 3, .dimensions = 1, .dimension = {4}},
                        false,
                        false});
}

static void fixed_orders_and_a_sixth_power_have_unit_pulls(void **state)
{
    (void)state;
    check_pulls(&(Case){{.nc = 3, .nf = 2, .representation = REPRESENTATION_FUNDAMENTAL},
                        {29.0 / 3, 230.0 / 3},
                        {.beta_terms = 2, .dimensions = 2, .dimension = {4, 6}},
                        true,
                        false});
}

static void adjoint_su2_without_the_smallest_lattice_has_unit_pulls(void **state)
{
    (void)state;
    check_pulls(&(Case){{.nc = 2, .nf = 1, .representation = REPRESENTATION_ADJOINT},
                        {14.0 / 3, 8.0 / 3},
                        {.least_size = 6, .beta_terms = 2, .dimensions = 1, .dimension = {4}},
                        true,
                        false});
}

/* A fit that inverts this covariance takes its noise for precision. */
static void an_estimated_covariance_does_not_shrink_the_errors(void **state)
{
    (void)state;
    check_pulls(&(Case){{.nc = 3, .nf = 0, .representation = NOT_GIVEN},
                        {11, 102},
                        {.beta_terms = 2, .dimensions = 1, .dimension = {4}},
                        false,
                        true});
}

/* A run that misses the rare large values of a high order has a low mean and a small error. Here
 * the error of p_9 is a fifth of its value, so 1/error^2 would leave the result 6 % low. */
static void an_error_that_follows_its_value_leaves_no_bias(void **state)
{
    (void)state;
    enum { TRIALS = 400, TOP = ORDERS - 1 };
    const Case c = {{.nc = 3, .nf = 0, .representation = NOT_GIVEN},
                    {11, 102},
                    {.beta_terms = 2, .dimensions = 1, .dimension = {4}},
                    false,
                    false};
    Volume volume[VOLUMES];
    const Volumes data = {.count = VOLUMES, .volume = volume, .theory = c.theory};
    double mean[ORDERS], sum = 0, squares = 0;
    for (size_t n = 0; n < ORDERS; n++)
        mean[n] = truth(n, 0);
    for (size_t v = 0; v < VOLUMES; v++)
        volume[v] = (Volume){.size = sizes[v], .series = coefficients_new(ORDERS, true)};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < TRIALS; trial++) {
        for (size_t v = 0; v < VOLUMES; v++) {
            Coefficients *series = &volume[v].series;
            draw(&c, mean, series, rng);
            series->value[TOP] = mean[TOP] * gsl_ran_gamma(rng, 25, 0.04);
            series->covariance[ORDERS * ORDERS - 1] = pow(0.2 * series->value[TOP], 2);
        }
        VolumeFit fit;
        assert_true(volume_fit(&fit, &data, c.model));
        const double miss = (double)fit.value[TOP * fit.stride] / mean[TOP] - 1;
        sum += miss;
        squares += miss * miss;
        volume_fit_free(&fit);
    }
    assert_within(sum, 0, 4 * sqrt(squares));
    gsl_rng_free(rng);
    for (size_t v = 0; v < VOLUMES; v++)
        coefficients_free(&volume[v].series);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pure_su3_with_three_loops_has_unit_pulls),
        cmocka_unit_test(fixed_orders_and_a_sixth_power_have_unit_pulls),
        cmocka_unit_test(adjoint_su2_without_the_smallest_lattice_has_unit_pulls),
        cmocka_unit_test(an_estimated_covariance_does_not_shrink_the_errors),
        cmocka_unit_test(an_error_that_follows_its_value_leaves_no_bias),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

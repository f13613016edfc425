/* Covariance repair, linear fits and Gaussian samples. */
#include <gsl/gsl_randist.h>
#include <string.h>

#include "fit/eigen.h"
#include "fit/fit.h"
#include "fit/gaussian.h"
#include "fit/generator.h"
#include "fit/repair.h"
#include "unit/within.h"

enum { N = 12 };

static void random_invalid_correlation(double a[N * N], gsl_rng *rng)
{
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j <= i; j++)
            a[i * N + j] = a[j * N + i] = i == j ? 1 : gsl_ran_flat(rng, -1.5, 1.5);
}

static double lowest_eigenvalue(const double matrix[N * N])
{
    double work[N * N], lambda[N];
    memcpy(work, matrix, sizeof work);
    assert_true(eigen_decompose(N, work, lambda));
    return lambda[0];
}

/* X is nearest to A if and only if Z = X - A - D is semidefinite with X Z = 0 for a diagonal D.
 * Alternating projections without Dykstra's correction fail this. */
static void nearest_matrix_meets_the_conditions_of_an_optimum(void **state)
{
    (void)state;
    gsl_rng *rng = generator_new(1);
    for (int trial = 0; trial < 10; trial++) {
        double a[N * N], x[N * N], z[N * N];
        random_invalid_correlation(a, rng);
        memcpy(x, a, sizeof x);
        assert_true(correlation_nearest(N, x, 1e-12, REPAIR_ITERATIONS));
        for (size_t i = 0; i < N; i++) {
            assert_within(x[i * N + i], 1, 0);
            double diagonal = 0;
            for (size_t j = 0; j < N; j++) {
                z[i * N + j] = x[i * N + j] - a[i * N + j];
                diagonal -= x[i * N + j] * z[i * N + j];
            }
            z[i * N + i] = diagonal;
        }
        assert_within(lowest_eigenvalue(x), 0, 1e-9);
        assert_within(lowest_eigenvalue(z), 0, 1e-9);
    }
    gsl_rng_free(rng);
}

static void repair_is_the_same_across_forty_decades_and_final(void **state)
{
    (void)state;
    gsl_rng *rng = generator_new(2);
    double plain[N * N], scaled[N * N], sigma[N];
    random_invalid_correlation(plain, rng);
    gsl_rng_free(rng);
    for (size_t i = 0; i < N; i++)
        sigma[i] = pow(10, 4 * (double)i - 20);
    memcpy(scaled, plain, sizeof scaled);
    correlation_scale(N, sigma, scaled);
    assert_int_equal(covariance_repair(N, plain, 1e-10, REPAIR_ITERATIONS).status, REPAIR_DONE);
    assert_int_equal(covariance_repair(N, scaled, 1e-10, REPAIR_ITERATIONS).status, REPAIR_DONE);
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++)
            assert_within(scaled[i * N + j] / sigma[i] / sigma[j], plain[i * N + j], 1e-9);
    assert_true(lowest_eigenvalue(plain) > 1e-10);
    assert_int_equal(covariance_repair(N, scaled, 1e-10, 1).status, REPAIR_UNCHANGED);
}

static void line_has_the_textbook_parameters(void **state)
{
    (void)state;
    const double design[] = {1, 1, 1, 2, 1, 3}, y[] = {1, 3, 2}, error[] = {0.5, 0.5, 0.5};
    Fit fit;
    assert_true(fit_independent(&fit, 3, 2, design, y, error));
    assert_within(fit.value[0], 1, 1e-13);
    assert_within(fit.value[1], 0.5, 1e-13);
    assert_within(fit.covariance[0], 0.25 * 7 / 3, 1e-13);
    assert_within(fit.covariance[1], -0.25, 1e-13);
    assert_within(fit_error(&fit, 1), sqrt(0.125), 1e-13);
    assert_within(fit_chi2dof(&fit), 6, 1e-12);
    fit_free(&fit);

    assert_true(fit_independent(&fit, 2, 2, design, y, error));
    assert_within(fit.value[0], -1, 1e-13);
    assert_within(fit_chi2dof(&fit), 0, 0);
    fit_free(&fit);
}

/* Two values with variances a and b and covariance c weigh b - c and a - c. */
static void correlated_mean_has_the_known_weights(void **state)
{
    (void)state;
    const double design[] = {1, 1}, y[] = {1, 2}, covariance[] = {1, 1.5, 1.5, 4};
    Fit fit;
    assert_true(fit_correlated(&fit, 2, 1, design, y, covariance));
    assert_within(fit.map[0], 1.25, 1e-13);
    assert_within(fit.map[1], -0.25, 1e-13);
    assert_within(fit.value[0], 0.75, 1e-13);
    assert_within(fit.covariance[0], (4 - 2.25) / 2, 1e-13);
    assert_within(fit.chi2, 0.5, 1e-13);
    fit_free(&fit);
}

static void singular_fits_are_refused(void **state)
{
    (void)state;
    const double twice[] = {1, 2, 1, 2}, ones[] = {1, 1}, indefinite[] = {1, 2, 2, 1};
    Fit fit;
    assert_false(fit_independent(&fit, 2, 2, twice, ones, ones));
    assert_false(fit_independent(&fit, 1, 2, twice, ones, ones));
    assert_false(fit_correlated(&fit, 2, 1, ones, ones, indefinite));
}

static void samples_have_the_given_mean_and_covariance(void **state)
{
    (void)state;
    enum { SAMPLES = 40000 };
    const double mean[] = {2, 1, 1e20}, covariance[] = {0, 0, 0, 0, 4, -12e18, 0, -12e18, 1e38};
    Gaussian *gaussian = gaussian_new(3, mean, covariance, 1);
    double sum = 0, xx = 0, xy = 0, yy = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double sample[3];
        gaussian_draw(gaussian, sample);
        assert_within(sample[0], 2, 0);
        const double x = (sample[1] - 1) / 2, y = (sample[2] - 1e20) / 1e19;
        sum += x;
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    gaussian_free(gaussian);
    const double tolerance = 4 * sqrt(2.0 / SAMPLES);
    assert_within(sum / SAMPLES, 0, tolerance);
    assert_within(xx / SAMPLES, 1, tolerance);
    assert_within(xy / SAMPLES, -0.6, tolerance);
    assert_within(yy / SAMPLES, 1, tolerance);
    assert_null(gaussian_new(2, mean, (const double[]){1, 2, 2, 1}, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nearest_matrix_meets_the_conditions_of_an_optimum),
        cmocka_unit_test(repair_is_the_same_across_forty_decades_and_final),
        cmocka_unit_test(line_has_the_textbook_parameters),
        cmocka_unit_test(correlated_mean_has_the_known_weights),
        cmocka_unit_test(singular_fits_are_refused),
        cmocka_unit_test(samples_have_the_given_mean_and_covariance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

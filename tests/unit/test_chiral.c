/* Chiral extrapolations: exact cases, and pulls over noisy copies of known polynomials. */
#include <gsl/gsl_randist.h>

#include "ope/chiral.h"
#include "unit/within.h"

/* The first terms of 0.55 - 0.3 m + 2 m^2 - 8 m^3 at eight masses up to 0.1. */
static MassScan polynomial(int degree, double error, gsl_rng *noise)
{
    const double coefficient[] = {0.55, -0.3, 2, -8};
    MassScan scan = {.count = 8};
    for (size_t i = 0; i < scan.count; i++) {
        scan.mass[i] = 0.0125 * (double)(i + 1);
        scan.error[i] = error;
        scan.value[i] = noise ? gsl_ran_gaussian(noise, scan.error[i]) : 0;
        for (int k = 0; k <= degree; k++)
            scan.value[i] += coefficient[k] * pow(scan.mass[i], k);
    }
    return scan;
}

static ChiralLimit extrapolate(const MassScan *scan, Recipe recipe, double threshold)
{
    ChiralLimit limit;
    Error error;
    assert_true(chiral_limit(scan, (ChiralSettings){recipe, 3, threshold}, &limit, &error));
    return limit;
}

static void exact_polynomials_are_recovered(void **state)
{
    (void)state;
    for (int degree = 1; degree <= 3; degree++) {
        MassScan scan = polynomial(degree, 1e-5, NULL);
        ChiralLimit limit = extrapolate(&scan, RECIPE_BEST, 2);
        assert_true(limit.degree == degree && limit.points == scan.count);
        assert_within(limit.value, 0.55, 1e-12);
        assert_within(limit.coefficient[1], -0.3, 1e-9);
        scan.value[7] += 0.01;
        limit = extrapolate(&scan, RECIPE_BEST, 2);
        assert_int_equal(limit.points, 7);
        assert_within(limit.value, 0.55, 1e-12);
    }
}

/* The line through (1, 0), (2, 3), (3, 0) with unit errors is 1, with chi2 = 6 and variance 7/3. */
static void a_poor_fit_is_rescaled_or_refused(void **state)
{
    (void)state;
    const MassScan scan = {3, {1, 2, 3}, {0, 3, 0}, {1, 1, 1}};
    ChiralLimit limit = extrapolate(&scan, RECIPE_BEST, 2);
    assert_within(limit.value, 1, 1e-12);
    assert_within(limit.error, sqrt(14), 1e-12);
    double at_centre = 0;
    assert_within(chiral_curve(&limit, 2, &at_centre), 1, 1e-12);
    assert_within(at_centre, sqrt(6.0 / 3), 1e-12);
    assert_within(extrapolate(&scan, RECIPE_ENVELOPE, 7).error, sqrt(7.0 / 3), 1e-12);
    Error error;
    assert_false(chiral_limit(&scan, (ChiralSettings){RECIPE_ENVELOPE, 3, 2}, &limit, &error));
}

/* Through (1, 0), (2, 0), (3, 0), (4, 1) the three fits give 0, -1/2 and, with variance 31/4, 3/4.
 */
static void the_envelope_spans_the_good_fits(void **state)
{
    (void)state;
    const MassScan scan = {4, {1, 2, 3, 4}, {0, 0, 0, 1}, {1, 1, 1, 1}};
    ChiralLimit limit = extrapolate(&scan, RECIPE_ENVELOPE, 2);
    assert_within(limit.value, 0.125, 1e-12);
    assert_within(limit.error, sqrt(31.0 / 4 + 0.625 * 0.625), 1e-12);
}

/* The root-mean-square pull over 400 noisy copies. */
static double pull_width(int degree, double noise, Recipe recipe)
{
    enum { TRIALS = 400 };
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    double squares = 0, count = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const MassScan scan = polynomial(degree, noise, rng);
        ChiralLimit limit;
        Error error;
        if (!chiral_limit(&scan, (ChiralSettings){recipe, 3, 2}, &limit, &error))
            continue;
        squares += pow((limit.value - 0.55) / limit.error, 2);
        count++;
    }
    gsl_rng_free(rng);
    assert_true(count > 0.9 * TRIALS);
    return sqrt(squares / count);
}

/* The envelope is built to overstate its error, so its pulls have no lower bound. */
static void both_recipes_cover_the_truth(void **state)
{
    (void)state;
    for (int degree = 1; degree <= 3; degree++)
        for (int digits = 8; digits <= 12; digits++) {
            const double noise = pow(10, -digits / 2.0);
            const double best = pull_width(degree, noise, RECIPE_BEST);
            const double envelope = pull_width(degree, noise, RECIPE_ENVELOPE);
            print_message("degree %d, noise %.0e: best %.2f, envelope %.2f\n", degree, noise, best,
                          envelope);
            assert_true(best > 0.7 && best < 1.15 && envelope < 1.15);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_polynomials_are_recovered),
        cmocka_unit_test(a_poor_fit_is_rescaled_or_refused),
        cmocka_unit_test(the_envelope_spans_the_good_fits),
        cmocka_unit_test(both_recipes_cover_the_truth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The beta function, sums, ratios and chiral fits against known answers. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_expint.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "ope/chiral.h"
#include "ope/expansion.h"
#include "ope/running.h"

#define assert_close(a, b, tolerance)                                         \
    do {                                                                      \
        if (!(fabs((a) - (b)) <= (tolerance)))                                \
            fail_msg("%s is %.10g, not %.10g", #a, (double)(a), (double)(b)); \
    } while (0)

static void beta_function_has_its_textbook_values(void **state)
{
    (void)state;
    assert_close(beta0((Theory){3, 3}), 9, 1e-13);
    assert_close(beta1((Theory){3, 3}), 64, 1e-13);
    assert_close(beta1((Theory){2, 0}), 136.0 / 3, 1e-13);
    assert_close(renormalon_limit((Theory){3, 2}), 0.18364, 5e-6);
    /* The paper has the correction from C_G between 5 and 6 % for its couplings. */
    assert_close(inverse_wilson_coefficient((Theory){3, 2}, 5.3), 1.055, 0.005);
    assert_close(inverse_wilson_coefficient((Theory){3, 2}, 5.6), 1.055, 0.005);
    /* At fixed 't Hooft coupling, beta goes as Nc^2 and the pure gauge theory does not change. */
    assert_close(renormalon_ratio((Theory){2, 0}, 7) / 4, renormalon_ratio((Theory){3, 0}, 7) / 9,
                 1e-15);
    assert_close(inverse_wilson_coefficient((Theory){2, 0}, 4),
                 inverse_wilson_coefficient((Theory){3, 0}, 9), 1e-15);
}

/* p_n = n!, with one relative error and one correlation for all orders. */
static Coefficients factorials(double relative, double correlation)
{
    enum { ORDERS = 30 };
    Coefficients series = coefficients_new(ORDERS, true);
    for (int n = 0; n < ORDERS; n++) {
        series.value[n] = tgamma(n + 1);
        series.error[n] = relative * series.value[n];
    }
    for (int n = 0; n < ORDERS; n++)
        for (int m = 0; m < ORDERS; m++)
            series.covariance[n * ORDERS + m] =
                series.error[n] * series.error[m] * (n == m ? 1 : correlation);
    expansion_prepare(&series);
    return series;
}

/* The Borel sum of n! beta^-(n+1) is exp(-beta) (Ei(beta) + i pi). */
static void sum_and_ambiguity_match_the_borel_integral(void **state)
{
    (void)state;
    const double beta = 20.5;
    Coefficients series = factorials(0, 0);
    MinimalSum sum = minimal_sum(&series, beta, RULE_FIRST);
    assert_int_equal(sum.nbar, 20);
    assert_false(sum.falling);
    assert_close(sum.sum, exp(-beta) * gsl_sf_expint_Ei(beta), sum.term);
    assert_close(sum.ambiguity / (M_PI * exp(-beta)), 1, 1 / beta);
    assert_true(minimal_sum(&series, 40, RULE_FIRST).falling);
    coefficients_free(&series);
}

/* A common factor scales the sum, and changes neither nbar nor any ratio. */
static void full_correlation_acts_as_a_common_factor(void **state)
{
    (void)state;
    enum { SAMPLES = 4000 };
    Coefficients series = factorials(0.1, 1);
    MinimalSum sum = minimal_sum(&series, 5.5, RULE_FIRST);
    assert_close(sum.error, 0.1 * sum.sum, 1e-14);
    SumBootstrap bootstrap = sum_bootstrap(&series, &sum, RULE_FIRST, SAMPLES, 1);
    assert_true(bootstrap.share == 1 && bootstrap.nbar_low == 5 && bootstrap.nbar_high == 5);
    assert_close(bootstrap.mean, sum.sum, 4 * sum.error / sqrt(SAMPLES));
    assert_close(bootstrap.deviation / sum.error, 1, 4 / sqrt(2 * SAMPLES));
    assert_close(growth_ratio(&series, 9).error, 0, 1e-8);
    sum_bootstrap_free(&bootstrap);
    coefficients_free(&series);
}

static void ratio_error_matches_the_scatter_of_ratios(void **state)
{
    (void)state;
    enum { SAMPLES = 20000 };
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    double square = 0;
    for (int s = 0; s < SAMPLES; s++) {
        double x = 0;
        double y = 0;
        gsl_ran_bivariate_gaussian(rng, 0.01, 0.01, 0.8, &x, &y);
        square += pow((1 + x) / (1 + y) - 1, 2) / SAMPLES;
    }
    Coefficients series = factorials(0.01, 0.8);
    GrowthRatio ratio = growth_ratio(&series, 12);
    assert_close(ratio.value, 1, 1e-14);
    assert_close(ratio.error / sqrt(square), 1, 4 / sqrt(2 * SAMPLES));
    coefficients_free(&series);
    gsl_rng_free(rng);
}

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
        assert_close(limit.value, 0.55, 1e-12);
        assert_close(limit.coefficient[1], -0.3, 1e-9);
        scan.value[7] += 0.01;
        limit = extrapolate(&scan, RECIPE_BEST, 2);
        assert_int_equal(limit.points, 7);
        assert_close(limit.value, 0.55, 1e-12);
    }
}

/* The line through (1, 0), (2, 3), (3, 0) with unit errors is 1, with chi2 = 6 and variance 7/3. */
static void a_poor_fit_is_rescaled_or_refused(void **state)
{
    (void)state;
    const MassScan scan = {3, {1, 2, 3}, {0, 3, 0}, {1, 1, 1}};
    ChiralLimit limit = extrapolate(&scan, RECIPE_BEST, 2);
    assert_close(limit.value, 1, 1e-12);
    assert_close(limit.error, sqrt(14), 1e-12);
    assert_close(extrapolate(&scan, RECIPE_ENVELOPE, 7).error, sqrt(7.0 / 3), 1e-12);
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
    assert_close(limit.value, 0.125, 1e-12);
    assert_close(limit.error, sqrt(31.0 / 4 + 0.625 * 0.625), 1e-12);
}

enum { TRIALS = 400 };

typedef struct {
    int count;
    double rms;
    int misses, flagged; /* pulls above 4, and those of them that draw the warning */
} Pulls;

static Pulls pulls(int degree, double noise, Recipe recipe)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    Pulls result = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        MassScan scan = polynomial(degree, noise, rng);
        ChiralLimit limit;
        Error error;
        if (!chiral_limit(&scan, (ChiralSettings){recipe, 3, 2}, &limit, &error))
            continue;
        double pull = fabs(limit.value - 0.55) / limit.error;
        result.count++;
        result.rms += pull * pull;
        result.misses += pull > 4;
        result.flagged += pull > 4 && chiral_depends_on_fit(&limit);
    }
    gsl_rng_free(rng);
    result.rms = sqrt(result.rms / result.count);
    print_message("%s, degree %d, noise %g: rms pull %.2f, %d of %d misses flagged\n",
                  recipe == RECIPE_BEST ? "best" : "envelope", degree, noise, result.rms,
                  result.flagged, result.misses);
    return result;
}

/* The envelope is built to overstate its error, so its pulls have no lower bound. */
static void the_envelope_covers_the_truth(void **state)
{
    (void)state;
    for (int degree = 1; degree <= 3; degree++) {
        for (int digits = 4; digits <= 6; digits++) {
            Pulls envelope = pulls(degree, pow(10, -digits), RECIPE_ENVELOPE);
            assert_true(envelope.count > 0.9 * TRIALS && envelope.rms < 1.25);
        }
    }
}

static void the_best_fit_is_honest_when_the_data_show_every_term(void **state)
{
    (void)state;
    for (int degree = 1; degree <= 3; degree++) {
        Pulls best = pulls(degree, 1e-6, RECIPE_BEST);
        assert_true(best.count == TRIALS && best.rms > 0.7 && best.rms < 1.25);
    }
}

/* With more noise a lower degree can win by chance, and the recipe then understates its error. */
static void most_misses_of_the_best_fit_draw_a_warning(void **state)
{
    (void)state;
    Pulls best = pulls(3, 1e-5, RECIPE_BEST);
    assert_true(2 * best.flagged > best.misses);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beta_function_has_its_textbook_values),
        cmocka_unit_test(sum_and_ambiguity_match_the_borel_integral),
        cmocka_unit_test(full_correlation_acts_as_a_common_factor),
        cmocka_unit_test(ratio_error_matches_the_scatter_of_ratios),
        cmocka_unit_test(exact_polynomials_are_recovered),
        cmocka_unit_test(a_poor_fit_is_rescaled_or_refused),
        cmocka_unit_test(the_envelope_spans_the_good_fits),
        cmocka_unit_test(the_envelope_covers_the_truth),
        cmocka_unit_test(the_best_fit_is_honest_when_the_data_show_every_term),
        cmocka_unit_test(most_misses_of_the_best_fit_draw_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

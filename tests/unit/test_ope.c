/* The beta function, sums and ratios against known answers. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_expint.h>
#include <stdlib.h>

#include "coefficients/covariance.h"
#include "ope/expansion.h"
#include "theory/running.h"
#include "unit/within.h"

static Theory fundamental(int nc, int nf)
{
    return (Theory){nc, nf, REPRESENTATION_FUNDAMENTAL};
}

static void beta_function_has_its_textbook_values(void **state)
{
    (void)state;
    assert_within(beta_coefficient(fundamental(3, 3), 0), 9, 1e-13);
    assert_within(beta_coefficient(fundamental(3, 3), 1), 64, 1e-13);
    assert_within(beta_coefficient(fundamental(2, 0), 1), 136.0 / 3, 1e-13);
    assert_true(isnan(beta_coefficient(fundamental(3, 2), 2)));
    assert_within(renormalon_limit(fundamental(3, 2), 4), 0.18364, 5e-6);
    /* The paper has the correction from C_G between 5 and 6 % for its couplings. */
    assert_within(inverse_wilson_coefficient(fundamental(3, 2), 5.3), 1.055, 0.005);
    assert_within(inverse_wilson_coefficient(fundamental(3, 2), 5.6), 1.055, 0.005);
    for (int nc = 2; nc <= 8; nc++) {
        /* At fixed 't Hooft coupling, beta goes as Nc^2 and two loops of gluons do not change. */
        assert_within(renormalon_ratio(fundamental(nc, 0), 4, 7) / (nc * nc),
                      renormalon_ratio(fundamental(3, 0), 4, 7) / 9, 1e-15);
        assert_within(inverse_wilson_coefficient(fundamental(nc, 0), nc * nc),
                      inverse_wilson_coefficient(fundamental(3, 0), 9), 1e-15);
        /* Half an adjoint flavour is supersymmetric, with beta_0 = 3 Nc and beta_1 = 6 Nc^2. */
        const Theory none = fundamental(nc, 0), one = {nc, 1, REPRESENTATION_ADJOINT};
        assert_within(beta_coefficient(none, 0) + beta_coefficient(one, 0), 6 * nc, 1e-12);
        assert_within(beta_coefficient(none, 1) + beta_coefficient(one, 1), 12 * nc * nc, 1e-12);
    }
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
    covariance_check(&series);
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
    assert_within(sum.sum, exp(-beta) * gsl_sf_expint_Ei(beta), sum.term);
    assert_within(sum.ambiguity / (M_PI * exp(-beta)), 1, 1 / beta);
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
    assert_within(sum.error, 0.1 * sum.sum, 1e-14);
    SumBootstrap bootstrap = sum_bootstrap(&series, &sum, RULE_FIRST, SAMPLES, 1);
    assert_true(bootstrap.share == 1 && bootstrap.nbar_low == 5 && bootstrap.nbar_high == 5);
    assert_within(bootstrap.mean, sum.sum, 4 * sum.error / sqrt(SAMPLES));
    assert_within(bootstrap.deviation / sum.error, 1, 4 / sqrt(2 * SAMPLES));
    assert_within(growth_ratio(&series, 9).error, 0, 1e-8);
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
    assert_within(ratio.value, 1, 1e-14);
    assert_within(ratio.error / sqrt(square), 1, 4 / sqrt(2 * SAMPLES));
    coefficients_free(&series);
    gsl_rng_free(rng);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beta_function_has_its_textbook_values),
        cmocka_unit_test(sum_and_ambiguity_match_the_borel_integral),
        cmocka_unit_test(full_correlation_acts_as_a_common_factor),
        cmocka_unit_test(ratio_error_matches_the_scatter_of_ratios),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

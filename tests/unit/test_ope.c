/* The beta function, sums and ratios against known answers. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_expint.h>
#include <stdlib.h>

#include "coefficients/covariance.h"
#include "ope/bootstrap.h"
#include "ope/growth.h"
#include "ope/scaling.h"
#include "ope/sums.h"
#include "unit/within.h"

static Theory fundamental(int nc, int nf)
{
    return (Theory){.nc = nc, .nf = nf, .representation = REPRESENTATION_FUNDAMENTAL};
}

/* Of the lattice, as the coefficient of -g0^7. */
static double third_coefficient(const char *nf, const char *mass, const char *csw)
{
    Header header = header_new("series");
    const char *const keys[][2] = {
        {"nc", "3"}, {"fermions", "wilson"}, {"nf", nf}, {"mass", mass}, {"csw", csw}};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        header_set(&header, keys[k][0], "%s", keys[k][1]);
    Theory theory = UNKNOWN_THEORY;
    theory_learn(&theory, &header);
    header_free(&header);
    return beta_coefficient(theory, 2) / pow(16 * M_PI * M_PI, 3);
}

static void third_coefficient_has_its_published_values(void **state)
{
    (void)state;
    /* Alles, Feo and Panagopoulos, hep-lat/9609025, to their four digits. */
    for (int nc = 2; nc <= 8; nc++)
        assert_within(beta_coefficient(fundamental(nc, 0), 2) / pow(nc, 3),
                      -366.2 + 1433.8 / pow(nc, 2) - 2143 / pow(nc, 4), 0.1);
    /* Christou et al., hep-lat/9801007. */
    assert_within(third_coefficient("2", "0,-2.6057", "0"),
                  -0.00159983 + 2 * 0.0000799 - 4 * 0.00000605, 1e-6);
    /* That of the boosted coupling, hep-ph/0502212, has the plaquette's two lowest orders in it. */
    const double b0 = 29 / (48 * M_PI * M_PI), b1 = 230 / (768 * pow(M_PI, 4));
    const double p2 = 1.220796 / 36 - 2 * (0.001847 - 0.000054 + 0.001590);
    assert_within(third_coefficient("2", "0,-1.62", "1,1.5954") - b1 / 3 + b0 * p2, -0.0008241,
                  1e-6);
    assert_true(isnan(third_coefficient("2", "0", "0")));
    assert_true(isnan(third_coefficient("2", "0,-2.6057", "1")));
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
    assert_within(1 + cg_term(fundamental(3, 2), 1) / 5.3, 1.055, 0.005);
    assert_within(1 + cg_term(fundamental(3, 2), 1) / 5.6, 1.055, 0.005);
    for (int nc = 2; nc <= 8; nc++) {
        /* At fixed 't Hooft coupling, beta goes as Nc^2 and two loops of gluons do not change. */
        assert_within(renormalon_ratio(fundamental(nc, 0), 4, 7) / (nc * nc),
                      renormalon_ratio(fundamental(3, 0), 4, 7) / 9, 1e-15);
        assert_within(cg_term(fundamental(nc, 0), 1) / (nc * nc), cg_term(fundamental(3, 0), 1) / 9,
                      1e-15);
        /* Half an adjoint flavour is supersymmetric, with beta_0 = 3 Nc and beta_1 = 6 Nc^2. */
        const Theory none = fundamental(nc, 0),
                     one = {.nc = nc, .nf = 1, .representation = REPRESENTATION_ADJOINT};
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

static MinimalSum sum_at(const Coefficients *series, double beta, Rule rule)
{
    Terms terms = terms_new(series, beta, NOT_PREDICTED);
    const MinimalSum sum = minimal_sum(&terms, rule);
    terms_free(&terms);
    return sum;
}

/* The Borel sum of n! beta^-(n+1) is exp(-beta) (Ei(beta) + i pi). */
static void sum_and_ambiguity_match_the_borel_integral(void **state)
{
    (void)state;
    const double beta = 20.5;
    Coefficients series = factorials(0, 0);
    MinimalSum sum = sum_at(&series, beta, RULE_FIRST);
    assert_int_equal(sum.nbar, 20);
    assert_false(sum.falling);
    assert_within(sum.sum, exp(-beta) * gsl_sf_expint_Ei(beta), sum.term);
    assert_within(sum.ambiguity / (M_PI * exp(-beta)), 1, 1 / beta);
    assert_true(sum_at(&series, 40, RULE_FIRST).falling);
    coefficients_free(&series);
}

/* A common factor scales the sum, and changes neither nbar nor any ratio. */
static void full_correlation_acts_as_a_common_factor(void **state)
{
    (void)state;
    enum { SAMPLES = 4000 };
    Coefficients series = factorials(0.1, 1);
    MinimalSum sum = sum_at(&series, 5.5, RULE_FIRST);
    assert_within(sum.error, 0.1 * sum.sum, 1e-14);
    Terms terms = terms_new(&series, 5.5, NOT_PREDICTED);
    SumBootstrap bootstrap = sum_bootstrap(&terms, sum.nbar, RULE_FIRST, SAMPLES, 1);
    assert_true(bootstrap.share == 1 && bootstrap.nbar_low == 5 && bootstrap.nbar_high == 5);
    assert_within(bootstrap.mean, sum.sum, 4 * sum.error / sqrt(SAMPLES));
    assert_within(bootstrap.deviation / sum.error, 1, 4 / sqrt(2 * SAMPLES));
    assert_within(growth_ratio(&series, 9).error, 0, 1e-8);
    sum_bootstrap_free(&bootstrap);
    terms_free(&terms);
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

/* The terms of n! at beta = 20.5 are least at n = 20, whatever is done to p_5. */
static void a_zero_of_the_coefficients_is_no_minimal_term(void **state)
{
    (void)state;
    for (Rule rule = RULE_FIRST; rule <= RULE_GLOBAL; rule++)
        for (int kind = 0; kind < 4; kind++) {
            Coefficients series = factorials(0, 0);
            series.value[5] *= kind == 3 ? 1 : kind == 1 ? -1e-9 : 1e-9;
            series.error[5] = kind == 2 ? 1 : 0;
            for (size_t n = 0; n < series.count; n++)
                series.value[n] *= (kind == 0 && n > 5) || (kind == 3 && n % 2) ? -1 : 1;
            const MinimalSum sum = sum_at(&series, 20.5, rule);
            assert_int_equal(sum.nbar, 20);
            assert_false(sum.falling);
            /* Here they fall to these zeros, and rise ever after. */
            series.value[0] = 10;
            series.value[2] = series.value[3] = series.value[4] = 0;
            assert_int_equal(sum_at(&series, 1.5, rule).reason, END_ZERO);
            coefficients_free(&series);
        }
}

static void a_minimum_in_the_noise_is_no_minimal_term(void **state)
{
    (void)state;
    for (size_t lost = 19; lost <= 22; lost++) {
        Coefficients series = factorials(0, 0);
        for (size_t n = lost; n < series.count; n++)
            series.error[n] = series.value[n];
        const MinimalSum sum = sum_at(&series, 20.5, RULE_FIRST);
        assert_int_equal(sum.nbar, 20);
        assert_true(sum.falling == (lost < 22) && sum.lost == sum.falling);
        coefficients_free(&series);
    }
}

/* Twenty couplings with r0 known to 5 %, and a condensate of 3. */
static void weights_from_the_fit_leave_no_bias(void **state)
{
    (void)state;
    enum { POINTS = 20, TRIALS = 400 };
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    double pull[2] = {0}, square = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        CondensatePoint point[POINTS];
        for (int i = 0; i < POINTS; i++) {
            const double r0 = 3 * exp(0.045 * i), seen = r0 * (1 + gsl_ran_gaussian(rng, 0.05));
            const double excess = 3 * pow(r0, -4) * (1 + gsl_ran_gaussian(rng, 0.02));
            point[i] = (CondensatePoint){.w11.error = 0.06 * pow(r0, -4),
                                         .r0 = {seen, 0.05 * r0},
                                         .factor = 1,
                                         .a4 = pow(seen, -4),
                                         .value = excess * pow(seen, 4),
                                         .used = true};
        }
        for (Weights weights = WEIGHTS_FIT; weights <= WEIGHTS_OWN; weights++) {
            const CondensateEstimate e =
                condensate_estimate(&(Condensate){POINTS, point}, ESTIMATOR_AVERAGE, weights);
            pull[weights] += (e.value - 3) / e.error / TRIALS;
            square += weights == WEIGHTS_FIT ? pow((e.value - 3) / e.error, 2) / TRIALS : 0;
        }
    }
    assert_within(pull[WEIGHTS_FIT], 0, 4 / sqrt(TRIALS));
    assert_within(sqrt(square), 1, 4 / sqrt(2 * TRIALS));
    assert_true(pull[WEIGHTS_OWN] < -0.5);
    gsl_rng_free(rng);
}

/* The ambiguity that the coefficients imply, pi times the Borel transform's discontinuity, must
 * run as C_G Lambda^4. With x = 1/beta and b = sum of b_k x^k, its logarithm then has the slope
 * 4/(b x^2) - b'/b. */
static void the_correction_follows_from_the_running(void **state)
{
    (void)state;
    const Theory pure = fundamental(3, 0);
    const double x = 1e-4, r = renormalon_limit(pure, 4);
    const double b0 = running_coefficient(pure, 0), b1 = running_coefficient(pure, 1);
    const double b = b0 + x * (b1 + x * running_coefficient(pure, 2));
    const double db = renormalon_ratio(pure, 4, 1) / r - 1;
    const double c = (renormalon_correction(pure, 4, 7) - 1) * (7 + db);
    /* The ambiguity is exp(-1/(r x)) x^-db (1 + c r x + O(x^2)). */
    assert_within(4 / (b * x * x) - b1 / b, 1 / (r * x * x) - db / x + c * r, 10 * x);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beta_function_has_its_textbook_values),
        cmocka_unit_test(third_coefficient_has_its_published_values),
        cmocka_unit_test(sum_and_ambiguity_match_the_borel_integral),
        cmocka_unit_test(full_correlation_acts_as_a_common_factor),
        cmocka_unit_test(ratio_error_matches_the_scatter_of_ratios),
        cmocka_unit_test(a_zero_of_the_coefficients_is_no_minimal_term),
        cmocka_unit_test(a_minimum_in_the_noise_is_no_minimal_term),
        cmocka_unit_test(weights_from_the_fit_leave_no_bias),
        cmocka_unit_test(the_correction_follows_from_the_running),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

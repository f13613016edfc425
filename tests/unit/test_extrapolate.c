/* The extrapolation in tau: exact cases, and pulls over synthetic data sets. */
#include "fit/generator.h"
#include "timestep/weights.h"
#include "unit/synthetic.h"
#include "unit/within.h"

/* Two orders at three time steps, with unit errors over 100 rows, and means on 1 + tau and 2 - tau
 * but for a kick to order 0 at the middle step. The orders are correlated by r, -r and r. */
typedef struct {
    Mean mean[3][2];
    double covariance[3][4], process[3][4];
    Average average[3];
    TauProblem problem;
} FitPair;

static void set_pair(FitPair *p, double r, double kick, double dof)
{
    static const double tau[] = {1, 2, 3}, unfixed[] = {NAN, NAN};
    for (size_t t = 0; t < 3; t++) {
        p->mean[t][0] = (Mean){.value = 1 + tau[t], .error = 1, .rows = 100, .dof = dof};
        p->mean[t][1] = (Mean){.value = 2 - tau[t], .error = 1, .rows = 100, .dof = dof};
        for (size_t k = 0; k < 4; k++) {
            p->covariance[t][k] = k % 3 == 0 ? 1 : t == 1 ? -r : r;
            p->process[t][k] = 100 * p->covariance[t][k];
        }
        p->average[t] = (Average){2, p->mean[t], p->covariance[t], p->process[t]};
    }
    p->mean[1][0].value += kick;
    p->problem = (TauProblem){3, 2, tau, p->average, unfixed, .powers = {1, {1}}};
}

/* The separate intercept (4 y1 + y2 - 2 y3) / 3 has variance 7/3. The residuals are
 * u = y1 - 2 y2 + y3 of order 0 and v of order 1, with variance 6 and covariance -2 r. The
 * intercept of order 1 has covariance 4 r / 3 with u and none with v, so regressing them out moves
 * it by -8 r u / (36 - 4 r^2) at v = 0, and takes (32 r^2 / 3) / (36 - 4 r^2) off its variance. */
static void combined_fit_is_the_regression_on_the_residuals(void **state)
{
    (void)state;
    const double r = 0.8, u = -2 * 0.5, determinant = 36 - 4 * r * r;
    FitPair p;
    Extrapolation result;
    set_pair(&p, r, 0.5, 1000);
    p.problem.kind = FIT_COMBINED;
    extrapolate(&result, &p.problem);
    assert_within(result.order[0].term[0], 1 + 0.5 / 3, 1e-12);
    assert_within(result.order[0].error[0], sqrt(7.0 / 3), 1e-12);
    assert_within(result.order[1].term[0], 2 - 8 * r * u / determinant, 1e-12);
    assert_within(result.covariance[3], 7.0 / 3 - 32 * r * r / 3 / determinant, 1e-12);
    assert_within(result.order[1].chi2, 6 * u * u / determinant, 1e-12);
    assert_int_equal(result.order[1].dof, 2);
    extrapolation_free(&result);
}

static void guard_follows_the_combined_fit_only_with_enough_samples(void **state)
{
    (void)state;
    FitPair p;
    Extrapolation result;
    set_pair(&p, 0.8, 0.5, 5000);
    extrapolate(&result, &p.problem);
    assert_within(result.order[1].weight, 1, 0.02);
    extrapolation_free(&result);

    set_pair(&p, 0.8, 0.5, 20);
    extrapolate(&result, &p.problem);
    assert_within(result.order[1].term[0], 2, 1e-12);
    assert_within(result.covariance[3], 7.0 / 3, 1e-12);
    assert_within(result.covariance[1], 0.8 * (16 - 1 + 4) / 9, 1e-12);
    extrapolation_free(&result);
}

/* Order 0 has four times the rows. Fitted alone it uses them; beside order 1 it counts as having
 * as few, which quarters its chi2. */
static void common_normalisation_uses_the_fewest_rows(void **state)
{
    (void)state;
    FitPair p;
    Extrapolation result;
    set_pair(&p, 0, 0.5, 1000);
    for (size_t t = 0; t < 3; t++) {
        p.mean[t][0].rows = 400;
        p.process[t][0] = 400;
    }
    extrapolate(&result, &p.problem);
    assert_within(result.order[0].chi2, 1.0 / 6, 1e-12);
    assert_within(result.order[1].chi2, 1.0 / 24, 1e-12);
    extrapolation_free(&result);
}

static void delta_rises_until_chi2_is_acceptable(void **state)
{
    (void)state;
    FitPair p;
    Extrapolation result;
    set_pair(&p, 1.2, 0.5, 1000);
    p.process[1][1] = p.process[1][2] = 120;
    extrapolate(&result, &p.problem);
    /* Repaired to a correlation of 1, the difference of the orders has eigenvalue 2 delta. */
    assert_within(result.order[1].delta, 0.1, 0);
    assert_within(result.order[1].chi2, (1 / 2.0 + 1 / 0.2) / 12, 1e-6);
    extrapolation_free(&result);
}

static void pulls_over_200_data_sets_have_unit_width(void **state)
{
    (void)state;
    const Model model = {.orders = 4,
                         .rows = 1500,
                         .tauint = 2,
                         .growth = 0.5,
                         .correlation = 0.95,
                         .cold = 30,
                         .cold_time = 5};
    Coverage coverage[3];
    synthetic_coverage(coverage, &model, COVARIANCE_PAPER, 200, 1);
    const Coverage *guarded = &coverage[FIT_GUARDED];
    print_message("pulls: mean %.3f, width %.3f; width for an alternating sum %.3f\n",
                  guarded->mean, guarded->width, guarded->sum_width);
    assert_within(guarded->mean, 0, 4 / sqrt(200));
    assert_within(guarded->width, 0.975, 0.275);
    assert_within(guarded->sum_width, 0.975, 0.275);
}

/* By their own errors, runs of one and of five tau_int take far too much weight. */
static void a_run_that_has_just_begun_leaves_the_pulls_at_unit_width(void **state)
{
    (void)state;
    for (size_t rows = 10; rows <= 50; rows += 40) {
        const Model model = {
            .orders = 1, .rows = 1000, .tauint = 3, .langevin = true, .first_rows = rows};
        Coverage coverage[3];
        synthetic_coverage(coverage, &model, COVARIANCE_PAPER, 400, 1);
        print_message("%zu rows: width %.3f\n", rows, coverage[FIT_GUARDED].width);
        assert_within(coverage[FIT_GUARDED].width, 1, 4 / sqrt(2 * 400));
    }
}

/* A run that has met no spike has both a low mean and a small error. */
static void weights_do_not_follow_skewed_values(void **state)
{
    (void)state;
    enum { TAUS = 3, SETS = 400 };
    const double tau[TAUS] = {0.1, 0.1, 0.1};
    const Model model = {.orders = 1, .rows = 400, .tauint = 1, .skew = 1.5};
    gsl_rng *rng = generator_new(1);
    double shift[2] = {0}; /* of the weighted mean from the plain one, which has no bias */
    for (int set = 0; set < SETS; set++) {
        Average average[TAUS];
        for (size_t t = 0; t < TAUS; t++)
            average[t] = synthetic_average(&model, tau[t], 1, COVARIANCE_NONE, rng);
        for (size_t settled = 0; settled < 2; settled++) {
            if (settled)
                weights_settle(average, tau, TAUS, false);
            double sum = 0, weights = 0, plain = 0;
            for (size_t t = 0; t < TAUS; t++) {
                const Mean *mean = average[t].mean;
                const double weight = pow(settled ? mean->weighing : mean->error, -2);
                sum += weight * mean->value;
                weights += weight;
                plain += mean->value / TAUS;
            }
            shift[settled] += (sum / weights - plain) * sqrt(weights) / SETS;
        }
        for (size_t t = 0; t < TAUS; t++)
            average_free(&average[t]);
    }
    gsl_rng_free(rng);
    print_message("bias in errors: %.2f by own errors, %.2f settled\n", shift[0], shift[1]);
    assert_true(shift[0] < -0.4);
    assert_within(shift[1], 0, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(combined_fit_is_the_regression_on_the_residuals),
        cmocka_unit_test(guard_follows_the_combined_fit_only_with_enough_samples),
        cmocka_unit_test(common_normalisation_uses_the_fewest_rows),
        cmocka_unit_test(delta_rises_until_chi2_is_acceptable),
        cmocka_unit_test(pulls_over_200_data_sets_have_unit_width),
        cmocka_unit_test(a_run_that_has_just_begun_leaves_the_pulls_at_unit_width),
        cmocka_unit_test(weights_do_not_follow_skewed_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

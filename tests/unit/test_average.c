/* Means and their errors, against processes whose autocorrelation is known. */
#include <stdlib.h>

#include "fit/eigen.h"
#include "fit/generator.h"
#include "history/autocorr.h"
#include "unit/synthetic.h"
#include "unit/within.h"

static void window_sum_is_the_double_sum(void **state)
{
    (void)state;
    size_t start[] = {0, 7, 8, 20};
    const Timeline time = {3, start, 0};
    double a[20], b[20];
    for (int k = 0; k < 20; k++) {
        a[k] = sin(k * k);
        b[k] = cos(3 * k);
    }
    double *running = running_sums(&time, b);
    for (size_t window = 0; window < 15; window++) {
        double sum = 0;
        for (size_t c = 0; c < 3; c++)
            for (size_t k = start[c]; k < start[c + 1]; k++)
                for (size_t l = start[c]; l < start[c + 1]; l++)
                    sum += k <= l + window && l <= k + window ? a[k] * b[l] : 0;
        assert_within(window_sum(&time, a, running, window), sum, 1e-12);
    }
    free(running);
}

/* The mean of error / truth and of tau_int / truth for one order of a model. Neighbouring rows of
 * an AR(1) process are correlated by r, and its error is sqrt((1 + 2 f r / (1 - r)) / N) when a
 * part f of the rows is present. */
static void check_errors(const Model *model, int sets, gsl_rng *rng)
{
    const double stride = model->stride > 0 ? (double)model->stride : 1;
    const double r = pow((2 * model->tauint - 1) / (2 * model->tauint + 1), stride);
    const double tail = model->tail_weight;
    const double lags = (1 - tail) * r / (1 - r) + (tail > 0 ? tail * (model->tail_time - 0.5) : 0);
    double error = 0, tauint = 0;
    for (int set = 0; set < sets; set++) {
        Average average = synthetic_average(model, 0, 1, COVARIANCE_NONE, rng);
        const Mean *mean = average.mean;
        error += 50 * mean->error / sqrt((1 + 2 * (1 - model->missing) * lags) / mean->rows) / sets;
        tauint += mean->tauint / (stride * (0.5 + lags)) / sets;
        average_free(&average);
    }
    print_message("tau_int %g, stride %g, missing %g: error/truth %.3f, tau_int/truth %.3f\n",
                  model->tauint, stride, model->missing, error, tauint);
    assert_within(error, 1, 0.15);
    assert_within(tauint, 1, 0.3);
}

static void errors_are_right_for_times_from_1_to_200(void **state)
{
    (void)state;
    const double times[] = {1, 5, 30, 200};
    gsl_rng *rng = generator_new(1);
    for (size_t i = 0; i < 4; i++) {
        const size_t steps = 2000 + 200 * (size_t)times[i];
        const Model all = {.orders = 1, .rows = steps, .tauint = times[i]};
        Model gaps = all, strided = all;
        gaps.missing = 0.25;
        strided.stride = 5;
        strided.rows = steps / 5;
        check_errors(&all, 20, rng);
        check_errors(&gaps, 20, rng);
        check_errors(&strided, 20, rng);
    }
    gsl_rng_free(rng);
}

/* The window of Madras and Sokal alone closes at 3 steps here, and gives 0.4 of the error. */
static void weak_slow_tail_is_found(void **state)
{
    (void)state;
    gsl_rng *rng = generator_new(2);
    check_errors(
        &(Model){.orders = 1, .rows = 40000, .tauint = 0.5, .tail_weight = 0.03, .tail_time = 100},
        20, rng);
    gsl_rng_free(rng);
}

/* The slow mode has 60 % of the squared error, and stands out by two standard deviations. */
static void known_slow_time_gives_honest_errors(void **state)
{
    (void)state;
    Model model = {.orders = 1, .rows = 1800, .tauint = 1, .tail_weight = 0.024, .tail_time = 60};
    assert_true(synthetic_honesty(&model, 150, 1).pull > 1.2);
    model.slowest = model.tail_time;
    assert_within(synthetic_honesty(&model, 150, 1).pull, 1.025, 0.125);
    model.tail_weight = 0;
    assert_within(synthetic_honesty(&model, 150, 1).pull, 1.025, 0.125);
}

/* Only the slow mode is common to the orders, and it has 3/4 of their squared errors. */
static void tail_enters_the_covariance(void **state)
{
    (void)state;
    enum { SETS = 100 };
    const Model model = {.orders = 2,
                         .rows = 2400,
                         .tauint = 1,
                         .correlation = 1,
                         .apart = true,
                         .tail_weight = 1 / 21.0,
                         .tail_time = 60,
                         .slowest = 60};
    const double truth = 4 * model.tail_weight * 2 * model.tail_time / 2400 / (50 * 50);
    gsl_rng *rng = generator_new(6);
    for (int kind = COVARIANCE_PAPER; kind <= COVARIANCE_PSD; kind++) {
        double sum = 0;
        for (int set = 0; set < SETS; set++) {
            Average average = synthetic_average(&model, 0, 1, kind, rng);
            sum += average.covariance[1] / truth / SETS;
            average_free(&average);
        }
        print_message("covariance/truth %.2f\n", sum);
        assert_within(sum, 1, 0.3);
    }
    gsl_rng_free(rng);
}

static void short_walkers_are_short_but_agree(void **state)
{
    (void)state;
    gsl_rng *rng = generator_new(7);
    for (int set = 0; set < 20; set++) {
        const Model model = {.orders = 1, .rows = 200, .tauint = 50, .slowest = 110 * (set % 2)};
        Average average = synthetic_average(&model, 0, 32, COVARIANCE_NONE, rng);
        assert_int_equal(average.mean->doubts & (FLAG_SHORT | FLAG_REPLICAS), FLAG_SHORT);
        average_free(&average);
    }
    gsl_rng_free(rng);
}

static void cold_start_is_cut_and_equilibrium_is_not(void **state)
{
    (void)state;
    enum { SETS = 100 };
    const Model warm = {.orders = 2, .rows = 3000, .tauint = 3};
    Model cold = warm;
    cold.cold = 50;
    cold.cold_time = 50;
    gsl_rng *rng = generator_new(3);
    double pull = 0, alarms = 0;
    for (int set = 0; set < SETS; set++) {
        Average average = synthetic_average(&cold, 0, 1, COVARIANCE_NONE, rng);
        pull += (average.mean[1].value - synthetic_truth(1, 0)) / average.mean[1].error / SETS;
        assert_true(average.mean[0].cut > 150 && average.mean[1].cut >= average.mean[0].cut);
        average_free(&average);
        average = synthetic_average(&warm, 0, 1, COVARIANCE_NONE, rng);
        alarms += average.mean[0].cut > 0 || average.mean[0].doubts != 0;
        average_free(&average);
    }
    gsl_rng_free(rng);
    assert_within(pull, 0, 4 / sqrt(SETS));
    assert_true(alarms <= 5);
}

/* What is left of it after any cut is some four errors. */
static void a_transient_of_a_third_of_the_run_is_flagged(void **state)
{
    (void)state;
    const Model model = {.orders = 1, .rows = 3000, .tauint = 5, .cold = 3, .cold_time = 1000};
    gsl_rng *rng = generator_new(8);
    for (int set = 0; set < 200; set++) {
        Average average = synthetic_average(&model, 0, 1, COVARIANCE_NONE, rng);
        assert_true(average.mean->doubts & FLAG_DRIFT);
        average_free(&average);
    }
    gsl_rng_free(rng);
}

/* One that is ten times shorter is over after its cut. */
static void a_transient_that_ends_is_not_flagged(void **state)
{
    (void)state;
    const Model model = {.orders = 1, .rows = 3000, .tauint = 5, .cold = 3, .cold_time = 100};
    gsl_rng *rng = generator_new(8);
    int alarms = 0;
    for (int set = 0; set < 200; set++) {
        Average average = synthetic_average(&model, 0, 1, COVARIANCE_NONE, rng);
        alarms += average.mean->doubts != 0;
        average_free(&average);
    }
    gsl_rng_free(rng);
    print_message("%d alarms in 200\n", alarms);
    assert_true(alarms <= 20);
}

/* Order n should lose (1 + n/2) 100 steps, and half of the rows are 380. */
static void a_least_cut_that_meets_its_limit_asks_for_a_longer_run(void **state)
{
    (void)state;
    const Model model = {
        .orders = 7, .rows = 760, .tauint = 1, .cold = 50, .cold_time = 2, .slowest = 100};
    gsl_rng *rng = generator_new(9);
    Average average = synthetic_average(&model, 0, 1, COVARIANCE_NONE, rng);
    assert_within(average.mean[5].needed, 0, 0);
    assert_within(average.mean[5].cut, 350, 0);
    assert_within(average.mean[6].needed, 600, 0);
    assert_within(average.mean[6].cut, 190, 0);
    average_free(&average);
    gsl_rng_free(rng);
}

/* Order 1 has only the last 40 % of the rows, so the means share sqrt(0.4) of the correlation. */
static void correlation_of_means_allows_for_unequal_rows(void **state)
{
    (void)state;
    const Model model = {.orders = 2, .rows = 50000, .tauint = 2, .correlation = 0.9, .late = 0.6};
    gsl_rng *rng = generator_new(4);
    for (int kind = COVARIANCE_PAPER; kind <= COVARIANCE_PSD; kind++) {
        Average average = synthetic_average(&model, 0, 1, kind, rng);
        const double *c = average.covariance, *process = average.process;
        assert_within(c[1] / sqrt(c[0] * c[3]), 0.9 * sqrt(0.4), 0.05);
        if (kind == COVARIANCE_PAPER)
            assert_within(process[1] / sqrt(process[0] * process[3]), 0.9, 0.04);
        average_free(&average);
    }
    gsl_rng_free(rng);
}

static void only_the_psd_covariance_survives_more_orders_than_samples(void **state)
{
    (void)state;
    enum { N = 30 };
    const Model model = {
        .orders = N, .rows = 400, .tauint = 10, .correlation = 0.9, .late = 0.3, .missing = 0.2};
    gsl_rng *rng = generator_new(5);
    for (int kind = COVARIANCE_PAPER; kind <= COVARIANCE_PSD; kind++) {
        Average average = synthetic_average(&model, 0, 2, kind, rng);
        double sigma[N], correlation[N * N], lambda[N];
        correlation_of(N, average.covariance, sigma, correlation);
        assert_true(eigen_decompose(N, correlation, lambda));
        assert_true(kind == COVARIANCE_PSD ? lambda[0] > -1e-12 : lambda[0] < -0.01);
        assert_true(average.mean[N - 1].doubts & FLAG_SHORT);
        average_free(&average);
    }
    gsl_rng_free(rng);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(window_sum_is_the_double_sum),
        cmocka_unit_test(errors_are_right_for_times_from_1_to_200),
        cmocka_unit_test(weak_slow_tail_is_found),
        cmocka_unit_test(known_slow_time_gives_honest_errors),
        cmocka_unit_test(tail_enters_the_covariance),
        cmocka_unit_test(short_walkers_are_short_but_agree),
        cmocka_unit_test(cold_start_is_cut_and_equilibrium_is_not),
        cmocka_unit_test(a_transient_of_a_third_of_the_run_is_flagged),
        cmocka_unit_test(a_transient_that_ends_is_not_flagged),
        cmocka_unit_test(a_least_cut_that_meets_its_limit_asks_for_a_longer_run),
        cmocka_unit_test(correlation_of_means_allows_for_unequal_rows),
        cmocka_unit_test(only_the_psd_covariance_survives_more_orders_than_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

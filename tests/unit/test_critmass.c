/* The bootstrap errors of the critical mass, on synthetic histories with a known answer: over many
 * trials the pulls (value - truth) / error must have mean 0 and width 1. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "cli/alloc.h"
#include "critmass/determine.h"
#include "fit/generator.h"

enum { THETAS = 3, TERMS = 3, WIDTH = THETAS * TERMS, STEPS = 2, MODES = 4, TRIALS = 300 };

static const double truth[TERMS] = {0, -2.6, -4.3};

typedef struct {
    size_t replicas, rows;
    double memory; /* of the slow modes, in rows */
    double white;  /* uncorrelated noise that all thetas share, relative to the slow modes */
    bool loud;     /* so noisy that the square of the error of order 1 dominates order 2 */
} Scenario;

static void multiply(const double complex *a, const double complex *b, double complex *product)
{
    for (size_t n = 0; n < TERMS; n++) {
        product[n] = 0;
        for (size_t k = 0; k <= n; k++)
            product[n] += a[k] * b[n - k];
    }
}

/* The propagator at tau = 0 with m1 tuned and m2 = 0, from 1 / (a + b x + c x^2) written out. */
static void exact_propagator(double p, double complex *s)
{
    const double complex a = 1 - cos(p) + I * sin(p), b = -3 * p * p + I * 0.4 * p;
    const double complex c = -truth[2] - 8 * p * p + I * 1.1 * p;
    s[0] = 1 / a;
    s[1] = -b / (a * a);
    s[2] = b * b / (a * a * a) - c / (a * a);
}

/* The noise is -S^2 times a change of the inverse, so the mean is exactly linear in tau. That
 * change is nearly the same for all thetas, and thirty times larger in the vector part. */
static void fill_row(double tau, double p, double noise, double mode[TERMS][MODES],
                     double complex *row)
{
    double complex s[TERMS], square[TERMS], change[TERMS] = {0};
    exact_propagator(p, s);
    for (size_t n = 1; n < TERMS; n++)
        change[n] = (double)n * (tau + noise * (mode[n][0] + mode[1][1] + 10 * p * p * mode[n][2] +
                                                30 * I * mode[n][3]));
    multiply(s, s, square);
    multiply(square, change, row);
    for (size_t n = 0; n < TERMS; n++)
        row[n] = s[n] - row[n];
}

static void fill_replica(const Propagators *data, Scenario scenario, double tau, gsl_rng *rng,
                         Replica *replica)
{
    double slow[TERMS][MODES] = {{0}}, mode[TERMS][MODES] = {{0}};
    for (size_t i = 0; i < scenario.rows; i++) {
        const double rho = i > 0 ? exp(-1 / scenario.memory) : 0;
        for (size_t n = 1; n < TERMS; n++) {
            for (size_t m = 0; m < MODES; m++)
                mode[n][m] = slow[n][m] =
                    rho * slow[n][m] + sqrt(1 - rho * rho) * gsl_ran_gaussian_ziggurat(rng, 1);
            mode[n][0] += scenario.white * gsl_ran_gaussian_ziggurat(rng, 1);
        }
        replica->step[i] = 10 * (int64_t)(i + 1);
        for (size_t j = 0; j < THETAS; j++)
            fill_row(tau, sqrt(propagators_ap2(data, j)), scenario.loud ? 0.1 : 1e-4, mode,
                     replica->value + i * WIDTH + j * TERMS);
    }
}

static Propagators *make_data(Scenario scenario)
{
    Propagators *data = xcalloc(1, sizeof *data);
    data->box.extent[3] = 8;
    data->mass = (RealList){2, {0, truth[1]}};
    data->theta = (RealList){THETAS, {0.8, 1.2, 1.6}};
    data->terms = TERMS;
    data->steps = STEPS;
    data->step = xcalloc(STEPS, sizeof *data->step);
    for (size_t e = 0; e < STEPS; e++) {
        data->step[e] = (TimeStep){0.03 * (double)(e + 1), scenario.replicas,
                                   xcalloc(scenario.replicas, sizeof(Replica))};
        for (size_t c = 0; c < scenario.replicas; c++)
            data->step[e].replica[c] =
                (Replica){"synthetic", scenario.rows, xcalloc(scenario.rows, sizeof(int64_t)),
                          xcalloc(scenario.rows * WIDTH, sizeof(double complex))};
    }
    return data;
}

/* The width of 300 pulls scatters by 4 %, and their mean by 0.06. The limits are 4 sigma. */
static void check_pulls(Scenario scenario)
{
    Propagators *data = make_data(scenario);
    CritmassPlan plan =
        plan_new(data, (CritmassMethod){.degree = 1, .tau = {1, {1}}, .samples = 100});
    gsl_rng *rng = generator_new(1);
    static double pull[3][TRIALS];
    for (size_t trial = 0; trial < TRIALS; trial++) {
        for (size_t e = 0; e < STEPS; e++)
            for (size_t c = 0; c < scenario.replicas; c++)
                fill_replica(data, scenario, data->step[e].tau, rng, &data->step[e].replica[c]);
        plan.method.seed = trial + 2;
        Determination d = determine(&plan, (Subset){0, 1}, false);
        const size_t at = 2 * (THETAS + 1) + THETAS;
        pull[0][trial] = (d.value.mass[1] - truth[1]) / d.error.mass[1];
        pull[1][trial] = (d.value.mass[2] - truth[2]) / d.error.mass[2];
        pull[2][trial] = (d.value.gamma[at] + truth[2] + 8 * 0.04) / d.error.gamma[at];
        determination_free(&d);
    }
    for (size_t k = 0; k < 3; k++) {
        const double mean = gsl_stats_mean(pull[k], 1, TRIALS);
        const double width = gsl_stats_sd(pull[k], 1, TRIALS);
        print_message("pulls of %s: mean %.2f, width %.2f\n",
                      (const char *[]){"m_c^(1)", "m_c^(2)", "gamma^(2)(p)"}[k], mean, width);
        assert_true(fabs(mean) < 4 / sqrt(TRIALS));
        assert_true(width - 1 < 4 / sqrt(2 * TRIALS));
        assert_true(scenario.loud || 1 - width < 4 / sqrt(2 * TRIALS));
    }
    gsl_rng_free(rng);
    plan_free(&plan);
    propagators_free(data);
    free(data);
}

static void independent_rows(void **state)
{
    (void)state;
    check_pulls((Scenario){.replicas = 1, .rows = 200, .memory = 0.1});
}

static void fifty_autocorrelation_times(void **state)
{
    (void)state;
    check_pulls((Scenario){.replicas = 1, .rows = 400, .memory = 8});
}

static void replicas_with_a_slow_mode_under_white_noise(void **state)
{
    (void)state;
    check_pulls((Scenario){.replicas = 3, .rows = 400, .memory = 6, .white = 2});
}

/* A bootstrap overstates the scatter of a squared error, so the errors are only an upper bound. */
static void noise_beyond_the_linear_regime(void **state)
{
    (void)state;
    check_pulls((Scenario){.replicas = 1, .rows = 200, .memory = 0.1, .loud = true});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(independent_rows),
        cmocka_unit_test(fifty_autocorrelation_times),
        cmocka_unit_test(replicas_with_a_slow_mode_under_white_noise),
        cmocka_unit_test(noise_beyond_the_linear_regime),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

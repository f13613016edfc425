/* The search for frozen and replayed rows: it must leave honest chains alone. */
#include <gsl/gsl_randist.h>

#include "cli/alloc.h"
#include "fit/generator.h"
#include "history/frozen.h"
#include "history/replay.h"
#include "unit/synthetic.h"
#include "unit/within.h"

/* The rows that the searches leave of an ensemble with one column, which is then freed. */
static size_t rows_left(Ensemble *ensemble)
{
    char *name[] = {"p0"};
    for (size_t c = 0; c < ensemble->chains; c++)
        ensemble->chain[c].name = xprintf("chain %zu", c);
    drop_frozen(ensemble, name);
    drop_replays(ensemble, 1);
    ensemble_compact(ensemble);
    size_t rows = 0;
    for (size_t c = 0; c < ensemble->chains; c++)
        rows += ensemble->chain[c].rows;
    ensemble_free(ensemble);
    return rows;
}

/* A time below 1/2 makes a zigzag, and the cold start is far above the noise for half the rows. */
static void independent_chains_lose_no_row(void **state)
{
    (void)state;
    enum { CHAINS = 40, ROWS = 2000 };
    const double times[] = {0.02, 0.1, 0.5, 5, 300}, resolutions[] = {1e-12, 1e-3, 2e-2};
    gsl_rng *rng = generator_new(1);
    for (size_t t = 0; t < 5; t++)
        for (size_t r = 0; r < 3; r++) {
            const Model model = {.orders = 1,
                                 .rows = ROWS,
                                 .tauint = times[t],
                                 .cold = r == 0 ? 1e4 : 0,
                                 .cold_time = 200};
            Ensemble ensemble = synthetic_ensemble(&model, 0, CHAINS, rng);
            for (size_t c = 0; c < CHAINS; c++)
                for (double *x = *ensemble.chain[c].value, *end = x + ROWS; x < end; x++)
                    *x = round(*x / resolutions[r]);
            assert_int_equal(rows_left(&ensemble), CHAINS * ROWS);
        }
    gsl_rng_free(rng);
}

/* The second chain follows the first to 3 % of its spread, until it gets a noise of its own. */
static void noisy_copy_is_dropped_up_to_its_fork(void **state)
{
    (void)state;
    enum { ROWS = 3000, FORK = 2000 };
    gsl_rng *rng = generator_new(2);
    for (int set = 0; set < 20; set++) {
        Ensemble ensemble =
            synthetic_ensemble(&(Model){.orders = 1, .rows = ROWS, .tauint = 3}, 0, 2, rng);
        for (size_t i = 0; i < FORK; i++)
            ensemble.chain[1].value[0][i] =
                ensemble.chain[0].value[0][i] + gsl_ran_gaussian(rng, 0.03 / 50);
        assert_within((double)rows_left(&ensemble), 2 * ROWS - FORK, 40);
    }
    gsl_rng_free(rng);
}

int main(void)
{
    cli_set_quiet(true);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(independent_chains_lose_no_row),
        cmocka_unit_test(noisy_copy_is_dropped_up_to_its_fork),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The loop that threads share. */
#include <omp.h>
#include <stdatomic.h>
#include <time.h>

#include "machine/sweep.h"
#include "unit/within.h"

enum { MOST = 1000 };

static void every_item_is_taken_once(void **state)
{
    (void)state;
    static const size_t counts[] = {0, 1, 2, 3, 7, 64, MOST};
    for (int threads = 1; threads <= 5; threads++) {
        omp_set_num_threads(threads);
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
            atomic_int taken[MOST + 1] = {0};
            SWEEP (item, counts[c])
                taken[item]++;
            for (size_t item = 0; item <= MOST; item++)
                assert_int_equal(taken[item], item < counts[c]);
        }
    }
}

static void take_row(atomic_int *taken, size_t count)
{
    SWEEP (item, count)
        taken[item]++;
}

static void a_sweep_may_hold_another(void **state)
{
    (void)state;
    enum { ROWS = 9, COLUMNS = 50 };
    omp_set_num_threads(3);
    atomic_int taken[ROWS][COLUMNS] = {0};
    SWEEP (row, ROWS)
        take_row(taken[row], COLUMNS);
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < COLUMNS; column++)
            assert_int_equal(taken[row][column], 1);
    }
}

/* Whoever has the first item waits, for a minute at most, until the last of that run is done. */
static void a_stalled_thread_is_relieved(void **state)
{
    (void)state;
    if (omp_get_thread_limit() < 2 || omp_get_dynamic())
        skip();
    omp_set_num_threads(2);
    atomic_bool done = false;
    bool relieved = false;
    SWEEP (item, MOST) {
        if (item == MOST / 2 - 1)
            done = true;
        if (item > 0)
            continue;
        for (int wait = 0; wait < 60000 && !done; wait++)
            nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        relieved = done;
    }
    assert_true(relieved);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_item_is_taken_once),
        cmocka_unit_test(a_sweep_may_hold_another),
        cmocka_unit_test(a_stalled_thread_is_relieved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

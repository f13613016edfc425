/* A loop that the threads share.
 *
 * Each thread owns the same run of the items as under OpenMP's static schedule, so it finds them in
 * its own cache and memory. One that has finished takes items from the far end of another's run.
 * Cores are seldom equally fast, in a laptop or on a shared host, and would else wait for the
 * slowest. No result may depend on which thread takes an item. */
#ifndef NSPT_MACHINE_SWEEP_H
#define NSPT_MACHINE_SWEEP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count;
    bool shared, due;
} Sweep;

/* Runs the next statement once for each item < count <= UINT32_MAX, and waits for all. A sweep
 * within a parallel region is left to the thread that began it. */
/* clang-format off */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define SWEEP(item, items)                                                 \
    for (Sweep sweep = sweep_begin(items); sweep.due; sweep.due = false)   \
        _Pragma("omp parallel if (sweep.shared)")                          \
        for (size_t item = 0, sweep_end = sweep.shared ? 0 : sweep.count;  \
             item < sweep_end || (sweep.shared && sweep_claim(&item, &sweep_end)); item++)
/* NOLINTEND(bugprone-macro-parentheses) */
/* clang-format on */

/* Deals the items out. */
Sweep sweep_begin(size_t count);

/* Gives the calling thread the items [first, end), or returns false if all are taken. */
bool sweep_claim(size_t *first, size_t *end);

#endif

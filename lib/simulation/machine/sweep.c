#include "machine/sweep.h"

#include <assert.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "series/lanes.h"

/* The items that a thread owns and nobody has taken: the first in the low half of the word and the
 * end in the high half, so that one exchange moves either. */
typedef struct {
    _Alignas(2 * CACHE_LINE) _Atomic uint64_t left;
} Run;

static Run *runs;
static int owners;

Sweep sweep_begin(size_t count)
{
    const Sweep sweep = {.count = count,
                         .shared = count > 1 && omp_get_max_threads() > 1 && omp_get_level() == 0,
                         .due = true};
    if (!sweep.shared)
        return sweep;
    assert(count <= UINT32_MAX);
    if (owners != omp_get_max_threads()) {
        owners = omp_get_max_threads();
        free(runs);
        runs = xaligned(_Alignof(Run), owners, sizeof *runs);
    }
    uint64_t first = 0;
    for (int owner = 0; owner < owners; owner++) {
        const uint64_t end = first + (count + owners - 1 - owner) / owners;
        atomic_store_explicit(&runs[owner].left, end << 32 | first, memory_order_relaxed);
        first = end;
    }
    return sweep;
}

/* A quarter of what is left: few claims, and small ones when it matters who finishes last. */
static bool claim_from(Run *run, bool own, size_t *first, size_t *end)
{
    uint64_t left = atomic_load_explicit(&run->left, memory_order_relaxed), count = 0;
    do {
        *first = left & UINT32_MAX;
        *end = left >> 32;
        count = (*end - *first + 3) / 4;
        if (count == 0)
            return false;
    } while (!atomic_compare_exchange_weak(&run->left, &left,
                                           own ? left + count : left - (count << 32)));
    if (own)
        *end = *first + count;
    else
        *first = *end - count;
    return true;
}

bool sweep_claim(size_t *first, size_t *end)
{
    const int self = omp_get_thread_num();
    for (int i = 0; i < owners; i++) {
        if (claim_from(&runs[(self + owners - i) % owners], i == 0, first, end))
            return true;
    }
    return false;
}

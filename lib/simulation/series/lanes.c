#include "series/lanes.h"

#include <stdlib.h>
#include <sys/mman.h>

#include "cli/alloc.h"

enum { HUGE_PAGE = 1 << 21 };

void lanes_combine(Vec *out, const Vec *base, const double weight[3], const Vec *const term[3],
                   size_t n)
{
    const Vec *a = term[0], *b = term[1], *c = term[2];
    const double wa = weight[0], wb = weight[1], wc = weight[2];
    if (base) {
        for (size_t i = 0; i < n; i++)
            out[i] = base[i] + wa * a[i] + wb * b[i] + wc * c[i];
    } else {
        for (size_t i = 0; i < n; i++)
            out[i] = wa * a[i] + wb * b[i] + wc * c[i];
    }
}

void lanes_add(Vec *out, double weight, const Vec *term, size_t n)
{
    for (size_t i = 0; i < n; i++)
        out[i] += weight * term[i];
}

Vec *lanes_alloc(size_t n)
{
    if (n < HUGE_PAGE / sizeof(Vec))
        return xaligned(CACHE_LINE, n, sizeof(Vec));
    Vec *memory = xaligned(HUGE_PAGE, n, sizeof(Vec));
#ifdef MADV_HUGEPAGE
    /* A sweep reads hundreds of distant streams, more than the TLB holds in small pages. */
    (void)madvise(memory, n * sizeof(Vec), MADV_HUGEPAGE);
#endif
    return memory;
}

Vec *scratch_take(Scratch *scratch, size_t n)
{
    if (n > scratch->capacity) {
        free(scratch->data);
        *scratch = (Scratch){lanes_alloc(n), n};
    }
    return scratch->data;
}

Vec *lanes_scratch(size_t n)
{
    static _Thread_local Scratch scratch;
    return scratch_take(&scratch, n);
}

Vec *arena_take(Arena *arena, size_t n)
{
    Vec *piece = arena->base ? arena->base + arena->used : NULL;
    /* Pieces that start in the same cache set would evict each other in a sweep. */
    enum { PAGE = 4096 / sizeof(Vec), STAGGER = 19 * (CACHE_LINE / sizeof(Vec)) };
    arena->used += (n + PAGE - 1) / PAGE * PAGE + STAGGER;
    if (arena->used > arena->most)
        arena->most = arena->used;
    return piece;
}

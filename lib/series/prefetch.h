/* A queue of memory that the calling thread will need soon.
 *
 * A sweep reads a matrix in one burst and then computes for a long while, so the processor's own
 * prefetchers, which run only on misses, leave memory and arithmetic taking turns. Instead the
 * sweep queues what its next block needs, and the kernels fetch a little of it with every product.
 */
#ifndef NSPT_SERIES_PREFETCH_H
#define NSPT_SERIES_PREFETCH_H

#include "series/lanes.h"

enum { PREFETCH_CHUNK = 9 * CACHE_LINE, PREFETCH_CHUNKS = 512 };

typedef struct {
    size_t taken, added;
    const char *chunk[PREFETCH_CHUNKS];
} PrefetchQueue;

extern _Thread_local PrefetchQueue prefetch_queue __attribute__((tls_model("initial-exec")));

/* Queues n vectors, or as many as there is room for. */
INLINE void prefetch_later(const Vec *data, size_t n)
{
    size_t added = prefetch_queue.added;
    const size_t full = prefetch_queue.taken + PREFETCH_CHUNKS;
    for (size_t done = 0; done < n * sizeof(Vec) && added < full; done += PREFETCH_CHUNK)
        prefetch_queue.chunk[added++ % PREFETCH_CHUNKS] = (const char *)data + done;
    prefetch_queue.added = added;
}

/* Forgets what is left, which is in use by now. */
INLINE void prefetch_clear(void)
{
    prefetch_queue.taken = prefetch_queue.added;
}

/* Starts fetching the oldest chunks. One to a matrix product is about what memory can deliver. */
INLINE void prefetch_some(int chunks)
{
    UNROLL
    for (int n = 0; n < chunks; n++) {
        if (prefetch_queue.taken == prefetch_queue.added)
            return;
        const uintptr_t chunk =
            (uintptr_t)prefetch_queue.chunk[prefetch_queue.taken++ % PREFETCH_CHUNKS];
        UNROLL
        for (int offset = 0; offset < PREFETCH_CHUNK; offset += CACHE_LINE)
            __builtin_prefetch((const void *)(chunk + offset), 0, 2);
    }
}

#endif

/* A queue of memory that the calling thread will need soon.
 *
 * A sweep reads a matrix in one burst and then computes for a long while, so the processor's own
 * prefetchers, which run only on misses, leave memory and arithmetic taking turns. Instead a sweep
 * works in rounds, such as one block each, and begins a round by queueing what the next one needs.
 * The kernels tick as they compute, and the queue is spread over as many ticks as the last round
 * had. None of this can change a result. */
#ifndef NSPT_SERIES_PREFETCH_H
#define NSPT_SERIES_PREFETCH_H

#include "series/lanes.h"

enum { PREFETCH_CHUNK = 9 * CACHE_LINE, PREFETCH_CHUNKS = 768 };

typedef struct {
    size_t taken, added;
    size_t ticks, period, credit;
    const char *chunk[PREFETCH_CHUNKS];
} PrefetchQueue;

/* The model suits a static library. With the default one, the linker rewrites the access in a way
 * that makes GCC's undefined-behaviour sanitizer see a null pointer. */
extern _Thread_local PrefetchQueue prefetch_queue __attribute__((tls_model("local-exec")));

/* Begins a round. What is left in the queue is in use by now. */
INLINE void prefetch_round(void)
{
    PrefetchQueue *queue = &prefetch_queue;
    queue->period = queue->ticks + 1 - queue->ticks / 8;
    queue->taken = queue->added = queue->ticks = queue->credit = 0;
}

/* Queues n vectors, or as many as there is room for. */
INLINE void prefetch_later(const Vec *data, size_t n)
{
    size_t added = prefetch_queue.added;
    for (size_t done = 0; done < n * sizeof(Vec) && added < PREFETCH_CHUNKS; done += PREFETCH_CHUNK)
        prefetch_queue.chunk[added++] = (const char *)data + done;
    prefetch_queue.added = added;
}

/* Call it for about the work of each matrix product. */
INLINE void prefetch_tick(void)
{
    PrefetchQueue *queue = &prefetch_queue;
    queue->ticks++;
    queue->credit += queue->added;
    for (; queue->credit >= queue->period && queue->taken < queue->added;
         queue->credit -= queue->period) {
        const uintptr_t chunk = (uintptr_t)queue->chunk[queue->taken++];
        UNROLL
        for (int offset = 0; offset < PREFETCH_CHUNK; offset += CACHE_LINE)
            __builtin_prefetch((const void *)(chunk + offset), 0, 3);
    }
}

#endif

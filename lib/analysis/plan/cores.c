#include "plan/cores.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

double tasks_duration(const Task *task, size_t count, size_t jobs)
{
    double *end = xcalloc(count, sizeof *end), now = 0;
    for (size_t i = 0; i < count; i++)
        end[i] = NAN;
    for (;;) {
        size_t running = 0;
        for (size_t i = 0; i < count; i++)
            running += end[i] > now;
        double next = INFINITY;
        for (size_t i = 0; i < count; i++) {
            if (isnan(end[i]) && running < jobs &&
                (!task[i].after || end[task[i].after - task] <= now)) {
                end[i] = now + task[i].cost;
                running += end[i] > now;
            }
            if (end[i] > now)
                next = fmin(next, end[i]);
        }
        if (isinf(next))
            break;
        now = next;
    }
    free(end);
    return now;
}

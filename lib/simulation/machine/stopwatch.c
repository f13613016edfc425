#include "machine/stopwatch.h"

#include <omp.h>
#include <stdbool.h>
#include <string.h>

#include "cli/progress.h"

static bool running;
static Part current;
static double since, spent[PARTS];

void stopwatch_start(void)
{
    memset(spent, 0, sizeof spent);
    running = true;
    current = PART_OTHER;
    since = clock_seconds();
}

void stopwatch_enter(Part part)
{
    if (!running || omp_get_thread_num() > 0)
        return;
    const double now = clock_seconds();
    spent[current] += now - since;
    since = now;
    current = part;
}

void stopwatch_read(double seconds[PARTS])
{
    stopwatch_enter(current);
    memcpy(seconds, spent, sizeof spent);
}

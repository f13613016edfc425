#include "plan/cost.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "files/output.h"
#include "plan/cores.h"
#include "theory/keys.h"

/* For one site, from the last table of this order that has the column. NaN if there is none. */
static double timed(const TableList *timing, int64_t order, const char *name)
{
    double seconds = NAN;
    for (const Table *table = timing->table; table < timing->table + timing->count; table++) {
        const double *column = table_optional(table, name), volume = header_volume(&table->header);
        int64_t own = 0;
        if (!header_integer(&table->header, "order", &own) || volume == 0 ||
            (column && column[0] < 0))
            table_fail(table, 0, "a timing needs a lattice, an order, and no negative time");
        if (column && own == order)
            seconds = column[0] / volume;
    }
    return seconds;
}

static double core_seconds(const PlannedRun *run, const TableList *timing)
{
    const double step = timed(timing, run->order, "seconds");
    if (isnan(step))
        cli_fail("%s: no step of this order was timed; add the output of nspt-evolve --timing",
                 header_origin(run->header));
    const double measuring = fmax(0, timed(timing, run->order, "measuring"));
    return header_volume(run->header) * run->steps * (step + run->tau * measuring);
}

/* The rest of the runs begin when all warm-ups have ended. */
static double wall_seconds(const PlannedRuns *runs, const double *seconds, size_t jobs)
{
    Task *warm_up = xcalloc(2 * runs->count, sizeof *warm_up), *rest = warm_up + runs->count;
    for (size_t i = 0; i < runs->count; i++) {
        const PlannedRun *run = &runs->run[i];
        const double part = fmin(1, run->warm_up / (run->steps * run->tau));
        warm_up[i].cost = part * seconds[i] / run->cores;
        rest[i].cost = (1 - part) * seconds[i] / run->cores;
        rest[i].after = run->before ? &rest[run->before - runs->run] : NULL;
    }
    const double wall =
        tasks_duration(warm_up, runs->count, jobs) + tasks_duration(rest, runs->count, jobs);
    free(warm_up);
    return wall;
}

/* If the largest chains run at once, each in its largest stage. */
static double most_memory(const PlannedRuns *runs, size_t jobs)
{
    double *bytes = xcalloc(runs->count, sizeof *bytes), total = 0;
    for (size_t i = 0; i < runs->count; i++) {
        const PlannedRun *first = &runs->run[i];
        while (first->before)
            first = first->before;
        bytes[first - runs->run] = fmax(bytes[first - runs->run], runs->run[i].memory);
    }
    gsl_sort(bytes, 1, runs->count);
    for (size_t i = 0; i < jobs && i < runs->count; i++)
        total += bytes[runs->count - 1 - i];
    free(bytes);
    return total;
}

static double hours(double seconds)
{
    char text[32];
    snprintf(text, sizeof text, "%.2g", seconds / 3600);
    return strtod(text, NULL);
}

/* Nothing if an earlier run has this lattice. */
static void print_lattice(FILE *stream, const PlannedRuns *runs, const double *seconds,
                          size_t first)
{
    const PlannedRun *run = &runs->run[first];
    double total = 0, steps = 0;
    for (size_t i = 0; i < runs->count; i++) {
        if (!same_lattice(run, &runs->run[i]))
            continue;
        if (i < first)
            return;
        total += seconds[i];
        steps += runs->run[i].steps;
    }
    const int *extent = run->extent;
    fprintf(stream, "L%d", extent[0]);
    if (extent[1] != extent[0] || extent[2] != extent[0] || extent[3] != extent[0])
        fprintf(stream, "x%dx%dx%d", extent[1], extent[2], extent[3]);
    fprintf(stream, " = %g (%.0f steps)\n", hours(total), steps);
}

void cost_print(const PlannedRuns *runs, const TableList *timing, size_t jobs, const char *path)
{
    const PlannedRun *first = runs->run;
    for (const Table *table = timing->table; table < timing->table + timing->count; table++)
        if (table_optional(table, "seconds"))
            keys_warn_of_difference(&table->header, first->header, KEY_THEORY);
    double *seconds = xcalloc(runs->count, sizeof *seconds), total = 0;
    for (size_t i = 0; i < runs->count; i++)
        total += seconds[i] = core_seconds(&runs->run[i], timing);
    if (jobs == 0)
        jobs = (size_t)fmin(fmax(1, first->free_cores / first->cores), INT32_MAX);
    const double wall = wall_seconds(runs, seconds, jobs), memory = most_memory(runs, jobs);
    const double cores = (double)jobs * first->cores, busy = wall > 0 ? total / wall / cores : 1;

    Output *output = output_open(path);
    FILE *stream = output_stream(output);
    char text[DURATION_SIZE];
    fprintf(stream, "Core-hours:\n");
    for (size_t i = 0; i < runs->count; i++)
        print_lattice(stream, runs, seconds, i);
    fprintf(stream, "total = %g\n\n", hours(total));
    fprintf(stream, "jobs = %zu (on %.0f cores in all, busy for %.0f %% of the time)\n", jobs,
            cores, 100 * busy);
    fprintf(stream, "wall time = %.0f seconds (%s)\n", wall, format_duration(text, wall));
    fprintf(stream, "total memory = %.0f bytes (%.3g GB)\n", memory, memory / 1e9);
    output_close(output);
    if (busy < 0.75)
        cli_warn(TAG("idle-cores"),
                 "the cores would be idle for %.0f %% of the time; cut the chains into more "
                 "replicas, as CORES does in a pipeline",
                 100 * (1 - busy));
    if (cores <= first->free_cores && memory > first->free_memory)
        cli_warn(TAG("memory"),
                 "the runs need %.3g GB side by side, and %.3g GB are free; take fewer jobs, with "
                 "more threads each",
                 memory / 1e9, first->free_memory / 1e9);
    free(seconds);
}

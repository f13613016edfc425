#include "plan/schedule.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "plan/cores.h"

static double four_digits(double x)
{
    char text[32];
    snprintf(text, sizeof text, "%.4g", x);
    return strtod(text, NULL);
}

static int by_falling_cost(const void *left, const void *right)
{
    const PlannedChain *a = left, *b = right;
    return a->cost != b->cost ? (a->cost < b->cost) - (a->cost > b->cost)
                              : (a->position > b->position) - (a->position < b->position);
}

/* With the time of lattice k cut into parts[k]. */
static Schedule cut_into(const Workload *load, const size_t *parts)
{
    Schedule schedule = {0};
    for (size_t k = 0; k < load->lattices; k++) {
        const StudiedLattice *lattice = &load->lattice[k];
        const size_t steps = lattice->steps->rows;
        const double *tau = table_column(lattice->steps, "tau");
        const double *share = table_optional(lattice->steps, "share");
        double total = share ? (double)steps * gsl_stats_mean(share, 1, steps) : 1;
        total = fabs(total - 1) < 1e-9 ? 1 : total; /* round-off must not rename a chain */
        for (size_t i = 0; i < steps; i++) {
            if (tau[i] <= 0 || (share && share[i] <= 0))
                table_fail(lattice->steps, i, "a time step and its share must be above zero");
            PlannedChain chain = {.lattice = k, .tau = tau[i], .time = lattice->time};
            if (share || parts[k] > 1)
                chain.time = four_digits(
                    chain.time * (share ? (double)steps * share[i] / total : 1) / (double)parts[k]);
            if (chain.time < lattice->least_time)
                chain.time = four_digits(lattice->least_time);
            chain.warm_up = tau[i] == gsl_stats_max(tau, 1, steps) ? lattice->warm_up : 0;
            chain.time += chain.warm_up;
            chain.cost = lattice->volume * chain.time / chain.tau;
            while (++chain.replica <= load->replicas * parts[k]) {
                chain.position = schedule.count;
                schedule.chain = xgrow(schedule.chain, schedule.count, sizeof chain);
                schedule.chain[schedule.count++] = chain;
                schedule.cost += chain.cost;
            }
        }
    }
    if (load->cores > 0 && schedule.chain)
        qsort(schedule.chain, schedule.count, sizeof *schedule.chain, by_falling_cost);
    return schedule;
}

static bool keeps_busy(const Schedule *schedule, size_t cores)
{
    Task *task = xcalloc(schedule->count, sizeof *task);
    for (size_t c = 0; c < schedule->count; c++)
        task[c].cost = schedule->chain[c].cost;
    const double duration = tasks_duration(task, schedule->count, cores);
    free(task);
    return 0.9 * (double)cores * duration <= schedule->cost;
}

Schedule schedule_new(const Workload *load)
{
    size_t *parts = xcalloc(load->lattices, sizeof *parts);
    for (size_t k = 0; k < load->lattices; k++)
        parts[k] = 1;
    Schedule schedule = cut_into(load, parts);
    while (schedule.chain && !keeps_busy(&schedule, load->cores) &&
           parts[schedule.chain->lattice]++ < 2 * load->cores) {
        free(schedule.chain);
        schedule = cut_into(load, parts);
    }
    free(parts);
    return schedule;
}

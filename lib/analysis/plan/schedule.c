#include "plan/schedule.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "plan/cores.h"

typedef struct {
    size_t position, lattice, replica;
    double tau, time, warm_up, cost;
} PlannedChain;

typedef struct {
    size_t count;
    PlannedChain *chain;
    double cost;
} Schedule;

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
static Schedule schedule_new(const Study *study, const size_t *parts)
{
    Schedule schedule = {0};
    for (size_t k = 0; k < study->lattices; k++) {
        const StudiedLattice *lattice = &study->lattice[k];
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
            while (++chain.replica <= study->replicas * parts[k]) {
                chain.position = schedule.count;
                schedule.chain = xgrow(schedule.chain, schedule.count, sizeof chain);
                schedule.chain[schedule.count++] = chain;
                schedule.cost += chain.cost;
            }
        }
    }
    if (study->cores > 0 && schedule.chain)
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

void schedule_write(const Study *study, const Destination *to)
{
    size_t *parts = xcalloc(study->lattices, sizeof *parts);
    for (size_t k = 0; k < study->lattices; k++)
        parts[k] = 1;
    Schedule schedule = schedule_new(study, parts);
    while (schedule.chain && !keeps_busy(&schedule, study->cores) &&
           parts[schedule.chain->lattice]++ < 2 * study->cores) {
        free(schedule.chain);
        schedule = schedule_new(study, parts);
    }

    Header header = header_new("schedule");
    TableWriter *writer = writer_open(to, &header);
    writer_columns(writer, "lattice tau replica time warm_up");
    for (size_t c = 0; c < schedule.count; c++) {
        const PlannedChain *chain = &schedule.chain[c];
        writer_word(writer, study->lattice[chain->lattice].name);
        writer_reals(
            writer, (double[]){chain->tau, (double)chain->replica, chain->time, chain->warm_up}, 4);
    }
    writer_close(writer);
    header_free(&header);
    free(schedule.chain);
    free(parts);
}

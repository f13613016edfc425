/* Time steps and lattices to the chains that keep a number of cores busy. */
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "plan/schedule.h"
#include "table/table.h"
#include "table/writer.h"

static double of_lattice(const RealList *list, size_t k, size_t lattices, const char *option)
{
    if (list->count != 1 && list->count != lattices)
        cli_usage_error("--%s takes one value, or one for each of --lattices", option);
    return list->item[list->count == 1 ? 0 : k];
}

/* The names are cut from the list. */
static void set_lattices(Workload *study, char *list, const RealList *time, const RealList *least,
                         const RealList *warm_up)
{
    while (list) {
        const char *name = strsep(&list, ",");
        int extent[4];
        const char *expected = parse_extents(name, extent);
        if (expected)
            cli_usage_error("--lattices has '%.60s'; give %s", name, expected);
        study->lattice = xgrow(study->lattice, study->lattices, sizeof *study->lattice);
        study->lattice[study->lattices++] = (StudiedLattice){
            .name = name, .volume = (double)extent[0] * extent[1] * extent[2] * extent[3]};
    }
    for (size_t k = 0; k < study->lattices; k++) {
        study->lattice[k].time = of_lattice(time, k, study->lattices, "time");
        study->lattice[k].least_time = of_lattice(least, k, study->lattices, "least-time");
        study->lattice[k].warm_up = of_lattice(warm_up, k, study->lattices, "warm-up");
    }
}

static void set_steps(Workload *study, const TableList *steps)
{
    if (steps->count != 1 && steps->count != study->lattices)
        cli_fail("there are %zu tables of time steps; give one, or one for each of --lattices",
                 steps->count);
    for (size_t k = 0; k < study->lattices; k++)
        study->lattice[k].steps = &steps->table[steps->count == 1 ? 0 : k];
}

static void write_chains(const Workload *study, const Destination *to)
{
    const Schedule schedule = schedule_new(study);
    Header header = header_new("schedule");
    TableWriter *writer = writer_open(to, &header);
    writer_columns(writer, "lattice tau replica time warm_up");
    for (const PlannedChain *c = schedule.chain; c < schedule.chain + schedule.count; c++) {
        writer_word(writer, study->lattice[c->lattice].name);
        writer_reals(writer, (double[]){c->tau, (double)c->replica, c->time, c->warm_up}, 4);
    }
    writer_close(writer);
    header_free(&header);
    free(schedule.chain);
}

int main(int argc, char **argv)
{
    const char *lattices = NULL;
    RealList time = {0}, least = {.count = 1}, warm_up = {.count = 1};
    int64_t replicas = 1, cores = 0;
    Workload study = {0};
    Destination to = {0};
    const Option options[] = {
        {"lattices", "L[,L...]", "extents, such as 8 or 8x8x8x16", .text = &lattices,
         .required = true},
        {"time", "T[,T...]", "the mean Langevin time of a chain, for all lattices or for each",
         .reals = &time, .max = 1e15, .required = true},
        {"least-time", "T[,T...]", "no chain is shorter", .reals = &least, .max = 1e15},
        {"warm-up", "T[,T...]", "more time for the chains at the largest step", .reals = &warm_up,
         .max = 1e15},
        {"replicas", "N", "chains of that time at each step (default 1)", .integer = &replicas,
         .min = 1, .max = 100000},
        {"cores", "N", "cut the chains until they keep so many cores busy", .integer = &cores,
         .min = 1, .max = MOST_JOBS},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-schedule", "[STEPS...]", "List the chains of a study, and cut them into replicas.",
        "nspt-tauextrap --design 0.4 --powers 2 | nspt-schedule --lattices 8 --time 1000 --cores 4",
        options};
    const Operands files = options_parse(&command, argc, argv);
    char *names = xstrdup(lattices);
    set_lattices(&study, names, &time, &least, &warm_up);
    TableList steps = tables_read(files.item, files.count, "design");
    set_steps(&study, &steps);
    study.replicas = (size_t)replicas;
    study.cores = (size_t)cores;
    write_chains(&study, &to);

    tables_free(&steps);
    free(study.lattice);
    free(names);
    return STATUS_OK;
}

#include "plan/runs.h"

#include <string.h>

#include "cli/alloc.h"
#include "theory/keys.h"

bool same_lattice(const PlannedRun *a, const PlannedRun *b)
{
    return memcmp(a->extent, b->extent, sizeof a->extent) == 0;
}

double header_volume(const Header *header)
{
    int extent[4] = {0};
    header_extents(header, "lattice", extent);
    return (double)extent[0] * extent[1] * extent[2] * extent[3];
}

static double positive_cell(const Table *table, const char *name)
{
    const double value = table_column(table, name)[0];
    if (value <= 0)
        table_fail(table, 0, "%s must be above zero", name);
    return value;
}

static PlannedRun run_of(const Table *table)
{
    const Header *header = &table->header;
    PlannedRun run = {.header = header,
                      .steps = positive_cell(table, "steps"),
                      .thermalisation = table_column(table, "thermalisation")[0],
                      .cores = positive_cell(table, "cores"),
                      .memory = positive_cell(table, "memory"),
                      .free_cores = positive_cell(table, "free_cores"),
                      .free_memory = table_column_with_gaps(table, "free_memory")[0]};
    if (table->rows > 1 || !header_extents(header, "lattice", run.extent) ||
        !header_integer(header, "order", &run.order) || !header_real(header, "tau", &run.tau) ||
        !header_unsigned(header, "seed", &run.seed) || run.tau <= 0)
        cli_fail("%s: a run has one row, and a header with its lattice, order, tau and seed; give "
                 "the output of nspt-evolve --needs",
                 header_origin(header));
    header_real(header, "warm-up", &run.warm_up);
    return run;
}

PlannedRuns runs_new(const TableList *needs)
{
    const PlannedRuns runs = {needs->count, xcalloc(needs->count, sizeof(PlannedRun))};
    PlannedRun *const end = runs.run + runs.count;
    for (size_t t = 0; t < runs.count; t++) {
        runs.run[t] = run_of(&needs->table[t]);
        keys_require_same(runs.run->header, runs.run[t].header, KEY_THEORY);
    }
    for (PlannedRun *run = runs.run; run < end; run++)
        for (const PlannedRun *other = runs.run; other < end; other++) {
            if (!same_lattice(run, other))
                continue;
            if (other < run)
                keys_require_same(other->header, run->header, KEY_DYNAMICS);
            if (run->seed != other->seed)
                continue;
            if (other->tau == run->tau && other < run)
                run->before = other;
            if (other->warm_up > 0)
                run->leader = other;
        }
    return runs;
}

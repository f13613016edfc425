/* Runs that are yet to be made, from the tables of nspt-evolve --needs. Runs of one lattice, time
 * step and seed are the stages of a chain, in the order given. */
#ifndef NSPT_PLAN_RUNS_H
#define NSPT_PLAN_RUNS_H

#include "table/columns.h"

typedef struct PlannedRun {
    const Header *header;
    int extent[4];
    int64_t order;
    uint64_t seed;
    double tau, steps, thermalisation; /* the last is a Langevin time */
    double cores, memory;              /* of all its ranks */
    double free_cores, free_memory;    /* on the machine that made the table */
    /* The chain at the largest time step runs for `warm_up` first. Those of the same lattice and
     * seed at the other steps then start from its field. */
    double warm_up;
    const struct PlannedRun *leader; /* that chain, which may be this one; NULL with no warm-up */
    const struct PlannedRun *before; /* the previous stage, or NULL */
} PlannedRun;

typedef struct {
    size_t count;
    PlannedRun *run;
} PlannedRuns;

/* The runs point into the tables, and are freed with free(runs.run). Fails if they are not all of
 * one theory, and those of each lattice of one dynamics. A table may have a key warm-up. */
PlannedRuns runs_new(const TableList *needs);

bool same_lattice(const PlannedRun *a, const PlannedRun *b);

/* The sites of the header's lattice, or 0 if it names none. */
double header_volume(const Header *header);

#endif

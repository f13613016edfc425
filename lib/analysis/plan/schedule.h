/* The chains of a study: one for each lattice, time step and replica, with its Langevin time.
 *
 * The pipelines name their chains by the result, so a change to it starts other chains. */
#ifndef NSPT_PLAN_SCHEDULE_H
#define NSPT_PLAN_SCHEDULE_H

#include "table/columns.h"

enum { MOST_JOBS = 1024 };

typedef struct {
    const char *name;
    double volume;
    double time; /* the mean over the time steps, for each replica that was asked for */
    double least_time;
    double warm_up;     /* added to each chain at the largest time step */
    const Table *steps; /* the column tau, and perhaps each one's share of the time */
} StudiedLattice;

typedef struct {
    size_t lattices;
    StudiedLattice *lattice;
    size_t replicas;
    size_t cores; /* 0 to leave the chains whole, and in the order of the lattices and steps */
} Workload;

typedef struct {
    size_t position, lattice, replica;
    double tau, time, warm_up, cost;
} PlannedChain;

typedef struct {
    size_t count;
    PlannedChain *chain;
    double cost;
} Schedule;

/* With cores, the costliest chain comes first. Free the chains with free(). A chain costs
 * volume x time/tau. The lattice with the costliest one is cut into one more set of replicas, which
 * share its time, until the cores would be busy for nine tenths of the run. */
Schedule schedule_new(const Workload *load);

#endif

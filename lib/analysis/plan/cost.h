/* What planned runs will take: core time, wall time and memory. */
#ifndef NSPT_PLAN_COST_H
#define NSPT_PLAN_COST_H

#include "plan/runs.h"

/* Prints them for so many runs side by side, or for 0 as many as the machine has cores for. Each
 * table of `timing` has a lattice and an order, and gives the core-seconds of a step in the column
 * `seconds`, or those of the measurements in a unit of Langevin time in `measuring`. Both are
 * scaled by the volume. Fails if an order has no timing. */
void cost_print(const PlannedRuns *runs, const TableList *timing, size_t jobs, const char *path);

#endif

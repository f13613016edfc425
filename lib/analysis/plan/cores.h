/* How long a list of jobs takes when several run side by side, as under make -j. */
#ifndef NSPT_PLAN_CORES_H
#define NSPT_PLAN_CORES_H

#include <stddef.h>

typedef struct Task {
    double cost;
    const struct Task *after; /* an earlier one of the list that must have ended, or NULL */
} Task;

/* Whenever one of the `jobs` places is free, it takes the first task that can start. Returns the
 * time at which the last one ends, in the unit of the costs. */
double tasks_duration(const Task *task, size_t count, size_t jobs);

#endif

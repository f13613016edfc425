/* Thermalisation cuts, one for each chain and column. The rules are in nspt-statistics(7). */
#ifndef NSPT_HISTORY_THERMAL_H
#define NSPT_HISTORY_THERMAL_H

#include <stdbool.h>

#include "history/ensemble.h"

/* Arrays of these are indexed [chain * columns + column], and freed with free(). */
typedef struct {
    size_t first;   /* the first row that is kept */
    int64_t steps;  /* the same, as the steps dropped after the chain's origin */
    bool unsettled; /* the transient goes on past the cut, or the cut is near its limit of a half */
    bool aged;      /* the rows that are kept lie beyond the least cut */
    double needed;  /* if the least cut after a cold start met its limit, the steps to keep */
} Cut;

/* Cuts at two or three times the length of a significant transient, and at most half a column.
 * order[column] is its power of 1/beta less one, as n in p_n: a column is cut no earlier than
 * those of lower order, which drive it. `relaxation` is the time of the slowest mode in steps, or
 * 0 if unknown. The least cut after a cold start is 1 + n `delay` times that, less the chain's
 * warm_steps. It may pass the half, if all chains together keep as much as it takes from one. */
Cut *cuts_automatic(const Ensemble *ensemble, const int *order, double relaxation, double delay);

/* Drops the first skip[column] steps of every chain. */
Cut *cuts_fixed(const Ensemble *ensemble, const int64_t *skip, double relaxation);

#endif

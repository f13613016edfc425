/* From history files to ensembles.
 *
 * Segments with one time step and one seed are one chain, placed at start-step + step. A step that
 * occurs twice counts once, and must have the same values both times. Other seeds are replicas,
 * unless their rows are identical. A segment with no seed joins the first such chain that it does
 * not contradict. Stages may have different columns. */
#ifndef NSPT_STATS_JOIN_H
#define NSPT_STATS_JOIN_H

#include <stdbool.h>

#include "io/header.h"
#include "stats/ensemble.h"

/* Which columns to take. */
typedef struct {
    /* The perturbative order of a column, as n in p_n, or -1 to leave it out. */
    int (*order_of)(const char *name, const void *context);
    const void *context;
    const char *example; /* of such names, for the message if there are none */
} ColumnRule;

/* The columns PREFIX<n>, of order n. The prefix must outlive the rule. */
ColumnRule columns_with_prefix(const char *prefix);

typedef struct {
    Header header; /* of kind "series": the theory, and any integrator and drift */
    bool rk2;
    size_t columns; /* those of any segment, by rising order, the same in every ensemble */
    char **name;
    int *order;
    size_t ensembles;
    Ensemble *ensemble; /* by rising tau */
} Histories;

/* Reads the files, or standard input if there are none. Fails on different theories,
 * integrators or drifts, and if only some histories give tau. */
void histories_read(Histories *histories, char *const *paths, size_t count, ColumnRule rule);

/* Warns if chains at different time steps have the same seed, and so are not independent. */
void histories_warn_shared_noise(const Histories *histories);

void histories_free(Histories *histories);

#endif

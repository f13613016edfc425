/* The block bootstrap of an ensemble's means. All columns are resampled together, so a function
 * of several means gets their correlation, and blocks of time keep the autocorrelation. */
#ifndef NSPT_STATS_BOOTSTRAP_H
#define NSPT_STATS_BOOTSTRAP_H

#include "stats/average.h"

struct bootstrap;

/* `average` is that of the same ensemble and cuts. Blocks are as long as its widest window, but
 * short enough for about 20 of them. Finite blocks lose a part tau_int / length of the variance,
 * so each column's scatter is rescaled to the error in `average`. Give each ensemble its own
 * seed. Nothing that is passed in need outlive the call. */
struct bootstrap *bootstrap_new(const struct ensemble *ensemble, const struct cut *cuts,
                                const struct average *average, uint64_t seed);

/* Writes the next resampled mean of every column. */
void bootstrap_draw(struct bootstrap *bootstrap, double *mean);

void bootstrap_free(struct bootstrap *bootstrap);

#endif

/* Twins: chains at tau/m that follow the noise of another, their root.
 *
 * The parent of a twin is the next coarser chain of that family whose m divides its own. On each
 * row of the root, the twin gives the mean of its own rows over that time, less the parent's. Most
 * of the noise cancels in this difference, which measures the change from one time step to the
 * other. A twin whose root is not given is an ordinary chain. */
#ifndef NSPT_HISTORY_TWINS_H
#define NSPT_HISTORY_TWINS_H

#include "history/cells.h"

/* Takes the twins that have a root out of the ensembles, and removes those that are left empty.
 * Returns them as a list of ensembles, of which there are *count. */
Ensemble *twins_detach(Ensemble *ensemble, size_t *ensembles, size_t *count);

/* Appends an ensemble of differences for each time step and parent, and frees the twins. Steps are
 * counted as the twin does. The roots must be folded over the sea's cycle. Warns of a twin that
 * shares no time with its parent. */
Ensemble *twins_subtract(Ensemble *ensemble, size_t *ensembles, Ensemble *twins, size_t count,
                         int64_t cycle);

/* The steps that the differences e must drop in column a, to begin no earlier than their roots.
 * A twin is shorter than its chain, so a late cut there could take all of it. Unless `spared` is
 * NULL, one that began from a stored field keeps its later half, and *spared tells of that. */
int64_t twins_least_cut(const Ensemble *ensemble, size_t e, const Cut *of_root, size_t a,
                        bool *spared);

/* The Langevin time in which order n of a twin forgets that it began from the field of another time
 * step: Nc/3 (2 + ln(sites)/2 + 1.6 n d), with the d of clock_delay. */
double twin_settling(const Header *header, int n);

/* Adds the covariances between the means of a root and of its differences, by a triangular window
 * of this Langevin time, to a matrix whose rows are ensemble by ensemble and column by column.
 * Those within one ensemble are left alone. */
void twins_covariance(const Ensemble *ensemble, size_t ensembles, size_t root, Cut *const *cuts,
                      double window, double *matrix);

#endif

/* Two estimates of the correlation between the means of an ensemble's columns.
 * window[column] is its own window in cells. The results are columns x columns, with unit diagonal.
 *
 * Each correlation is divided by autocovariances summed over the same rows and the same window.
 * Their noise then cancels, which matters between orders that are correlated at 0.99. */
#ifndef NSPT_HISTORY_CROSSCORR_H
#define NSPT_HISTORY_CROSSCORR_H

#include "history/cells.h"

/* The paper's: Gamma_ab(t) on the rows common to a and b, summed over |t| <= max(W_a, W_b).
 * `process` is the correlation of means over equal rows. `means` is that of the actual means,
 * smaller by N_common / sqrt(N_a N_b). Neither need be positive semidefinite. */
void crosscorr_pairwise(const Cells *cells, const size_t *window, double *process, double *means);

/* The Gram matrix of the sums over every stretch of 2 reach + 1 cells, which is Bartlett's
 * triangular window. It is positive semidefinite whatever the cuts and the gaps. `error`, unless
 * NULL, gets the error of each mean by that window. */
void crosscorr_triangular(const Cells *cells, size_t reach, double *means, double *error);

#endif

/* The covariance of means along Markov chains.
 *
 * With d_i the deviations from the mean, zero where nothing was measured,
 *     Cov(mean a, mean b) = sum_{|i - j| <= W} da_i db_j / (N_a N_b),
 * which holds for any stride and any gaps. Time is divided into equal cells that hold the sums of
 * their rows, so that the cost of the sums over windows does not grow with the history. */
#ifndef NSPT_HISTORY_AUTOCORR_H
#define NSPT_HISTORY_AUTOCORR_H

#include <stdbool.h>
#include <stddef.h>

/* Chain c owns cells start[c] .. start[c + 1] - 1. No window reaches from a chain to the next. */
typedef struct {
    size_t chains;
    size_t *start;
    double slowest; /* the relaxation time of the slowest mode, in cells, or 0 if unknown */
} Timeline;

typedef struct {
    double variance; /* of the mean */
    size_t window;   /* W in cells; with a tail, the plain window of the same area */
    double dof;      /* N^2 / (pairs of rows in it): `variance` scatters like such a chi2 */
    bool closed;     /* false if the chains were too short for the window rule */
} Autocorr;

/* The sums of the first 0, 1, 2, ... cells of b, as a new array. */
double *running_sums(const Timeline *time, const double *b);

/* sum_{|k - l| <= window} a_k b_l within each chain, from the running sums of b. */
double window_sum(const Timeline *time, const double *a, const double *running, size_t window);

/* The variance of the mean with the automatic window and the tail of nspt-statistics(7), from each
 * cell's sum of deviations and number of rows. `fitted` counts the numbers that were fitted to get
 * the deviations (1 for a common mean); the bias that they cause is removed. */
Autocorr autocorr_estimate(const Timeline *time, const double *deviation, const double *count,
                           size_t fitted);

/* The mean of n equally spaced values, its error, and tau_int in rows (1/2 if independent).
 * `slowest` is in rows too. */
typedef struct {
    double mean, error, tauint;
} MeanEstimate;
MeanEstimate estimate_mean(const double *x, size_t n, double slowest);

#endif

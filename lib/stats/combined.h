/* The combined fit of several orders at several time steps. Private to extrapolate.c. */
#ifndef NSPT_STATS_COMBINED_H
#define NSPT_STATS_COMBINED_H

#include "stats/extrapolate.h"
#include "stats/fit.h"

/* A choice of means, time step by time step, and within each by rising order. */
struct tau_points {
    size_t count;
    size_t orders; /* how many columns were chosen */
    size_t *tau, *column;
    size_t *rank; /* of the column among the chosen ones */
};

/* All the means that exist of the chosen columns. */
struct tau_points points_choose(const struct tau_problem *problem, const bool *chosen);
void points_free(struct tau_points *points);

enum normalisation {
    NORMALISE_ACTUAL, /* each mean with its own number of rows */
    NORMALISE_COMMON, /* as if all at one time step had the least number among them */
};

/* The covariance of the points as a new matrix, with the block of each time step replaced by the
 * nearest positive semidefinite one. */
double *points_covariance(const struct tau_problem *problem, const struct tau_points *points,
                          enum normalisation normalisation);

/* Fits term j of the column of rank r as parameter r * terms + j, under the common normalisation,
 * and returns the delta that it used: the problem's, or else the least power of ten from 1e-10 to
 * 0.1 at which chi2 <= dof + sqrt(2 dof). */
double combined_fit(struct fit *fit, const struct tau_problem *problem,
                    const struct tau_points *points);

#endif

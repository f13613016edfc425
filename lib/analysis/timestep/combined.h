/* The combined fit of several orders at several time steps. Private to extrapolate.c. */
#ifndef NSPT_TIMESTEP_COMBINED_H
#define NSPT_TIMESTEP_COMBINED_H

#include "fit/fit.h"
#include "timestep/tauproblem.h"

/* A choice of means, time step by time step, and within each by rising order. */
typedef struct {
    size_t count;
    size_t orders; /* how many columns were chosen */
    size_t *tau, *column;
    size_t *rank; /* of the column among the chosen ones */
} TauPoints;

/* All the means that exist of the chosen columns. */
TauPoints points_choose(const TauProblem *problem, const bool *chosen);
void points_free(TauPoints *points);

typedef enum {
    NORMALISE_ACTUAL, /* each mean with its own number of rows */
    NORMALISE_COMMON, /* as if all at one time step had the least number among them */
} Normalisation;

/* The covariance of the points as a new matrix, with the block of each time step replaced by the
 * nearest positive semidefinite one. */
double *points_covariance(const TauProblem *problem, const TauPoints *points,
                          Normalisation normalisation);

/* Fits term j of the column of rank r as parameter r * terms + j, under the common normalisation,
 * and returns the delta that it used: the problem's, or else the least power of ten from 1e-10 to
 * 0.1 at which chi2 <= dof + sqrt(2 dof). */
double combined_fit(Fit *fit, const TauProblem *problem, const TauPoints *points);

#endif

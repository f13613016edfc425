/* The gluon condensate, in units of r0^-4, from Monte Carlo plaquettes and perturbative sums:
 *
 *     <O_G> r0^4 = 12 Nc/pi^2 / C_G(beta) * (r0/a)^4 * (1 - w11 - S(beta)). */
#ifndef NSPT_OPE_CONDENSATE_H
#define NSPT_OPE_CONDENSATE_H

#include <stdbool.h>
#include <stddef.h>

#include "table/table.h"
#include "theory/running.h"

typedef struct {
    double beta;
    double value, error;        /* the errors of w11, r0, the sum and C_G in quadrature */
    double sum_error, cg_error; /* the parts of the error that all beta have in common */
    double ambiguity, ambiguity_error;
    double a4;    /* (a/r0)^4 */
    bool falling; /* the sum stops short of its minimal term */
    bool used;    /* in the average and the slope */
    bool used_a6; /* in the slope with an a^6 term */
} CondensatePoint;

typedef struct {
    size_t count;
    CondensatePoint *point; /* by rising beta; release with free() */
} Condensate;

/* One point for each row of sums, with the relative error cg_error for the truncation of C_G.
 * Fails on tables of different theories, a beta that is repeated or has no Monte Carlo row, and
 * values out of range. Warns of what makes the result unphysical. */
Condensate condensate_subtract(const Table *sums, const Table *mc, Theory theory, double cg_error);

/* Marks the points from beta_min to beta_max as used, and all up to beta_max as used_a6.
 * A beta_min of 0 takes the three largest. Fails if there are none. */
void condensate_select(Condensate *condensate, double beta_min, double beta_max);

/* Fits of a^4 <O_G> = intercept + value a^4 + a6 a^6. The average has the middle term alone, and
 * the slope the first two. */
typedef enum { ESTIMATOR_AVERAGE, ESTIMATOR_SLOPE, ESTIMATOR_SLOPE_A6, ESTIMATORS } Estimator;

typedef struct {
    double value, error;     /* with the points taken as independent, as in the paper */
    double error_correlated; /* with the errors of the sum and of C_G common to all points */
    double ambiguity;        /* the shift in value if every sum moves by its ambiguity */
    double intercept, a6, chi2dof;
    double covariance[ESTIMATORS][ESTIMATORS]; /* of value, intercept and a6 */
    size_t dof;
    bool fitted, falling;
} CondensateEstimate;

const char *estimator_name(Estimator estimator);
/* Not fitted, after a warning, if there are too few points. */
CondensateEstimate condensate_estimate(const Condensate *condensate, Estimator estimator);
/* The fitted a^4 <O_G>, and its error, at (a/r0)^4 = a4. */
double condensate_curve(const CondensateEstimate *estimate, double a4, double *error);

#endif

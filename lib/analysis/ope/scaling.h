/* Fits of a^4 <O_G> = intercept + value a^4 + a6 a^6 over the couplings, with a in units of r0. */
#ifndef NSPT_OPE_SCALING_H
#define NSPT_OPE_SCALING_H

#include "ope/condensate.h"

/* The average has the middle term alone, and the slope the first two. */
typedef enum { ESTIMATOR_AVERAGE, ESTIMATOR_SLOPE, ESTIMATOR_SLOPE_A6, ESTIMATORS } Estimator;

/* The errors of r0 and C_G are shares of the condensate. Taken as shares of each point's own value,
 * they give low points more weight, and so a low result. Taken from the fit, they do not. */
typedef enum { WEIGHTS_FIT, WEIGHTS_OWN } Weights;
#define WEIGHTS_NAMES "fit|own"

typedef struct {
    double value, error;     /* with the points taken as independent, as in the paper */
    double error_correlated; /* with the errors of the sum and of C_G common to all points */
    double shift[SHIFTS];    /* the size of the move in value if every sum makes that shift */
    double cg, monte_carlo;  /* the errors from C_G, and from w11 and r0 */
    double total;            /* all of these that are known, but the ambiguity, in quadrature */
    double intercept, a6, chi2dof;
    double covariance[ESTIMATORS][ESTIMATORS]; /* of value, intercept and a6 */
    size_t dof;
    bool fitted, tested, falling;
    unsigned flags; /* of the points that it uses */
} CondensateEstimate;

const char *estimator_name(Estimator estimator);
/* Not fitted, after a warning, if there are too few points. With WEIGHTS_FIT each r0 is a parameter
 * too, which its measured value holds within its error. */
CondensateEstimate condensate_estimate(const Condensate *condensate, Estimator estimator,
                                       Weights weights);
/* The fitted a^4 <O_G>, and its error, at (a/r0)^4 = a4. */
double condensate_curve(const CondensateEstimate *estimate, double a4, double *error);

#endif

/* The logarithm of a series, and the product or ratio of two, with their covariance propagated to
 * first order. theory/observable.h says what a row multiplies. A loop, such as the plaquette or the
 * Polyakov loop, is 1 minus its series. */
#ifndef NSPT_COEFFICIENTS_ALGEBRA_H
#define NSPT_COEFFICIENTS_ALGEBRA_H

#include "coefficients/coefficients.h"

/* Each function returns a new series, as long as the shortest that it is given. */

/* -log(1 - A), divided by the extent in t for the self-energy, which needs a Polyakov loop. */
Coefficients series_log(const Coefficients *a, bool self_energy);

typedef struct {
    bool divide;
    bool loops;          /* combine 1 - A with 1 - B, and return 1 minus that */
    const double *cross; /* the covariance of A_i with B_j, a->count x b->count; NULL is zero */
} Combination;

/* A B or A/B. With no cross-covariance, the diagnostic "bound" is the largest error that any
 * correlation between A and B could give. */
Coefficients series_combine(const Coefficients *a, const Coefficients *b, Combination how);

#endif

/* The minimal term and the sum, found afresh for coefficients drawn from their Gaussian
 * distribution. */
#ifndef NSPT_OPE_BOOTSTRAP_H
#define NSPT_OPE_BOOTSTRAP_H

#include <stdint.h>

#include "ope/terms.h"

typedef struct {
    size_t samples;
    int *nbar;
    double *sum;
    double mean, deviation;  /* of the sums */
    double share;            /* of the samples that have the central nbar */
    int nbar_low, nbar_high; /* the 16th and 84th percentiles */
} SumBootstrap;

/* One seed draws the same coefficients at every beta, so samples stay correlated across beta.
 * A sample costs the square of its length. So of a series longer than any run, it has only
 * MAX_ORDER + 1 terms around the central nbar, the first of which holds all those before it. */
SumBootstrap sum_bootstrap(const Terms *terms, size_t nbar, Rule rule, size_t samples,
                           uint64_t seed);
void sum_bootstrap_free(SumBootstrap *bootstrap);

#endif

/* What can be read off a series sum_n p_n beta^-(n+1): its sum to the minimal term, and the growth
 * of its coefficients. The series must have every order from its first to its last, and have
 * passed covariance_check. */
#ifndef NSPT_OPE_EXPANSION_H
#define NSPT_OPE_EXPANSION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "coefficients/coefficients.h"

/* Which minimum of |p_n| beta^-(n+1) ends the sum. */
typedef enum { RULE_FIRST, RULE_GLOBAL } Rule;

typedef struct {
    double beta;
    size_t nbar;
    double sum, error;                 /* of the terms 0 .. nbar, with nbar held fixed */
    double term, term_error;           /* p_nbar beta^-(nbar+1) */
    double ambiguity, ambiguity_error; /* sqrt(pi nbar/2) |term| */
    bool falling;                      /* nbar is the last order, so no minimum was seen */
    bool noisy;                        /* the term is within two errors of zero */
} MinimalSum;

/* For a series that starts at n = 0. */
MinimalSum minimal_sum(const Coefficients *series, double beta, Rule rule);
/* Says on standard error why the sum is weak, if it is. */
void minimal_sum_warn(const MinimalSum *sum);

/* nbar and the sum, found afresh for coefficients drawn from their Gaussian distribution. */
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
SumBootstrap sum_bootstrap(const Coefficients *series, const MinimalSum *central, Rule rule,
                           size_t samples, uint64_t seed);
void sum_bootstrap_free(SumBootstrap *bootstrap);

typedef struct {
    double value, error;
    bool weak; /* p_(n-1) is within three errors of zero, so the linear error means little */
} GrowthRatio;

/* p_n/(n p_(n-1)) for row i >= 1 of a series. It is not finite if p_(n-1) is zero. */
GrowthRatio growth_ratio(const Coefficients *series, size_t i);

#endif

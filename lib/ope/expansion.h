/* What can be read off a series sum_n p_n beta^-(n+1): its sum to the minimal term, and the growth
 * of its coefficients. The series must have every order from its first to its last. */
#ifndef NSPT_OPE_EXPANSION_H
#define NSPT_OPE_EXPANSION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "io/coefficients.h"

/* Gives a series with no covariance the diagonal one of its errors, and says which it was in the
 * header key "correlations". Fails if the covariance is not positive semidefinite. */
void expansion_prepare(Coefficients *series);

/* Which minimum of |p_n| beta^-(n+1) ends the sum. */
typedef enum { RULE_FIRST, RULE_GLOBAL } Rule;

typedef struct {
    double beta;
    size_t nbar;
    double sum, error;                 /* of the terms 0 .. nbar, with nbar held fixed */
    double term, term_error;           /* p_nbar beta^-(nbar+1) */
    double ambiguity, ambiguity_error; /* sqrt(pi nbar/2) |term| */
    bool falling;                      /* nbar is the last order, so no minimum was seen */
} MinimalSum;

/* For a prepared series that starts at n = 0. */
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

/* One seed draws the same coefficients at every beta, so samples stay correlated across beta. */
SumBootstrap sum_bootstrap(const Coefficients *series, const MinimalSum *central, Rule rule,
                           size_t samples, uint64_t seed);
void sum_bootstrap_free(SumBootstrap *bootstrap);

typedef struct {
    double value, error;
    bool weak; /* p_(n-1) is within three errors of zero, so the linear error means little */
} GrowthRatio;

/* p_n/(n p_(n-1)) for row i >= 1 of a prepared series whose row i - 1 is not zero. */
GrowthRatio growth_ratio(const Coefficients *series, size_t i);

#endif

/* Synthetic histories with known answers and the features of real ones. */
#ifndef NSPT_TESTS_SYNTHETIC_H
#define NSPT_TESTS_SYNTHETIC_H

#include <gsl/gsl_rng.h>

#include "timestep/extrapolate.h"

/* Order n is 4^n (1 + tau + noise / 50), where the noise has unit variance and is the sum of a fast
 * and a slow AR(1) process. Times are in steps; a zero switches a feature off. */
typedef struct {
    size_t orders, rows;
    double tauint;      /* of the fast process at order 0 */
    double growth;      /* at order n it is tauint (1 + growth n) */
    double correlation; /* between the innovations of neighbouring orders */
    double tail_weight; /* the slow process's part of the variance */
    double tail_time;   /* and its tau_int */
    double slowest;     /* the time of the slowest mode that the analysis is told */
    double cold;        /* an offset at the start, in standard deviations */
    double cold_time;   /* which at order n decays in cold_time (1 + n) */
    double spikes;      /* the width of the logarithm of a wandering amplitude, at the top order */
    double skew;        /* the same for spikes of one sign: the noise is lognormal */
    double late;        /* the upper half of the orders starts after this part of the rows */
    double missing;     /* the part of the rows that is dropped at random */
    int64_t stride;
    bool apart; /* the fast processes of the orders are independent */
    /* The rest is for extrapolations. */
    bool turning;      /* the correlation changes sign at the middle time step */
    bool langevin;     /* tauint is that at the largest time step, and goes like 1/tau */
    size_t first_rows; /* the rows at the smallest time step */
} Model;

/* The value of order n at a time step. */
double synthetic_truth(size_t n, double tau);

/* An ensemble of so many independent chains. */
Ensemble synthetic_ensemble(const Model *model, double tau, size_t chains, gsl_rng *rng);

/* The averages of such an ensemble, with automatic cuts. */
Average synthetic_average(const Model *model, double tau, size_t chains, CovarianceKind kind,
                          gsl_rng *rng);

/* Over so many single histories of a model: the root-mean-square pull of order 0, and its true
 * error over the mean of the stated ones. Both are 1 for honest errors. */
typedef struct {
    double pull, ratio;
} Honesty;
Honesty synthetic_honesty(const Model *model, size_t sets, uint64_t seed);

/* What many data sets at tau = 0.02, 0.04, 0.06 say of the errors. A pull is
 * (result - truth) / error, and these figures pool the orders. */
typedef struct {
    double mean, width; /* of the pulls */
    double within_two;  /* the part of them below 2 in size: 0.954 is right */
    double sum_width;   /* of the pulls of sum_n (-1/4)^n p_n, which tests the covariance */
    double scatter;     /* the true error, relative to that of the separate fits */
    double warned;      /* the part of the results that carry a flag */
} Coverage;

/* Fills coverage[k] for the fit kind k, all three on the same data sets. */
void synthetic_coverage(Coverage coverage[3], const Model *model, CovarianceKind kind, size_t sets,
                        uint64_t seed);

#endif

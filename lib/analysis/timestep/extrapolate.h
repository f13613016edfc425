/* The extrapolation of all orders to a vanishing time step. The method is in nspt-statistics(7). */
#ifndef NSPT_TIMESTEP_EXTRAPOLATE_H
#define NSPT_TIMESTEP_EXTRAPOLATE_H

#include "timestep/tauproblem.h"

typedef struct {
    bool known;  /* false if too few time steps reach this order; then the rest is zero */
    size_t taus; /* that reach it */
    double term[MOST_TERMS], error[MOST_TERMS]; /* p_n, the slope and the curvature */
    double term_covariance[MOST_TERMS][MOST_TERMS];
    double chi2, delta; /* of the fit of all orders up to this one */
    size_t dof;
    bool tested;   /* a time step is left to test the form */
    bool strained; /* that chi2 is too large to be chance */
    double weight; /* of the combined fit in the result, against the separate one */
    struct {
        double value, error, chi2;
        size_t dof;
    } separate; /* this order alone, and free even if it is fixed */
    /* p_n less the true value: what the next power would change, with its error, if twins test the
     * fit; else what the fit makes of the problem's bias. NaN if neither is known. */
    double bias, bias_error;
    /* The error of the separate fit from the scatter of the replicas, and the width of their pulls.
     * Both are NaN unless every time step has several. */
    double scatter, pulls;
    unsigned doubts;
} Extrapolated;

typedef struct {
    Extrapolated *order; /* [columns] */
    double *covariance;  /* of the p_n: positive definite but for fixed and unknown orders */
    double *raw;         /* Cov(n, m <= n) from the n-th combined fit: may be indefinite */
} Extrapolation;

void extrapolate(Extrapolation *result, const TauProblem *problem);

/* The fitted curve of an order at a time step. Writes its error too. */
double extrapolated_at(const Extrapolated *order, const TauPowers *powers, double tau,
                       double *error);

void extrapolation_free(Extrapolation *result);

#endif

/* The extrapolation of all orders to a vanishing time step:
 *
 *     p_n(tau) = p_n + slope_n x + curvature_n x tau,     x = tau, or tau^2 for rk2,
 *
 * with the last term only at degree 2. The method is in nspt-statistics(7). */
#ifndef NSPT_STATS_EXTRAPOLATE_H
#define NSPT_STATS_EXTRAPOLATE_H

#include "stats/average.h"

enum { MOST_TERMS = 3 };

typedef enum {
    FIT_GUARDED,  /* between the other two, as far towards the combined fit as the data bear */
    FIT_COMBINED, /* the paper's: order n from one fit of all orders up to n */
    FIT_SEPARATE, /* each order alone */
} FitKind;

/* The means at each time step, and how to fit them. Columns are by rising order. */
typedef struct {
    size_t taus, columns;
    const double *tau;      /* [taus] */
    const Average *average; /* [taus], with a covariance */
    const double *fixed;    /* [columns]: the known value at tau = 0, or NaN */
    size_t terms;           /* the degree plus one */
    bool rk2;
    FitKind kind;
    double delta; /* the eigenvalue floor, or 0 to tune it for each order */
} TauProblem;

typedef struct {
    bool known;  /* false if too few time steps reach this order; then the rest is zero */
    size_t taus; /* that reach it */
    double term[MOST_TERMS], error[MOST_TERMS]; /* p_n, the slope and the curvature */
    double chi2, delta;                         /* of the fit of all orders up to this one */
    size_t dof;
    bool strained; /* that chi2 is too large to be chance */
    double weight; /* of the combined fit in the result, against the separate one */
    struct {
        double value, error, chi2;
        size_t dof;
    } separate; /* this order alone, and free even if it is fixed */
    unsigned doubts;
} Extrapolated;

typedef struct {
    Extrapolated *order; /* [columns] */
    double *covariance;  /* of the p_n: positive definite but for fixed and unknown orders */
    double *raw;         /* Cov(n, m <= n) from the n-th combined fit: may be indefinite */
} Extrapolation;

void extrapolate(Extrapolation *result, const TauProblem *problem);

void extrapolation_free(Extrapolation *result);

/* The function of tau that multiplies term j: 1, x, x tau. */
double tau_basis(const TauProblem *problem, size_t j, double tau);

#endif

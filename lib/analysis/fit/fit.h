/* Generalised linear least squares: minimises chi2 = (y - X p)^T C^-1 (y - X p). */
#ifndef NSPT_FIT_FIT_H
#define NSPT_FIT_FIT_H

#include <stdbool.h>
#include <stddef.h>

/* Matrices are stored by rows. */
typedef struct {
    size_t points, parameters, dof;
    size_t spare;       /* the dof that test the form: points at one place count once */
    double chi2;        /* exactly 0 when dof is 0 */
    double *value;      /* p */
    double *covariance; /* (X^T C^-1 X)^-1, not rescaled by chi2 */
    double *map;        /* parameters x points, with p = map y: refits a resampled y at no cost */
} Fit;

/* The design X is points x parameters, and the covariance C is points x points. False, with
 * nothing to free, if C is not positive definite or the points do not fix every parameter. */
bool fit_correlated(Fit *fit, size_t points, size_t parameters, const double *design,
                    const double *y, const double *covariance);

/* The same for independent points with errors above zero. */
bool fit_independent(Fit *fit, size_t points, size_t parameters, const double *design,
                     const double *y, const double *error);

/* The error of parameter k. */
double fit_error(const Fit *fit, size_t k);

/* chi2/dof, or 0 when dof is 0. */
double fit_chi2dof(const Fit *fit);

void fit_free(Fit *fit);

#endif

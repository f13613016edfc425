/* The covariance of a series, and its linear propagation. Variances are long doubles, because the
 * square of an error can leave the range of a double. Matrices are stored by rows. */
#ifndef NSPT_COEFFICIENTS_COVARIANCE_H
#define NSPT_COEFFICIENTS_COVARIANCE_H

#include "coefficients/coefficients.h"

/* Sets the header key "correlations" to full or none. Fails if the covariance is not positive
 * semidefinite, and warns if it contradicts the errors. */
void covariance_check(Coefficients *series);

/* The covariance of rows i and j. A row for which the series has no variance, or one that has
 * underflowed, is independent and has the variance error^2. */
long double covariance_of(const Coefficients *series, size_t i, size_t j);

/* The correlation matrix of an n x n covariance, as a new array. A zero variance has a unit row. */
double *covariance_normalise(size_t n, const long double *covariance);

/* Whether it is positive semidefinite, up to round-off. */
bool covariance_is_semidefinite(size_t n, const long double *covariance);

/* J C J^T as a new array, for a Jacobian J of `rows` x n. */
long double *covariance_propagate(size_t rows, size_t n, const long double *jacobian,
                                  const long double *covariance);

/* Sets the errors and covariance of a series. Fails if a value or error has overflowed. Drops, with
 * a warning, a covariance that would. */
void covariance_store(Coefficients *series, const long double *covariance);

/* A new series of so many rows, to be derived from the source, whose header it has. */
Coefficients series_like(const Coefficients *source, size_t rows, bool joint);

/* Gives a result its errors, covariance and flags, and its bias if the source has one, from its
 * derivatives by the source's rows. The values must be set. */
void series_propagate(Coefficients *result, const Coefficients *source,
                      const long double *jacobian);

#endif

/* Symmetric eigenproblems and correlation matrices. Matrices are n x n, stored by rows. */
#ifndef NSPT_FIT_EIGEN_H
#define NSPT_FIT_EIGEN_H

#include <stdbool.h>
#include <stddef.h>

/* Replaces row k of the symmetric matrix by its k-th eigenvector; lambda rises with k.
 * False if LAPACK fails, as it does on entries that are not finite. */
bool eigen_decompose(size_t n, double *matrix, double *lambda);

/* matrix = sum_k max(lambda_k, least) v_k v_k^T, exactly symmetric; v_k is row k of vectors. */
void eigen_compose(size_t n, const double *vectors, const double *lambda, double least,
                   double *matrix);

/* sigma_i = sqrt(C_ii) and correlation_ij = C_ij / (sigma_i sigma_j), symmetrised. A variable of
 * zero variance gets the row of the unit matrix. No C_ii may be negative. */
void correlation_of(size_t n, const double *covariance, double *sigma, double *correlation);

/* The reverse, in place: multiplies entry ij by sigma_i sigma_j. */
void correlation_scale(size_t n, const double *sigma, double *matrix);

#endif

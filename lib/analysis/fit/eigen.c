#include "fit/eigen.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

bool eigen_decompose(size_t n, double *matrix, double *lambda)
{
    /* LAPACK's columns are our rows, and the input is symmetric: nothing needs transposing. */
    const lapack_int size = (lapack_int)n;
    return n == 0 || LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', size, matrix, size, lambda) == 0;
}

void eigen_compose(size_t n, const double *vectors, const double *lambda, double least,
                   double *matrix)
{
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t k = 0; k < n; k++) {
        const double *v = vectors + k * n;
        const double weight = fmax(lambda[k], least);
        for (size_t i = 0; i < n && weight != 0; i++)
            for (size_t j = 0; j <= i; j++)
                matrix[i * n + j] += weight * v[i] * v[j];
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            matrix[j * n + i] = matrix[i * n + j];
}

void correlation_of(size_t n, const double *covariance, double *sigma, double *correlation)
{
    for (size_t i = 0; i < n; i++)
        sigma[i] = sqrt(covariance[i * n + i]);
    for (size_t i = 0; i < n; i++) {
        correlation[i * n + i] = 1;
        for (size_t j = 0; j < i; j++) {
            const double mean = covariance[i * n + j] / 2 + covariance[j * n + i] / 2;
            const double r = sigma[i] > 0 && sigma[j] > 0 ? mean / sigma[i] / sigma[j] : 0;
            correlation[i * n + j] = correlation[j * n + i] = r;
        }
    }
}

void correlation_scale(size_t n, const double *sigma, double *matrix)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const double scale = sigma[i] * sigma[j];
            matrix[i * n + j] = scale > 0 ? matrix[i * n + j] * scale : 0;
        }
}

#include "stats/fit.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

static double dot(size_t n, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* With C = L L^T, replaces each of the rows v, of length n, by L^-1 v ('N') or L^-T v ('T'). */
static void whiten(size_t n, const double *cholesky, char transpose, size_t rows, double *v)
{
    const lapack_int size = (lapack_int)n;
    LAPACKE_dtrtrs(LAPACK_COL_MAJOR, 'L', transpose, 'N', size, (lapack_int)rows, cholesky, size, v,
                   size);
}

/* Replaces the k columns of length n by the rows of their pseudo-inverse R^-1 Q^T. Unlike the
 * normal equations, QR does not square a condition number that a repair leaves near 1e10. */
static bool pseudo_invert(size_t n, size_t k, double *columns)
{
    const lapack_int rows = (lapack_int)n, size = (lapack_int)k;
    double *reflector = xcalloc(k + k * k, sizeof *reflector), *r = reflector + k;
    bool full_rank = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, rows, size, columns, rows, reflector) == 0;
    for (size_t j = 0; j < k; j++) {
        double *column = memcpy(r + j * k, columns + j * n, (j + 1) * sizeof *r);
        full_rank = full_rank && fabs(column[j]) > 1e-13 * sqrt(dot(j + 1, column, column));
    }
    if (full_rank) {
        LAPACKE_dorgqr(LAPACK_COL_MAJOR, rows, size, size, columns, rows, reflector);
        /* By rows, these arrays hold Q^T and the lower triangle R^T. */
        LAPACKE_dtrtrs(LAPACK_ROW_MAJOR, 'L', 'T', 'N', size, rows, r, size, columns, rows);
    }
    free(reflector);
    return full_rank;
}

static double chi2_of(const Fit *fit, const double *design, const double *y, const double *cholesky)
{
    double *residual = xcalloc(fit->points, sizeof *residual);
    for (size_t i = 0; i < fit->points; i++)
        residual[i] = y[i] - dot(fit->parameters, design + i * fit->parameters, fit->value);
    whiten(fit->points, cholesky, 'N', 1, residual);
    const double chi2 = dot(fit->points, residual, residual);
    free(residual);
    return chi2;
}

bool fit_correlated(Fit *fit, size_t points, size_t parameters, const double *design,
                    const double *y, const double *covariance)
{
    const size_t n = points, k = parameters;
    *fit = (Fit){0};
    if (k == 0 || n < k)
        return false;
    *fit = (Fit){.points = n, .parameters = k, .dof = n - k};
    fit->value = xcalloc(k, sizeof *fit->value);
    fit->covariance = xcalloc(k * k, sizeof *fit->covariance);
    fit->map = xcalloc(k * n, sizeof *fit->map);
    double *cholesky = xcalloc(n * n, sizeof *cholesky);
    memcpy(cholesky, covariance, n * n * sizeof *cholesky);

    bool solved =
        LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', (lapack_int)n, cholesky, (lapack_int)n) == 0;
    if (solved) {
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < k; j++)
                fit->map[j * n + i] = design[i * k + j];
        whiten(n, cholesky, 'N', k, fit->map);
        solved = pseudo_invert(n, k, fit->map);
    }
    if (solved) {
        for (size_t i = 0; i < k; i++)
            for (size_t j = 0; j < k; j++)
                fit->covariance[i * k + j] = dot(n, fit->map + i * n, fit->map + j * n);
        whiten(n, cholesky, 'T', k, fit->map);
        for (size_t j = 0; j < k; j++)
            fit->value[j] = dot(n, fit->map + j * n, y);
        fit->chi2 = fit->dof > 0 ? chi2_of(fit, design, y, cholesky) : 0;
    } else {
        fit_free(fit);
    }
    free(cholesky);
    return solved;
}

bool fit_independent(Fit *fit, size_t points, size_t parameters, const double *design,
                     const double *y, const double *error)
{
    double *covariance = xcalloc(points * points, sizeof *covariance);
    for (size_t i = 0; i < points; i++)
        covariance[i * points + i] = error[i] * error[i];
    const bool solved = fit_correlated(fit, points, parameters, design, y, covariance);
    free(covariance);
    return solved;
}

double fit_error(const Fit *fit, size_t k)
{
    return sqrt(fit->covariance[k * fit->parameters + k]);
}

double fit_chi2dof(const Fit *fit)
{
    return fit->dof > 0 ? fit->chi2 / (double)fit->dof : 0;
}

void fit_free(Fit *fit)
{
    free(fit->value);
    free(fit->covariance);
    free(fit->map);
    *fit = (Fit){0};
}

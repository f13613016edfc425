#include "fit/fit.h"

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

/* L in C = L L^T: a whole Cholesky factor, or else the errors on its diagonal. */
typedef struct {
    const double *cholesky, *error;
} Factor;

/* Replaces each of the rows v, of length n, by L^-1 v ('N') or L^-T v ('T'). */
static void whiten(size_t n, Factor l, char transpose, size_t rows, double *v)
{
    const lapack_int size = (lapack_int)n;
    if (l.cholesky)
        LAPACKE_dtrtrs(LAPACK_COL_MAJOR, 'L', transpose, 'N', size, (lapack_int)rows, l.cholesky,
                       size, v, size);
    for (size_t i = 0; l.error && i < rows * n; i++)
        v[i] /= l.error[i % n];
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

static double chi2_of(const Fit *fit, const double *design, const double *y, Factor l)
{
    double *residual = xcalloc(fit->points, sizeof *residual);
    for (size_t i = 0; i < fit->points; i++)
        residual[i] = y[i] - dot(fit->parameters, design + i * fit->parameters, fit->value);
    whiten(fit->points, l, 'N', 1, residual);
    const double chi2 = dot(fit->points, residual, residual);
    free(residual);
    return chi2;
}

/* Rows of the design that agree to a thousandth are one place. */
static size_t count_places(size_t n, size_t k, const double *design)
{
    size_t places = 0;
    for (size_t i = 0; i < n; i++) {
        bool is_new = true;
        for (size_t l = 0; l < i && is_new; l++) {
            size_t j = 0;
            while (j < k &&
                   fabs(design[i * k + j] - design[l * k + j]) <= 1e-3 * fabs(design[i * k + j]))
                j++;
            is_new = j < k;
        }
        places += is_new;
    }
    return places;
}

static bool solve(Fit *fit, size_t n, size_t k, const double *design, const double *y, Factor l)
{
    if (k == 0 || n < k)
        return false;
    *fit = (Fit){.points = n, .parameters = k, .dof = n - k};
    const size_t places = count_places(n, k, design);
    fit->spare = places > k ? places - k : 0;
    fit->value = xcalloc(k, sizeof *fit->value);
    fit->covariance = xcalloc(k * k, sizeof *fit->covariance);
    fit->map = xcalloc(k * n, sizeof *fit->map);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < k; j++)
            fit->map[j * n + i] = design[i * k + j];
    whiten(n, l, 'N', k, fit->map);
    if (!pseudo_invert(n, k, fit->map)) {
        fit_free(fit);
        return false;
    }
    for (size_t i = 0; i < k; i++)
        for (size_t j = 0; j < k; j++)
            fit->covariance[i * k + j] = dot(n, fit->map + i * n, fit->map + j * n);
    whiten(n, l, 'T', k, fit->map);
    for (size_t j = 0; j < k; j++)
        fit->value[j] = dot(n, fit->map + j * n, y);
    fit->chi2 = fit->dof > 0 ? chi2_of(fit, design, y, l) : 0;
    return true;
}

bool fit_correlated(Fit *fit, size_t points, size_t parameters, const double *design,
                    const double *y, const double *covariance)
{
    *fit = (Fit){0};
    const lapack_int n = (lapack_int)points;
    double *cholesky = xcalloc(points * points, sizeof *cholesky);
    memcpy(cholesky, covariance, points * points * sizeof *cholesky);
    const bool solved = n > 0 && LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', n, cholesky, n) == 0 &&
                        solve(fit, points, parameters, design, y, (Factor){.cholesky = cholesky});
    free(cholesky);
    return solved;
}

bool fit_independent(Fit *fit, size_t points, size_t parameters, const double *design,
                     const double *y, const double *error)
{
    *fit = (Fit){0};
    for (size_t i = 0; i < points; i++)
        if (!(error[i] * error[i] > 0)) /* else the covariance would underflow to 0 */
            return false;
    return solve(fit, points, parameters, design, y, (Factor){.error = error});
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

#include "fit/repair.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fit/eigen.h"

/* In units of sigma_i sigma_j. It lets through a matrix that was printed with six digits. */
static const double asymmetry_allowed = 2e-5;
static const double repair_tolerance = 1e-11;

/* With R = Y - S, X = P_S(R), S = X - R and Y = P_U(X), Dykstra's R keeps the off-diagonal part
 * of the input and its diagonal moves by 1 - X_ii, so only that diagonal is carried along. The
 * update is a gradient step on the dual problem (Malick 2004). Nesterov's momentum, dropped
 * whenever it points uphill, leaves its fixed point alone and needs fewer iterations. */
bool correlation_nearest(size_t n, double *correlation, double tolerance, size_t iterations)
{
    double *work = xcalloc(2 * n * n + 3 * n, sizeof *work);
    double *r = work, *x = r + n * n, *lambda = x + n * n, *diagonal = lambda + n;
    double *previous = diagonal + n;
    for (size_t i = 0; i < n; i++)
        diagonal[i] = previous[i] = 1;

    bool converged = false;
    double run = 0;
    for (size_t iteration = 0; iteration < iterations && !converged; iteration++) {
        memcpy(r, correlation, n * n * sizeof *r);
        for (size_t i = 0; i < n; i++)
            r[i * n + i] = diagonal[i];
        if (!eigen_decompose(n, r, lambda))
            break;
        eigen_compose(n, r, lambda, 0, x);

        double downhill = 0;
        converged = true;
        for (size_t i = 0; i < n; i++) {
            const double miss = 1 - x[i * n + i];
            converged = converged && fabs(miss) <= tolerance;
            diagonal[i] += miss;
            downhill += miss * (diagonal[i] - previous[i]);
        }
        run = downhill > 0 ? run + 1 : 0;
        for (size_t i = 0; i < n; i++) {
            const double plain = diagonal[i];
            diagonal[i] += run / (run + 3) * (plain - previous[i]);
            previous[i] = plain;
        }
    }
    if (converged) {
        memcpy(correlation, x, n * n * sizeof *x);
        for (size_t i = 0; i < n; i++)
            correlation[i * n + i] = 1;
    }
    free(work);
    return converged;
}

/* The eigenvectors, followed by the eigenvalues, in one new array; NULL on failure. */
static double *spectrum_of(size_t n, const double *matrix)
{
    double *spectrum = xcalloc(n * n + n, sizeof *spectrum);
    memcpy(spectrum, matrix, n * n * sizeof *spectrum);
    if (eigen_decompose(n, spectrum, spectrum + n * n))
        return spectrum;
    free(spectrum);
    return NULL;
}

bool correlation_floor(size_t n, double *correlation, double delta)
{
    double *spectrum = spectrum_of(n, correlation);
    if (!spectrum)
        return false;
    const double *lambda = spectrum + n * n;
    if (n > 0 && lambda[0] < delta * lambda[n - 1])
        eigen_compose(n, spectrum, lambda, delta * lambda[n - 1], correlation);
    free(spectrum);
    return true;
}

/* Finds what cannot be repaired. REPAIR_DONE means that a fixed number has a covariance. */
static Repair inspect(size_t n, const double *c)
{
    Repair found = {.status = REPAIR_UNCHANGED};
    for (size_t i = 0; i < n; i++)
        if (c[i * n + i] < 0)
            return (Repair){.status = REPAIR_NEGATIVE_VARIANCE, .row = i, .column = i};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++) {
            const double scale = sqrt(c[i * n + i]) * sqrt(c[j * n + j]);
            const double entry = c[i * n + j];
            if (fabs(entry - c[j * n + i]) > asymmetry_allowed * fmax(scale, fabs(entry)))
                return (Repair){.status = REPAIR_ASYMMETRIC, .row = i, .column = j};
            if (scale == 0 && entry != 0 && found.zeroed.count++ == 0)
                found = (Repair){.status = REPAIR_DONE, .zeroed = {1, i, j, entry}};
        }
    return found;
}

static void find_largest_move(size_t n, const double *before, const double *after, Repair *result)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++) {
            const double moved = fabs(after[i * n + j] - before[i * n + j]);
            if (moved > result->moved) {
                result->moved = moved;
                result->row = i;
                result->column = j;
            }
        }
}

Repair covariance_repair(size_t n, double *covariance, double delta, size_t iterations)
{
    Repair result = inspect(n, covariance);
    if (n == 0 || result.status > REPAIR_DONE)
        return result;

    double *sigma = xcalloc(n + 2 * n * n, sizeof *sigma);
    double *before = sigma + n, *after = before + n * n;
    correlation_of(n, covariance, sigma, before);
    memcpy(after, before, n * n * sizeof *after);
    double *spectrum = spectrum_of(n, before);
    bool safe = false;
    if (spectrum) {
        const double *lambda = spectrum + n * n;
        result.lowest = lambda[0];
        /* The slack lets a repaired matrix, which sits on the floor, pass unchanged. */
        safe = lambda[0] >= 0.999 * delta * lambda[n - 1];
        free(spectrum);
    }
    if (!safe) {
        const bool repaired = correlation_nearest(n, after, repair_tolerance, iterations) &&
                              correlation_floor(n, after, delta);
        result.status = repaired ? REPAIR_DONE : REPAIR_NO_CONVERGENCE;
    }
    if (result.status == REPAIR_DONE) {
        find_largest_move(n, before, after, &result);
        correlation_scale(n, sigma, after);
        memcpy(covariance, after, n * n * sizeof *after);
    }
    free(sigma);
    return result;
}

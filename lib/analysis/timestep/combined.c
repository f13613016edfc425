#include "timestep/combined.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fit/eigen.h"
#include "fit/repair.h"

static const double deltas[] = {1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1};
/* Far below the statistical noise of any correlation. */
static const double nearest_tolerance = 1e-7;

TauPoints points_choose(const TauProblem *problem, const bool *chosen)
{
    const size_t most = problem->taus * problem->columns;
    TauPoints points = {.tau = xcalloc(most, sizeof(size_t)),
                        .column = xcalloc(most, sizeof(size_t)),
                        .rank = xcalloc(most, sizeof(size_t))};
    for (size_t t = 0; t < problem->taus; t++) {
        points.orders = 0;
        for (size_t a = 0; a < problem->columns; a++) {
            if (chosen[a] && problem->average[t].mean[a].rows >= 2) {
                points.tau[points.count] = t;
                points.column[points.count] = a;
                points.rank[points.count++] = points.orders;
            }
            points.orders += chosen[a];
        }
    }
    return points;
}

void points_free(TauPoints *points)
{
    free(points->tau);
    free(points->column);
    free(points->rank);
}

/* Repairs each time step's block of the matrix: to the nearest semidefinite one if delta is 0, and
 * otherwise by raising its eigenvalues. */
static void repair_blocks(const TauPoints *points, double *matrix, double delta)
{
    const size_t size = points->count;
    double *block = xcalloc(2 * size * size + size, sizeof *block);
    double *correlation = block + size * size, *sigma = correlation + size * size;
    for (size_t first = 0, n = 0; first < size; first += n) {
        for (n = 1; first + n < size && points->tau[first + n] == points->tau[first];)
            n++;
        double *corner = matrix + first * size + first;
        for (size_t i = 0; i < n; i++)
            memcpy(block + i * n, corner + i * size, n * sizeof *block);
        correlation_of(n, block, sigma, correlation);
        if (delta > 0 ? !correlation_floor(n, correlation, delta)
                      : !correlation_nearest(n, correlation, nearest_tolerance, REPAIR_ITERATIONS))
            cli_fail("the repair of the covariance did not converge; try --covariance psd");
        correlation_scale(n, sigma, correlation);
        for (size_t i = 0; i < n; i++)
            memcpy(corner + i * size, correlation + i * n, n * sizeof *block);
    }
    free(block);
}

double *points_covariance(const TauProblem *problem, const TauPoints *points,
                          Normalisation normalisation)
{
    const size_t n = points->count;
    double *matrix = xcalloc(n * n, sizeof *matrix);
    for (size_t i = 0; i < n; i++) {
        const Average *average = &problem->average[points->tau[i]];
        const bool common = normalisation == NORMALISE_COMMON && average->process;
        double fewest = INFINITY;
        for (size_t j = 0; j < n; j++)
            if (points->tau[j] == points->tau[i])
                fewest = fmin(fewest, average->mean[points->column[j]].rows);
        for (size_t j = 0; j < n; j++) {
            const size_t entry = points->column[i] * problem->columns + points->column[j];
            if (points->tau[j] == points->tau[i])
                matrix[i * n + j] =
                    common ? average->process[entry] / fewest : average->covariance[entry];
        }
    }
    repair_blocks(points, matrix, 0);
    for (size_t i = 0; i < n && problem->cross; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] +=
                problem->cross[(points->tau[i] * problem->columns + points->column[i]) *
                                   problem->taus * problem->columns +
                               points->tau[j] * problem->columns + points->column[j]];
    return matrix;
}

double combined_fit(Fit *fit, const TauProblem *problem, const TauPoints *points)
{
    const size_t n = points->count, terms = tau_terms(problem), parameters = points->orders * terms;
    double *design = xcalloc(n * parameters, sizeof *design), *y = xcalloc(n, sizeof *y);
    for (size_t i = 0; i < n; i++) {
        y[i] = problem->average[points->tau[i]].mean[points->column[i]].value;
        for (size_t j = 0; j < terms; j++)
            design[i * parameters + points->rank[i] * terms + j] =
                tau_basis(&problem->powers, j, problem->tau[points->tau[i]]);
    }
    double *nearest = points_covariance(problem, points, NORMALISE_COMMON);
    double *covariance = xcalloc(n * n, sizeof *covariance);

    const size_t trials = problem->delta > 0 ? 1 : sizeof deltas / sizeof *deltas;
    double delta = 0;
    bool solved = false;
    *fit = (Fit){0};
    for (size_t k = 0; k < trials; k++) {
        delta = problem->delta > 0 ? problem->delta : deltas[k];
        memcpy(covariance, nearest, n * n * sizeof *covariance);
        repair_blocks(points, covariance, delta);
        fit_free(fit);
        solved = fit_correlated(fit, n, parameters, design, y, covariance);
        if (solved && fit->chi2 <= (double)fit->dof + sqrt(2 * (double)fit->dof))
            break;
    }
    if (!solved)
        cli_fail("the combined fit is singular with delta = %g; raise --delta", delta);
    free(covariance);
    free(nearest);
    free(design);
    free(y);
    return delta;
}

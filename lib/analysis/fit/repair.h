/* The nearest positive definite covariance matrix (Higham, IMA J. Numer. Anal. 22 (2002) 329).
 * Matrices are n x n, stored by rows, and changed in place. */
#ifndef NSPT_FIT_REPAIR_H
#define NSPT_FIT_REPAIR_H

#include <stdbool.h>
#include <stddef.h>

#define REPAIR_DELTA 1e-10
enum { REPAIR_ITERATIONS = 20000 };

typedef enum {
    REPAIR_UNCHANGED, /* already safely positive definite: not a bit was changed */
    REPAIR_DONE,
    REPAIR_NEGATIVE_VARIANCE, /* this and the following are failures, and leave the matrix alone */
    REPAIR_ASYMMETRIC,
    REPAIR_NO_CONVERGENCE,
} RepairStatus;

typedef struct {
    RepairStatus status;
    size_t row, column; /* the entry at fault, or else the correlation that moved most */
    double lowest;      /* the lowest eigenvalue of the correlation matrix, before */
    double moved;       /* the largest change of a correlation */
    struct {
        size_t count, row, column;
        double value;
    } zeroed; /* the covariances that a zero variance rules out, and the first of them */
} Repair;

/* Goes to the correlation matrix, so that entries may span any range; finds the nearest positive
 * semidefinite one; raises its eigenvalues to delta times the largest; and scales back.
 * A variable of zero variance is a fixed number: its row and column come out zero. */
Repair covariance_repair(size_t n, double *covariance, double delta, size_t iterations);

/* The nearest positive semidefinite matrix with unit diagonal in the Frobenius norm, by
 * alternating projections with Dykstra's correction. False if, after so many iterations, the two
 * projections still differ by more than the tolerance. */
bool correlation_nearest(size_t n, double *correlation, double tolerance, size_t iterations);

/* Raises every eigenvalue to at least delta times the largest, which raises the diagonal too. */
bool correlation_floor(size_t n, double *correlation, double delta);

#endif

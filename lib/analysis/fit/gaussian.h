/* Correlated Gaussian samples: the parametric bootstrap. */
#ifndef NSPT_FIT_GAUSSIAN_H
#define NSPT_FIT_GAUSSIAN_H

#include <stddef.h>
#include <stdint.h>

typedef struct Gaussian Gaussian;

/* A source of vectors with this mean and n x n covariance, both copied. The covariance must be
 * positive semidefinite (see covariance_repair): it may be singular, hold zero variances and span
 * any range. NULL if it is not. The same seed gives the same samples. */
Gaussian *gaussian_new(size_t n, const double *mean, const double *covariance, uint64_t seed);

/* Writes the next n numbers. */
void gaussian_draw(Gaussian *gaussian, double *sample);

void gaussian_free(Gaussian *gaussian);

#endif

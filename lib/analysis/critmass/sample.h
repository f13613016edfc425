/* A subset of the rows at one time step: its mean propagator, and a bootstrap of that mean.
 *
 * The bootstrap draws blocks of consecutive rows from a ring of all replicas. Every column takes
 * the same blocks and the same scale, which keeps the correlation between orders, thetas and Dirac
 * components; the inverse cancels most of their noise.
 *
 * Length and scale come from the histories of gamma^(n)(0), linearised about the mean. A block is
 * as long as their widest autocorrelation window. Finite blocks still lose some variance, so the
 * scatter is scaled until none of the plan's orders falls short of its windowed error. */
#ifndef NSPT_CRITMASS_SAMPLE_H
#define NSPT_CRITMASS_SAMPLE_H

#include <gsl/gsl_rng.h>

#include "critmass/inverse.h"

/* Each replica loses the first part `drop` of its rows, and keeps one in `thin` of the rest. */
typedef struct {
    double drop;
    size_t thin;
} Subset;

typedef struct {
    size_t rows, width;      /* width = thetas x terms */
    double complex *mean;    /* [width] */
    double *gamma0, *error0; /* [term]: gamma^(n)(0) at this time step, and its windowed error */
    unsigned *doubts;        /* [term]: about its history */
    size_t block;
    double scale;
    double complex *running; /* [rows + 1][width]: running sums of row - mean */
} Resample;

/* The rows that the subset leaves at a time step. */
size_t subset_rows(const TimeStep *step, Subset subset);

/* Needs two rows or more. With `warn` it reports short, drifting and spiky histories. */
Resample sample_new(const CritmassPlan *plan, const TimeStep *step, Subset subset, bool warn);
void sample_free(Resample *sample);

/* Writes the next resampled mean. */
void sample_draw(const Resample *sample, gsl_rng *rng, double complex *mean);

#endif

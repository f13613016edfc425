/* A Fourier transform along the order index, on whole vectors: every lane is its own transform.
 * FFTW vectorises only interleaved complex numbers, and regrouping the lanes for it would cost
 * more than this whole transform. */
#ifndef NSPT_SERIES_BUTTERFLY_H
#define NSPT_SERIES_BUTTERFLY_H

#include <complex.h>

#include "series/lanes.h"

enum { BUTTERFLY_STAGES = 12 };

typedef struct {
    int length, stages, radix[BUTTERFLY_STAGES];
    double complex *root; /* exp(2 pi i k/length) */
    int *place;           /* where butterfly_run leaves frequency j */
} Butterfly;

/* The length may have no prime factor above 5. */
Butterfly butterfly_create(int length);
void butterfly_destroy(Butterfly *plan);

/* In place: x[place[j]] becomes the sum of x[k] exp(2 pi i j k/length) over k. */
void butterfly_run(const Butterfly *plan, VecComplex *x);

/* exp(2 pi i numerator/denominator), correctly rounded where long double is wider than double. */
double complex root_of_unity(long numerator, long denominator);

#endif

/* A Fourier transform along the order index, on whole vectors: every lane is its own transform.
 * FFTW vectorises only interleaved complex numbers, and regrouping the lanes for it would cost
 * more than this whole transform.
 *
 * It joins the terms c_k of a series to its values at the points g_j = radius exp(i pi (2j + 1)/M):
 *
 *     v_j = sum of c_k g_j^(k+1) over k < M.
 *
 * The first pass reads and the last one writes the caller's arrays, so most lengths M touch each
 * number only twice. */
#ifndef NSPT_SERIES_BUTTERFLY_H
#define NSPT_SERIES_BUTTERFLY_H

#include <complex.h>
#include <stdbool.h>

#include "series/lanes.h"

/* c_k for first <= k < end, `stride` vectors apart from `data`, which is c_first. */
typedef struct {
    Vec *data;
    size_t stride;
    int first, end;
} Terms;

/* For j < M/2: v_j at side[0] + j stride, and the conjugate of v_(M-1-j) at side[1] + j stride.
 * Evaluation stores only those with first <= j < end. */
typedef struct {
    Vec *side[2];
    size_t stride;
    int first, end;
} Values;

typedef struct Butterfly Butterfly;

/* M = points is even, with no prime factor above 7. The transform begins at the point `start`
 * modulo M, which changes only its round-off. */
Butterfly *butterfly_create(int points, double radius, uint64_t start);
void butterfly_destroy(Butterfly *plan);

/* From the terms, with 0 for the others, to the values, and back. With `stream` the results bypass
 * the cache: call butterfly_flush before another thread reads them. Unless square is NULL, the
 * complex_rough_square of c_k is added to square[k]. */
void butterfly_evaluate(const Butterfly *plan, const Values *values, const Terms *terms,
                        bool stream);
void butterfly_interpolate(const Butterfly *plan, const Terms *terms, const Values *values,
                           bool stream, Vec *square);
void butterfly_flush(void);

/* exp(2 pi i numerator/denominator), correctly rounded where long double is wider than double. */
double complex root_of_unity(long numerator, long denominator);

#endif

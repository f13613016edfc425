/* The value of a series at one coupling, with its noise and what the missing orders may add.
 * nspt-resum(1) derives the rules. */
#ifndef NSPT_OPE_ESTIMATE_H
#define NSPT_OPE_ESTIMATE_H

#include "coefficients/coefficients.h"

enum { MOST_SUMMED = 64 };

/* The terms of a series, of which the first has the given power of 1/beta. Row 0 has them as
 * measured. Each other row is moved by one independent source of noise, so the moves of any
 * function of the terms add in quadrature to its error. */
typedef struct {
    int first;
    size_t count, rows;
    double (*term)[MOST_SUMMED]; /* free() it */
} Varied;

/* Of `count` rows of a series in 1/beta from row `start` on. Fails if a term overflows. */
Varied varied_terms(const Coefficients *series, size_t start, size_t count, double beta);

/* The terms of the same function in powers of 1/(beta P), as far as both series reach. P is 1 minus
 * the plaquette's series, and has the given value and error. That value also moves with the first
 * `summed` terms of the series, if it came from them. */
Varied varied_boosted(const Varied *series, const Varied *plaquette, double value, double error,
                      size_t summed);

typedef struct {
    double value, noise, missing; /* `missing` is infinite if the terms give no estimate of it */
    int order;                    /* the highest power of 1/beta that it uses */
    size_t poles, spurious;       /* of an approximant: those it has, and those it was denied */
} Estimate;

typedef struct {
    Estimate sum, pade; /* each at the order with the least whole error; the latter may be NaN */
    double reach;       /* beta of the highest approximant's first pole, over this beta, or NaN */
    bool blocked;       /* the two highest approximants have it near or above this beta */
} Estimates;

Estimates estimates_of(const Varied *v);

/* The noise and the missing orders in quadrature. */
double estimate_error(const Estimate *estimate);

#endif

/* Real polynomials in g^2 that start with 1, by which a step multiplies its force and its noise. */
#ifndef NSPT_SERIES_FACTOR_H
#define NSPT_SERIES_FACTOR_H

#include <complex.h>

enum { FACTOR_TERMS = 40 };

/* f = 1 + the sum of term[k] g^(2k+2) over k < count. A zeroed one is 1. */
typedef struct {
    int count;
    double term[FACTOR_TERMS];
    double complex excess; /* f(g) - 1, for the operations at a point; see factor_at */
} Factor;

/* f(g) - 1. */
double complex factor_excess(const Factor *f, double complex g);

/* f, ready for the ring whose point is g. */
Factor factor_at(Factor f, double complex g);

/* a b, and 1 + weight g^2 a. The result must fit. */
Factor factor_product(const Factor *a, const Factor *b);
Factor factor_raised(double weight, const Factor *a);

#endif

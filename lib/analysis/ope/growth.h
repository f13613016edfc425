/* The growth of the coefficients, and what follows from the leading renormalon. With its dimension
 * d, b = beta_1/(2 beta_0^2) and the limit r of theory/running.h, it predicts
 *
 *     p_n = N Nc/(2 pi) r^n Gamma(n + 1 + d b)/Gamma(1 + d b) (1 + c/(n + d b) + ...),
 *
 * where the factor Nc/(2 pi) makes N the normalisation of the series in alpha. */
#ifndef NSPT_OPE_GROWTH_H
#define NSPT_OPE_GROWTH_H

#include <stdbool.h>
#include <stddef.h>

#include "coefficients/coefficients.h"
#include "theory/running.h"

typedef struct {
    double value, error;
    bool weak; /* p_(n-1) is within three errors of zero, so the linear error means little */
} GrowthRatio;

/* p_n/(n p_(n-1)) for row i >= 1 of a series. It is not finite if p_(n-1) is zero. */
GrowthRatio growth_ratio(const Coefficients *series, size_t i);

/* p_n/N, without the correction c. */
long double renormalon_coefficient(Theory theory, int dimension, int n);

/* 1 + c/(n + d b), with c = d^2 (beta_1^2 - beta_0 beta_2)/(4 beta_0^4), less d b for the
 * plaquette's C_G. NaN if beta_2 is not known. */
double renormalon_correction(Theory theory, int dimension, int n);

/* The last order whose term is predicted to be below the one before: the whole part of
 * beta/r - d b, within 0 and 10^5. */
int predicted_order(Theory theory, int dimension, double beta);
/* The middle of the range of beta that has this order, to three digits. */
double predicted_beta(Theory theory, int dimension, int nbar);

#endif

/* The terms t_n = p_n beta^-(n+k) of a divergent series with the first power k, and the order at
 * which its sum ends. The series must have every order from 0 to its last, and have passed
 * covariance_check. */
#ifndef NSPT_OPE_TERMS_H
#define NSPT_OPE_TERMS_H

#include <stdbool.h>
#include <stddef.h>

#include "coefficients/coefficients.h"

/* The first minimum of |t_n|, the smallest one, or the one that the renormalon predicts. */
typedef enum { RULE_FIRST, RULE_GLOBAL, RULE_PREDICTED, RULES } Rule;
#define RULE_NAMES "first|global|predicted"

enum { NOT_PREDICTED = -1 };

typedef struct {
    const Coefficients *series;
    double beta;
    int predicted;              /* the order of the minimal term, or NOT_PREDICTED */
    size_t lost;                /* the first order with no signal, or the number of orders */
    long double *term, *weight; /* t_n and beta^-(n+k), which soon leave a double's range */
    bool *small;                /* p_n is within two errors of zero */
} Terms;

Terms terms_new(const Coefficients *series, double beta, int predicted);
void terms_free(Terms *terms);

/* term[0] + ... + term[last]. */
long double partial_sum(const long double *term, size_t last);
/* The covariance of the sum of the terms from a[0] to a[1] with that from b[0] to b[1]. */
long double terms_covariance(const Terms *terms, const size_t a[2], const size_t b[2]);

/* Only the first of these is a minimal term. */
typedef enum {
    END_MINIMUM,
    END_LAST_ORDER, /* the series ends before the minimum */
    END_NO_SIGNAL,  /* the minimum, or the rise after it, is noise */
    END_ZERO        /* the only minimum is a zero of the coefficients */
} Reason;

typedef struct {
    size_t nbar;
    Reason reason;
} Ending;

/* Where the rule ends the sum of `count` terms that begin at the order `first`. They are those of
 * the series, or a sample of them. A term that is small because the coefficients pass through
 * zero is passed over. That shows as a change of sign beside it, unless the signs alternate there,
 * or as a coefficient within two errors of zero, if the signal is not yet lost. */
Ending terms_end(const Terms *terms, const long double *term, size_t first, size_t count,
                 Rule rule);

#endif

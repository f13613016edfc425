/* Arithmetic on power series whose coefficients carry their derivatives by the rows of a source
 * series. Every function takes over the expansions that it is given by value. */
#ifndef NSPT_COEFFICIENTS_EXPANSION_H
#define NSPT_COEFFICIENTS_EXPANSION_H

#include "coefficients/coefficients.h"

/* The covariance costs the cube of this. */
enum { MOST_ALGEBRA_ORDERS = 256 };

typedef struct {
    const Coefficients *source;
    int lowest, terms; /* the powers from `lowest` on that are known */
    bool constant;     /* then all higher ones are known too, and vanish */
    long double *c;    /* for each term its value, and its derivative by each row */
} Expansion;

Expansion expansion_constant(const Coefficients *source, long double value);
/* A member of the source, which is 0 for a plain series, with its row n = 0 at the given power.
 * Fails if it has no rows, or a gap. */
Expansion expansion_member(const Coefficients *source, int member, int lowest);

/* a + sign b. What cancels but for round-off is zero. Constants that cancel leave no term, here and
 * in the logarithm. */
Expansion expansion_add(Expansion a, int sign, Expansion b);
Expansion expansion_multiply(Expansion a, Expansion b);
/* Exact zeros at the start of b only raise its first power. Fails if it then begins with a zero,
 * and warns if with nearly that. */
Expansion expansion_divide(Expansion a, Expansion b);
Expansion expansion_power(Expansion a, int exponent);
/* The square root. Fails unless a begins with a positive term, at an even power. */
Expansion expansion_root(Expansion a);
/* Fails unless a begins with a positive constant. */
Expansion expansion_log(Expansion a);

/* The error that the source's rows from `first` to below `end` give term n. */
long double expansion_error(const Expansion *a, int n, size_t first, size_t end);

/* The expansions as a series with the source's header: a joint one, or a plain one for a single
 * expansion. Those that begin later than the others get leading zeros. The caller names the
 * members.
 */
Coefficients expansions_to_series(Expansion *list, size_t count, bool joint);

/* A critical mass, and each member of the bilinears, has no row for its order 0, which vanishes.
 * This adds those rows. */
void series_begin_at_zero(Coefficients *series);

#endif

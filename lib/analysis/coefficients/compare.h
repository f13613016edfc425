/* A series beside reference values, order by order; see nspt-compare(1). */
#ifndef NSPT_COEFFICIENTS_COMPARE_H
#define NSPT_COEFFICIENTS_COMPARE_H

#include "coefficients/coefficients.h"

/* What is known of one order. NaN is nothing. */
typedef struct {
    double value, error; /* of the series */
    double reference, reference_error;
    double sigmas, percent; /* the bound on their difference is the sum of these two parts */
} Comparison;

/* One for each of the MAX_COEFFICIENTS orders, as a new array with nothing known. */
Comparison *comparison_new(void);

/* These two read "N:VALUE,..." and "N:SIGMAS:PERCENT,...". Bad text is a usage error. */
void comparison_parse_exact(Comparison *order, const char *text);
void comparison_parse_checks(Comparison *order, const char *text);

/* Takes the series, and the reference for the orders that have none yet. The reference may be NULL.
 * Fails if it is of another theory or observable; its lattice and its dynamics may differ. */
void comparison_fill(Comparison *order, const Coefficients *series, const Coefficients *reference);

/* Writes the orders that the series has or that are checked, and warns of each check that fails. */
void comparison_write(const Comparison *order, const Header *header, const Destination *to);

#endif

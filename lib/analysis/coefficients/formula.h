/* Formulas in the members of a joint series, such as -log((1-w2x2)*(1-w1x1)/(1-w1x2)^2):
 *
 *     list    = [name "="] sum {"," [name "="] sum}
 *     sum     = product {("+" | "-") product}
 *     product = factor {("*" | "/") factor}
 *     factor  = {"-"} (number | member | ["log" | "sqrt"] "(" sum ")") ["^" whole]
 *     whole   = integer | "(" integer ")"
 *
 * The one member of a plain series is called "a". */
#ifndef NSPT_COEFFICIENTS_FORMULA_H
#define NSPT_COEFFICIENTS_FORMULA_H

#include "coefficients/coefficients.h"

/* The number of the member with this name, or -1. */
int series_member(const Coefficients *series, const char *name);

/* A plain series for one formula with no name, and otherwise a joint one. A formula that cannot be
 * read is a usage error. */
Coefficients series_formula(const Coefficients *source, const char *text);

#endif

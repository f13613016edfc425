/* A bare parameter as it is published: a polynomial in g0^2, or a ratio of two in brackets, such as
 * (1 - 0.656 g0^2 - 0.152 g0^4)/(1 - 0.922 g0^2). */
#ifndef NSPT_THEORY_RATIO_H
#define NSPT_THEORY_RATIO_H

#include "cli/value.h"

/* Its first `terms` coefficients of 1/beta = g0^2/(2 Nc), at most MAX_ORDER + 1, less any last
 * zeros. Returns NULL, or what was expected. */
const char *parse_ratio(const char *text, double nc, size_t terms, RealList *series);

#endif

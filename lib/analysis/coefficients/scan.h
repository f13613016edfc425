/* One observable in theories that differ in Nf or in Nc alone, fitted order by order.
 *
 * The coefficient of 1/beta^k has k - 1 loops beside the first, so it is a polynomial of that
 * degree in x = Nf. Divided by (Nc^2 - 1) Nc^(2k - 2), it is one in x = 1/Nc^2, or with a
 * fundamental sea one of twice the degree in x = 1/Nc. That is cut short so that one theory is left
 * to test it. */
#ifndef NSPT_COEFFICIENTS_SCAN_H
#define NSPT_COEFFICIENTS_SCAN_H

#include "coefficients/coefficients.h"

/* The joint series whose member cJ has the coefficients of x^J, for the orders that the theories
 * fix. Warns of a misfit. Unless `fits` is NULL, writes the points and curves there. */
Coefficients series_scan(char *const *paths, size_t count, const char *fits);

#endif

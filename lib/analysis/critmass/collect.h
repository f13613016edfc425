/* The critical mass as one series, from the results of the runs of each order. */
#ifndef NSPT_CRITMASS_COLLECT_H
#define NSPT_CRITMASS_COLLECT_H

#include "coefficients/coefficients.h"

/* Reads outputs of nspt-critmass, and takes each order from the one whose runs did not have it as
 * an input. If there is none for m_c^(1), its input is the analytic value, with no error. Fails if
 * an order is determined twice or never, or the results differ in more than mass and theta. */
Coefficients masses_collect(char *const *paths, size_t count);

#endif

/* Coefficients whose values are known, so that a fit can hold them fixed. */
#ifndef NSPT_ONELOOP_KNOWN_H
#define NSPT_ONELOOP_KNOWN_H

#include "cli/value.h"
#include "table/header.h"

enum { KNOWN_ORDERS = 2 * MAX_ORDER + 1 };

/* Reads the argument of --fix, such as "0,1,2=2.96", into known[n]. That is NaN for an order that
 * is not named, and infinite for one with no value. The text may be NULL. */
void known_parse(const char *text, double known[KNOWN_ORDERS]);

/* Gives each order with no value the analytic p_n of the header's theory: p_0 and p_1 on its
 * lattice, or with `infinite` p_0 and, without fermions, p_1 and p_2. Fails for any other. */
void known_complete(double known[KNOWN_ORDERS], const Header *header, bool infinite);

#endif

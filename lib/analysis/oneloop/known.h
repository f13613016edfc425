/* Coefficients whose values are known, so that a fit can hold them fixed. */
#ifndef NSPT_ONELOOP_KNOWN_H
#define NSPT_ONELOOP_KNOWN_H

#include "cli/value.h"
#include "table/header.h"

enum { KNOWN_ORDERS = 2 * MAX_ORDER + 1 };

/* Reads the argument of --fix, such as "0,1,2=2.96", into known[n]. That is NaN for an order that
 * is not named, and infinite for one with no value. The text may be NULL. */
void known_parse(const char *text, double known[KNOWN_ORDERS]);

/* The highest analytic order. For the plaquette it is p_1 on the header's lattice, or with
 * `infinite` p_0 and, without fermions, p_2; for an improved action or smeared links it is p_0. For
 * a Polyakov loop and the observables below it is that of 1/beta, and for any other -1. */
int known_highest(const Header *header, bool infinite);

/* The power of 1/L with which a static self-energy, a critical mass or a member of the bilinears
 * depends on the volume, or 0 for any other observable. */
int known_power(const Header *header);

/* The coefficient of 1/beta in such an observable, on a lattice with the header's twist and these
 * extents, or for NULL in infinite volume. */
double known_one_loop(const Header *header, const int *extent);

/* The analytic value of an order in the header's theory. Fails if it has none. */
double known_value(int n, const Header *header, bool infinite);

/* Gives that to each order with no value. */
void known_complete(double known[KNOWN_ORDERS], const Header *header, bool infinite);

#endif

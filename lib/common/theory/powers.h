/* The bias that a finite time step leaves in a mean:
 *
 *     p(tau) = p + slope tau^power[0] + curvature tau^power[1]. */
#ifndef NSPT_THEORY_POWERS_H
#define NSPT_THEORY_POWERS_H

#include "table/header.h"

enum { MOST_TERMS = 3, HIGHEST_POWER = 4 };

typedef struct {
    size_t count; /* of the terms beside the constant: the degree */
    int power[MOST_TERMS - 1];
} TauPowers;

/* The header's integrator, "euler" if it names none. Fails on an unknown one. */
const char *integrator_of(const Header *header);

/* The lowest `degree` powers that the header's step leaves. They start at 2 for rk2 and lm if there
 * are no sea fermions, and for lm if their noise is compensated, as that of a clover term or of
 * smeared links is not; else at 1. A header that says nothing of fermions has them for lm, and for
 * rk2 has none, with a warning. */
TauPowers tau_powers(const Header *header, size_t degree);

/* The first power after these that the header's step leaves. With no linear term, lm has only even
 * ones that matter. */
int tau_next_power(const TauPowers *powers, const Header *header);

/* Fails if all the powers are above the lowest that the step leaves, and warns if that one is
 * missing among them. */
void tau_powers_check(const TauPowers *powers, const Header *header);

/* Sets the key "powers". */
void tau_powers_record(const TauPowers *powers, Header *header);

/* The function of tau that multiplies term j, which is 1 for j = 0. */
double tau_basis(const TauPowers *powers, size_t j, double tau);

#endif

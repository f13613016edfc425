/* Pade approximants of a sum of terms t_0 + t_1 z + ... + t_(n-1) z^(n-1), at z = 1. That with M
 * poles is A(z)/Q(z), where Q = 1 + q_1 z + ... + q_M z^M, A has the degree n - 1 - M, and the
 * ratio has the same n terms. So the last M terms obey t_k + q_1 t_(k-1) + ... + q_M t_(k-M) = 0.
 */
#ifndef NSPT_OPE_PADE_H
#define NSPT_OPE_PADE_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_POLES = 4 };

typedef struct {
    size_t poles;
    double value, q[MOST_POLES + 1];
    long double determinant; /* of the equations for Q; it vanishes if fewer poles will do */
} Pade;

/* Needs 2 M <= n. The value is NaN if the equations are singular. */
Pade pade_new(const double *term, size_t count, size_t poles);

/* Sets `reach` to the largest 1/z of the poles on or beside the positive axis, or 0. Returns false
 * if one of several poles has a zero within a thousandth of its place: the two all but cancel, and
 * are the mark of noise. */
bool pade_poles(const Pade *pade, const double *term, size_t count, double *reach);

#endif

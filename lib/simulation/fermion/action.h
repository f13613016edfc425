/* The fermion actions, each as a table of hops. A fermion is a matrix of colour.h for each
 * spin, and the operator is
 *
 *     M psi(x) = (diagonal + m) psi(x) + sum over the 8 steps of factor S U psi(x + step),
 *
 * where U is the link along the step and S acts on spin, or is the staggered phase. */
#ifndef NSPT_FERMION_ACTION_H
#define NSPT_FERMION_ACTION_H

#include "lattice/lattice.h"

enum { SPINS_MAX = 4, HALVES_MAX = 2 };

/* S = V V^+, where (V^+ psi)_a = psi_a + mix[a] psi_partner[a] for a < halves. The link multiplies
 * only these halves. With one spin there is no partner. */
typedef struct {
    double factor;
    int partner[HALVES_MAX];
    double complex mix[HALVES_MAX];
} Hop;

typedef struct {
    int spins, halves;
    int tastes;     /* flavours that one field describes */
    bool staggered; /* a hop along mu has the sign (-1)^(x_0 + .. + x_(mu-1)) */
    double diagonal;
    double contact; /* about M^-1(x, x), which adds only noise to the drift */
    Hop hop[STEPS];
    /* M0^+ M0 of the free operator, a number at each momentum. */
    double (*free_square)(const double p[DIMENSIONS], double mass);
} Action;

/* Wilson fermions have S = 1 - gamma_mu forwards and 1 + gamma_mu backwards, in the chiral basis
 * gamma_k = ((0, -i sigma_k), (i sigma_k, 0)), gamma_t = ((0, 1), (1, 0)), gamma_5 = diag(1, -1).
 */
Action fermion_action(Fermions kind);

#endif

/* The renormalisation factors of the quark bilinears on one field, from the four modes Omega of
 * zeromodes.h. An operator X has the 4 x 4 matrix
 *
 *     [X] = (Omega^+ gamma_5 Omega)^-1 Omega^+ gamma_5 X Omega.
 *
 * The conserved current J_mu is the forward hop of the operator along mu, less the backward one.
 * With each trace summed over the four directions,
 *
 *     Z_V = Tr [J][J] / Tr [J][gamma_mu],
 *     Z_A^2 = -Tr [J][J] / Tr [gamma_mu gamma_5]^2,
 *     (Z_P/Z_S)^2 = 4 / Tr [gamma_5]^2.
 *
 * They are real and gauge invariant. See THE BILINEARS in nspt-method(7). */
#ifndef NSPT_FERMION_BILINEARS_H
#define NSPT_FERMION_BILINEARS_H

#include "fermion/dirac.h"
#include "series/kernels.h"

enum { Z_V, Z_A, Z_P_OVER_S, Z_FACTORS };

/* z[i][k] is the coefficient of g^k in the factor i, for k = 0 .. terms. */
typedef struct {
    double z[Z_FACTORS][2 * MAX_ORDER + 1];
} Renormalisation;

/* The mode a begins with the wave in the spin a, and has fresh halos. Its top order is taken to be
 * 0: that meets only the free operators and the waves, to which it is orthogonal. by_block has room
 * for 32 (terms + 1) numbers on each block. Collective. */
Renormalisation bilinears_renormalise(const Links *links, const Quark *quark,
                                      const Solution omega[SPINS_MAX], double *by_block);

/* For each Nc: out = psi carried by the link, from g^0 to g^terms. psi ends one power earlier, and
 * spare is as large as out. */
typedef void CarryKernel(Representation representation, int terms, Vec *out, const Vec *link,
                         const Vec *psi, Vec *spare);
#define DECLARE_CARRY(nc) CarryKernel WITH_NC(carry, nc);
FOR_EACH_NC(DECLARE_CARRY)

#endif

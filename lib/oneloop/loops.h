/* The gluon parts of Wilson loops, 1 - Re Tr W / Nc = w_0 / beta + w_1 / beta^2 + ... */
#ifndef NSPT_ONELOOP_LOOPS_H
#define NSPT_ONELOOP_LOOPS_H

#include "oneloop/momenta.h"

/* w_0 of an r x t loop, averaged over the twelve ordered pairs of directions:
 *
 *     1/(2V) sum_k  R(k) (hat k_mu^2 + hat k_nu^2) / hat k^2  K_r(k_mu)^2 K_t(k_nu)^2,
 *
 * where K_n(k) = sin(n k/2) / sin(k/2) and R is step_factor(). The loop may be larger than the box.
 * The 1 x 1 loop gives the plaquette's p_0. */
double oneloop_wilson_loop(const TwistedBox *box, LangevinStep step, int r, int t);

/* The pure gauge p_1 in infinite volume, 4 Nc^2 (Nc^2 - 1) (0.0051069297 - 1 / (128 Nc^2)), from
 * Alles, Feo and Panagopoulos as quoted in arXiv:1807.09518. */
double oneloop_p1_gluon(int nc);

#endif

/* The gluon parts of loops, 1 - Re Tr W / Nc = w_0 / beta + w_1 / beta^2 + ... */
#ifndef NSPT_ONELOOP_LOOPS_H
#define NSPT_ONELOOP_LOOPS_H

#include "oneloop/momenta.h"

/* w_0 of an r x t loop, averaged over the twelve ordered pairs of directions:
 *
 *     1/(2V) sum_k  f_mu,nu(k) K_r(k_mu)^2 K_t(k_nu)^2,
 *
 * where K_n(k) = sin(n k/2) / sin(k/2), and f is the variance of hat k_mu A_nu - hat k_nu A_mu. For
 * Wilson's action that is (hat k_mu^2 + hat k_nu^2) / hat k^2 times step_factor(). The loop may be
 * larger than the box. The 1 x 1 loop gives the plaquette's p_0. */
double oneloop_wilson_loop(const TwistedBox *box, LangevinStep step, int r, int t);

/* A charge's Casimir over the fundamental one: 2 Nc^2 / (Nc^2 - 1) if it is adjoint, else 1. */
double casimir_ratio(int nc, bool adjoint);

/* w_0 of the Polyakov loop along an untwisted t: L_t^2 / (2V) times the sum of D_t,t over
 * k_t = 0, and times casimir_ratio(). */
double oneloop_polyakov(const TwistedBox *box, LangevinStep step, bool adjoint);

/* The coefficient of 1/beta in E = G^a G^a / 4 after a time t of Wilson flow:
 *
 *     Nc/V sum_k  exp(-2 t hat k^2)  sum_{mu<nu} c f_mu,nu(k),
 *
 * where c is 1 for the plaquette and cos^2(k_mu/2) cos^2(k_nu/2) for the clover. */
double oneloop_energy(const TwistedBox *box, LangevinStep step, double flow_time, bool clover);

/* Wilson's pure gauge p_1 in infinite volume, 4 Nc^2 (Nc^2 - 1) (0.0051069297 - 1 / (128 Nc^2)),
 * from Alles, Feo and Panagopoulos as quoted in arXiv:1807.09518. */
double oneloop_p1_gluon(int nc);

/* The same for p_2, 8 (Nc^2 - 1) (0.0023152583 - 0.002265487 Nc^2 + 0.000794223 Nc^4), with the
 * figures of tools/plaq.pl in github.com/michele-brambilla/parmalgt. */
double oneloop_p2_gluon(int nc);

#endif

/* The formulas of arXiv:1807.09518 on plain fields, site by site and with no shortcuts. They serve
 * for series and for ordinary matrices alike; g is a plain_coupling of the fields' degree. */
#ifndef NSPT_TESTS_THEORY_H
#define NSPT_TESTS_THEORY_H

#include "langevin/settings.h"
#include "unit/plainfield.h"

/* The loop from x that goes r steps along mu and then t along nu; t may be negative. */
Plain theory_loop(const PlainField *u, Site x, int mu, int r, int nu, int t);

/* 1 - Re Tr W/Nc, averaged over sites and ordered pairs of directions. */
Plain theory_mean_loop(const PlainField *u, int r, int t);

/* D = 1/(2 Nc) sum of c Pi(loop) over the 6 plaquettes and 18 rectangles that start with each link.
 */
PlainField theory_force(GaugeAction action, const PlainField *u);

/* G(x) U_mu(x) G(x + mu)^+. */
PlainField theory_transform(const PlainField *u, const PlainField *element);

/* The sum over mu of a_mu(x) - a_mu(x - mu). */
Plain theory_divergence(const PlainField *a, Site x);

/* One step and its gauge transformation. noise[0] is i sqrt(tau) eta of this step, and noise[1]
 * that of the next; drift may be NULL. */
PlainField theory_step(const Settings *settings, Plain g, const PlainField *u,
                       const PlainField *noise, const PlainField *drift);

/* gamma_x .. gamma_t, and their product gamma_5 for mu = 4. */
Plain theory_gamma(int mu);

/* What a fermion of the settings keeps of a field: all, or if it is adjoint all but the trace. */
PlainField theory_fermion(const Settings *settings, const PlainField *psi);

/* The clover term of M psi. */
PlainField theory_clover(const Settings *settings, Plain g, const PlainField *u,
                         const PlainField *psi);

/* M psi, with the mass of the settings as a series in g^2. On ordinary matrices, adjoint links are
 * explicit real ones. */
PlainField theory_dirac(const Settings *settings, Plain g, const PlainField *u,
                        const PlainField *psi);

/* psi + g s sum of x_mu H_mu phi over mu, where s is the clock and H_mu is the forward hop in M. */
PlainField theory_add_hops(const Settings *settings, Plain g, const PlainField *u,
                           const PlainField *psi, const PlainField *x, const PlainField *phi);

/* The flavours that one trace over a fermion field counts for, in a step with the sea. */
double theory_flavours(const Settings *settings);

/* The one-sided drift, which is plain if psi = M^-1 xi. */
PlainField theory_drift(const Settings *settings, Plain g, const PlainField *u,
                        const PlainField *psi, const PlainField *xi);

/* A 4 x 4 matrix acting on the spins. */
PlainField theory_spin(Plain matrix, const PlainField *psi);

/* The sum of Tr a^+ b over sites and parts. */
Plain theory_overlap(const PlainField *a, const PlainField *b);

#endif

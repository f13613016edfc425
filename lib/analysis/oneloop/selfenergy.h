/* The one-loop inverse propagator and bilinears of a Wilson fermion. A twist in t allows only
 * theta = 0.
 *
 * A fundamental fermion has p_perp = 0. An adjoint one cannot, so it has the least momentum with
 * n_x = 1 and n_y = 0, and a U(1) phase on its spatial links cancels that momentum. */
#ifndef NSPT_ONELOOP_SELFENERGY_H
#define NSPT_ONELOOP_SELFENERGY_H

#include "oneloop/momenta.h"

#define VALENCE_REFUSAL \
    "the valence phase theta needs an untwisted t, and twist xyzt has none; use xy or xyz"

typedef struct {
    double theta; /* the momentum is p = (0, 0, 0, theta / L_t) */
    double m0;    /* the bare mass at tree level */
    double xi;    /* the gauge parameter: 0 is Landau, 1 Feynman */
    bool adjoint;
    double csw; /* the clover term at tree level */
} ValenceQuark;

/* The coefficient of 1/beta in S(p)^-1, projected on the identity, with no counterterm:
 *
 *     (1/V) sum_k  D_mu,nu(k) tr/4 [delta_mu,nu cos(p_mu) / 2 - V_mu S(p + k) V_nu],
 *
 * where V_mu = sin(p + k/2)_mu + i gamma_mu cos(p + k/2)_mu, and a clover term adds
 * +-c_sw/4 cos(k_mu/2) [gamma.sin k, gamma_mu] to the two. A finite step rescales the transverse
 * part of D by step_factor(), which is exact for fields fixed to Landau gauge.
 * An adjoint fermion weights each gluon by adjoint_weight().
 * At theta = 0 and m0 = 0 this is -m_c^(1), in any gauge. */
double oneloop_gamma1(const TwistedBox *box, LangevinStep step, ValenceQuark valence);

typedef enum { FACTOR_V, FACTOR_A, FACTOR_P_OVER_S } BilinearFactor;

/* The coefficient of 1/beta in Z_V, Z_A or Z_P/Z_S, as defined on the four zero modes of a massless
 * quark, with all four directions mu. One gluon adds R = S(k) V to the modes, and
 * R' = gamma_5 R^+ gamma_5 to their duals, so a matrix Gamma gains <Gamma> = tr/4 Gamma^-1 R' Gamma
 * R. The conserved current gains j, the term in i gamma_mu p_mu of the sum above. Then
 *
 *     Z_V = j - <gamma_mu>,    Z_A = j - <gamma_mu gamma_5>,    Z_P/Z_S = <1> - <gamma_5>. */
double oneloop_bilinear(const TwistedBox *box, LangevinStep step, bool adjoint, double csw,
                        BilinearFactor factor);

/* The radius of convergence in theta of the massless gamma^(1). The nearest singularity is the pole
 * of the inner fermion at the least spatial momentum that a gluon can give it. */
double oneloop_theta_radius(const TwistedBox *box, bool adjoint);

#endif

/* The momenta of a twisted box, and sums over its gluons.
 *
 * A momentum is k_mu = 2 pi n_mu / N_mu on the fine grid: N_mu = Nc L_mu along a twisted direction
 * and L_mu along the others. With three twisted directions only n_z = n_x + n_y (mod Nc) occurs.
 * That leaves Nc^2 V momenta. Gluons are traceless and lack the V of them with k_perp = 0, that is
 * with n_x = n_y = 0 (mod Nc). */
#ifndef NSPT_ONELOOP_MOMENTA_H
#define NSPT_ONELOOP_MOMENTA_H

#include <stdbool.h>

enum { MOST_COLOURS = 100 };

typedef struct {
    int extent[4]; /* x, y, z, t */
    int nc;
    bool twist_z; /* twisted in xyz, not in xy alone */
} TwistedBox;

/* The discretised Langevin process. tau = 0 is the path integral itself. */
typedef struct {
    double tau;
    bool rk2;
} LangevinStep;

typedef struct {
    int n[4];
    double sin_half[4], cos_half[4]; /* of k_mu / 2 */
    double hat2;                     /* sum of (2 sin(k_mu / 2))^2 */
} Gluon;

/* V, the number of sites. */
double box_volume(const TwistedBox *box);

/* N_mu, the extent of the fine grid. */
int box_fine_extent(const TwistedBox *box, int mu);

/* Whether the point n of the fine grid is a momentum of a fermion with smell, or of a gluon. */
bool box_has_momentum(const TwistedBox *box, const int n[4]);
bool box_has_gluon(const TwistedBox *box, const int n[4]);

/* (1/V) times the sum of term(k) over all gluon momenta. The weight is that of
 * <A_mu A_nu> = (1/V) sum_k D_mu,nu(k), with U = exp(i A / sqrt(beta)). */
double gluon_sum(const TwistedBox *box, double (*term)(const Gluon *k, const void *context),
                 const void *context);

/* The factor by which a finite step raises the variance of a transverse gluon. With
 * x = tau hat2 / (2 Nc) it is 1 / (1 - x/2) for Euler and (1 - x/2) / (1 - x/2 + x^2/4) for the
 * second-order scheme. Needs tau < Nc / 4. */
double step_factor(LangevinStep step, int nc, double hat2);

#endif

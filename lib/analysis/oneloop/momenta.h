/* The momenta of a twisted box, and sums over its gluons.
 *
 * A momentum is k_mu = 2 pi n_mu / (Nc L_mu). Its class a = n_x + Nc n_y, with n_x and n_y taken
 * modulo Nc, fixes n_z and n_t modulo Nc (see twist_fine), so each of the Nc^2 classes has V
 * momenta. Gluons and adjoint fermions are traceless and lack class 0, that of k_perp = 0. */
#ifndef NSPT_ONELOOP_MOMENTA_H
#define NSPT_ONELOOP_MOMENTA_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "theory/gaugeaction.h"
#include "theory/stout.h"

enum { MOST_COLOURS = 100 };

typedef struct {
    int extent[4]; /* x, y, z, t */
    int nc;
    Twist twist;
    GaugeAction action;
    Stout stout; /* of the links in the loop or the fermion that a sum describes */
} TwistedBox;

/* The discretised Langevin process. tau = 0 is the path integral itself. */
typedef struct {
    double tau;
    int integrator;
} LangevinStep;

typedef struct {
    int perp, n[4];                  /* its class and momentum */
    double sin_half[4], cos_half[4]; /* of k_mu / 2 */
    double hat[4], hat2;             /* 2 sin(k_mu / 2), and the sum of their squares */
    /* Its propagator in Landau gauge is D = the sum of variance vector vector^T. */
    GluonModes modes;
    double variance[3];
} Gluon;

/* V, the number of sites. */
double box_volume(const TwistedBox *box);

/* The coordinates of a site, counted with t running fastest. */
void box_site(const TwistedBox *box, size_t site, int x[4]);

/* The n_mu, from 0 to Nc L_mu - 1, of the momentum of a class whose whole part is 2 pi k / L. */
void box_momentum(const TwistedBox *box, int perp, const int k[4], int n[4]);

/* The colour factor of a gluon of class b on an adjoint fermion of class a, over that on a
 * fundamental one: |[Gamma_a, Gamma_b]|^2 = 4 sin^2(pi (a_x b_y - a_y b_x) / Nc). */
double adjoint_weight(int nc, int a, int b);

/* (1/V) times the sum of term(k) over all gluon momenta. The weight is that of
 * <A_mu A_nu> = (1/V) sum_k D_mu,nu(k), with U = exp(i A / sqrt(beta)). */
double gluon_sum(const TwistedBox *box, LangevinStep step,
                 double (*term)(const Gluon *k, const void *context), const void *context);

/* The denominator of a fermion's propagator, or NaN at a pole. There round-off leaves about 1e-32
 * in place of zero, and below the bound it would spoil the sixth digit. */
static inline double off_pole(double denominator)
{
    return denominator < 1e-20 ? NAN : denominator;
}

/* The factor (1 - rho hat k^2)^(2 steps) by which smearing lowers the variance of a transverse
 * gluon. At one loop that is all it does: it leaves a longitudinal gluon alone, and its terms with
 * two gluons are commutators, whose mean is 0. */
static inline double stout_factor(Stout stout, double hat2)
{
    return stout.steps > 0 ? pow(1 - stout.rho * hat2, 2 * stout.steps) : 1;
}

/* The factor by which a finite step raises the variance of a transverse gluon. With
 * x = tau stiffness / (2 Nc) it is 1 / (1 - x/2) for Euler, (1 - x/2) / (1 - x/2 + x^2/4) for rk2,
 * and 1 for lm. Needs x < 2. */
double step_factor(LangevinStep step, int nc, double stiffness);

#endif

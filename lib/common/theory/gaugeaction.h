/* The gauge action, of plaquettes and 1 x 2 rectangles:
 *
 *     S = beta sum of c0 (1 - Re Tr U_plaquette/Nc) + c1 (1 - Re Tr U_rectangle/Nc),
 *
 * with c0 = 1 - 8 c1 and beta = 2 Nc/g0^2. All that follows from its free field is here, and its
 * force is in gauge/force.h. */
#ifndef NSPT_THEORY_GAUGEACTION_H
#define NSPT_THEORY_GAUGEACTION_H

#include "theory/theory.h"

#define GAUGE_ACTION_NAMES "wilson|symanzik|iwasaki|dbw2"

/* A zeroed one is Wilson's. */
typedef struct {
    double c1;
} GaugeAction;

/* A row for a tool's table of options. */
// clang-format off
#define GAUGE_ACTION_OPTION(name) \
    {"gauge-action", GAUGE_ACTION_NAMES "|C1", \
     "by name, or by the weight of its rectangles (default wilson)", .text = (name)}
// clang-format on

static inline double gauge_action_c0(GaugeAction action)
{
    return 1 - 8 * action.c1;
}

/* From a name or a number, or Wilson's for NULL. Anything else is a usage error. */
GaugeAction gauge_action_parse(const char *text);

/* The key "gauge-action" has its name, or else c1, and is left out for Wilson's. Reading fails on
 * anything else. */
GaugeAction header_gauge_action(const Header *header);
void gauge_action_record(GaugeAction action, Header *header);

/* Fails unless the header has Wilson's action, of which alone `what` is known. */
void require_wilson_action(const Header *header, const char *what);

/* A free gluon with the lattice momentum hat = 2 sin(k/2) has the force K A/(2 Nc), where
 *
 *     K_mu,nu = delta_mu,nu sum over rho of q_mu,rho hat_rho^2 - q_mu,nu hat_mu hat_nu,
 *     q_mu,nu = 1 - c1 (hat_mu^2 + hat_nu^2).
 *
 * These are the three eigenvalues of K, and their unit vectors, that are transverse to hat, which
 * may not be 0. The propagator in Landau gauge is the sum of vector vector^T/stiffness. */
typedef struct {
    double stiffness[3], vector[3][4];
} GluonModes;

GluonModes gauge_action_modes(GaugeAction action, const double hat[4]);

/* A usage error unless tau is below Nc/(4 c0), where the stiffest mode becomes unstable. */
void gauge_action_check_step(GaugeAction action, int nc, double tau);

/* The Langevin time 2 Nc/stiffness in which the amplitude of the slowest gluon falls by a factor e.
 */
double gauge_action_relaxation(GaugeAction action, const int extent[4], int nc, Twist twist);

#endif

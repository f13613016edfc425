/* The terms beyond tau^2 in the bias that lm leaves in the plaquette series P. They are close to
 *
 *     0.03 P x dP/dx (t^4 + t^6),   x = 1/beta,   t = 3 tau s^2/Nc,
 *
 * where s is the clock: the step acts as a shift of the coupling. nspt-statistics(7) sets this
 * beside the measurements. */
#ifndef NSPT_TIMESTEP_BIAS_H
#define NSPT_TIMESTEP_BIAS_H

#include "cli/value.h"
#include "table/header.h"

/* The part of its error that the bias of a result may reach. */
#define BIAS_ALLOWED (1.0 / 3)

typedef struct {
    bool known; /* lm with no term linear in tau, Wilson's gauge action, and the plaquette */
    /* and a theory in which the rule was measured: SU(3) with no sea or up to two staggered
     * flavours, solved in one step of four at least, and a clock no stronger than "auto" */
    bool measured;
    int next_power; /* of tau, after those of the fit; only fits with twins need it */
    double nc;
    RealList clock; /* A1, A2, ... */
    double pace;    /* that of clock_pace */
} BiasModel;

BiasModel bias_model(const Header *history);

/* For time steps that are chosen by the rule: warns unless it was measured. */
void bias_warn_of_guess(const BiasModel *model);

/* Writes those terms of p_0 ... p_(count - 1), from the coefficients p. */
void bias_of_orders(const BiasModel *model, double tau, const double *p, size_t count,
                    double *bias);

/* The same for the sum, at the coupling that a condensate is taken from: beta = 5.6 for SU(3), and
 * the same p_0/beta for other groups. */
double bias_of_sum(const BiasModel *model, double tau);

#endif

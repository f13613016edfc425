/* Which time steps to run, and for how long, for the least error^2 x core time at tau = 0.
 *
 * A run of Langevin time T costs T/tau, and its mean has the variance 1/T. */
#ifndef NSPT_TIMESTEP_DESIGN_H
#define NSPT_TIMESTEP_DESIGN_H

#include "cli/value.h"
#include "table/writer.h"
#include "theory/powers.h"
#include "timestep/bias.h"

enum { MOST_DESIGN_STEPS = 16 };

typedef struct {
    TauPowers powers;
    size_t steps;
    double tau[MOST_DESIGN_STEPS];   /* rising */
    double share[MOST_DESIGN_STEPS]; /* of the Langevin time, in whole thousandths */
    double cost; /* error^2 x core time, relative to one run at the largest given step */
    double bias; /* that the fit leaves in the sum, or NaN if there was no aim */
} TauDesign;

/* One given step is an upper limit, up to which one step of two digits is chosen for each term.
 * Several are all kept. Each gets at least a tenth of the time, or half of an equal share if that
 * is less. A list that cannot be fitted is a usage error. */
TauDesign design_new(const RealList *given, TauPowers powers);

/* The cheapest design whose fit leaves the sum a bias within BIAS_ALLOWED of the error `aim`. It
 * has the given powers, or if there are none, 2 or 2,4. One given step is an upper limit, up to
 * which one more step than terms is chosen, so that the fit is tested. Fails if given steps are too
 * large. */
TauDesign design_aimed(const RealList *given, TauPowers powers, const BiasModel *model, double aim);

/* Writes the table "tau share". */
void design_write(const TauDesign *design, const Destination *destination);

#endif

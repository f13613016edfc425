/* The errors that planned runs will have, from a series that earlier runs gave.
 *
 * The mean over a Langevin time T on V sites has the variance c/(V s^2 T), where s^2 is the pace of
 * the clock, and c depends on the order but little on V, tau or the clock. The fit in tau turns
 * these into the variance c u/(V s^2) at tau = 0, where u follows from the steps and their times
 * alone. So the whole covariance scales as u/(V s^2). */
#ifndef NSPT_PLAN_FORECAST_H
#define NSPT_PLAN_FORECAST_H

#include "coefficients/coefficients.h"
#include "plan/runs.h"
#include "theory/powers.h"

/* The values of the known series of the same theory that is most like the runs, with the errors of
 * the runs, which must be of one lattice. Empty, with a warning, if no such series has the key
 * times. */
Coefficients forecast_series(const PlannedRuns *runs, TauPowers powers, const TableList *known);

#endif

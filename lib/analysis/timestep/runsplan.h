/* What nspt-tauextrap --design does, in place of a fit. */
#ifndef NSPT_TIMESTEP_RUNSPLAN_H
#define NSPT_TIMESTEP_RUNSPLAN_H

#include "cli/options.h"
#include "table/writer.h"
#include "theory/powers.h"

/* Writes the best design of design.h for these steps. With an aim above 0 it reads one history, for
 * its bias model. */
void runs_plan_write(const RealList *steps, TauPowers powers, double aim, Operands files,
                     const Destination *to);

#endif

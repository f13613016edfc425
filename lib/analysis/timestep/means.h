/* From histories to the means that are fitted in tau. */
#ifndef NSPT_TIMESTEP_MEANS_H
#define NSPT_TIMESTEP_MEANS_H

#include "history/assess.h"
#include "timestep/tauproblem.h"

/* Completes a problem that has its powers and its fixed values, and warns of the doubts in each
 * ensemble of assess_read. Fails if the time steps are too few. */
void means_take(TauProblem *problem, const Histories *histories, const IntegerList *skip,
                CovarianceKind kind);
void means_free(TauProblem *problem);

#endif

/* TAUS = auto: short runs on 4^4 choose how the chains of a theory step.
 *
 * A trial is a chain and its twin, of a fixed number of steps. It passes if their difference is
 * small beside the scatter of the chain. The first has the longest step and the sparsest sea that
 * are worth trying, and each that fails leads to a denser sea, or then to a shorter step. No time
 * is measured, and neither the lattices nor TIME play a part. nspt-pipelines(7) has the rules. */
#ifndef NSPT_STUDY_PILOT_H
#define NSPT_STUDY_PILOT_H

#include "study/settings.h"

/* Gives TAUS, and those settings of the dynamics that the user has left open, their values. They
 * come from a file in runs/ if an earlier pilot has left one. With `announce` they are printed, and
 * kept there. */
void pilot_choose(Settings *settings, bool announce);

#endif

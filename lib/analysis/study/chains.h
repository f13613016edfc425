/* The rows that each pipeline makes of one chain: its warm-up, its measurements and its twins. */
#ifndef NSPT_STUDY_CHAINS_H
#define NSPT_STUDY_CHAINS_H

#include "study/runs.h"

/* The steps that make up a Langevin time, at least one, in whole stays. */
int64_t steps_in(const Settings *settings, double time, const char *tau);

/* `chain` has its lattice, tau, order, replica, mass and warm_up. The first adds that warm-up. The
 * second adds the rest of its time, and then any TWINS if `settling` is above 0: the time that each
 * of those loses. */
void chains_add_warm_up(Study *study, Run chain);
void chains_add(Study *study, Run chain, double time, double settling);

/* One that measures the critical mass alone, and has its target. */
void chains_add_tuning(Study *study, Run chain, double time);

#endif

/* TAUS = auto: short runs on 4^4 choose how the chains of a theory step.
 *
 * A trial is a chain and its twin, of a fixed number of steps. It passes if their difference is
 * small beside the scatter of the chain. The first has the longest step and the sparsest sea that
 * are worth trying, and each that fails leads to a denser sea, or then to a shorter step. No time
 * is measured, and neither the lattices nor TIME play a part. nspt-pipelines(7) has the rules. */
#ifndef NSPT_STUDY_PILOT_H
#define NSPT_STUDY_PILOT_H

#include "study/settings.h"

/* What happens if no earlier pilot has left its choice in runs/. */
typedef enum {
    PILOT_GUESSES, /* it takes the first trial's settings, untried */
    PILOT_RUNS,
    PILOT_DECIDES, /* it runs, and leaves its choice there; that is printed in any case */
} Piloting;

/* Gives TAUS, and those settings of the dynamics that the user has left open, their values. */
void pilot_choose(Settings *settings, Piloting piloting);

#endif

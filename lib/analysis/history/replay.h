/* Stretches of history that have the same noise, found from the numbers alone.
 *
 * Runs with one noise soon turn up and down at the same rows, whatever their starts, seeds, step
 * numbers or digits. Turns are blind to an offset, a drift and a common transient. */
#ifndef NSPT_HISTORY_REPLAY_H
#define NSPT_HISTORY_REPLAY_H

#include "history/ensemble.h"

/* Within an ensemble, makes the later of two such stretches NaN wherever the earlier has a value,
 * and warns. Warns too if two ensembles share their noise, by their numbers or their seeds. */
void drop_replays(Ensemble *ensemble, size_t ensembles);

#endif

/* Chains that stop moving, and go on reporting their last value. */
#ifndef NSPT_HISTORY_FROZEN_H
#define NSPT_HISTORY_FROZEN_H

#include "history/ensemble.h"

/* Where a column that moves elsewhere in the ensemble keeps one value for too long to be chance,
 * makes the repeats NaN and warns. Warns too if nothing moves at all. */
void drop_frozen(Ensemble *ensemble, char *const *name);

#endif

/* Where a series sinks into its noise. */
#ifndef NSPT_COEFFICIENTS_SIGNAL_H
#define NSPT_COEFFICIENTS_SIGNAL_H

#include "coefficients/coefficients.h"

/* The row at which the signal is lost, or series->count if there is none. It is the first that is
 * within two errors of zero, unless a later one is five errors away: then that coefficient was
 * merely small. The errors count `scale` times. */
size_t signal_lost(const Coefficients *series, double scale);

/* Flags the rows from that one on, in each member, and names the lowest such order in a warning and
 * as the key "signal-lost". If a fit in the volume left a misfit, the errors are raised by it. */
void signal_mark(Coefficients *series);

#endif

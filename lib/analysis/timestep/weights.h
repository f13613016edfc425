/* Errors that can serve as weights in the fit in tau. The method is in nspt-statistics(7).
 *
 * The error of a short run is too noisy to weigh by, and that of a run with spikes grows with its
 * mean. But the variance V of a row, and the variance S/T that autocorrelations add to the mean of
 * a Langevin time T, hardly depend on tau. Pooled over the time steps, they predict
 *
 *     error^2 = min(V, V/rows + S/T). */
#ifndef NSPT_TIMESTEP_WEIGHTS_H
#define NSPT_TIMESTEP_WEIGHTS_H

#include "history/average.h"

/* Where a mean's own error is not known, makes the prediction its `weighing` error. The error and
 * covariance of a short run are raised to at least that. With `together`, all columns of a time
 * step are raised and weighed alike, so that what cancels between them still does after the fit. */
void weights_settle(Average *average, const double *tau, size_t taus, bool together);

/* Weighs differences as their root, but for one factor that all columns share. */
void weights_follow(Average *twin, const Average *root);

#endif

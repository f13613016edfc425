/* Averages and extrapolations as series files, with the warnings that go with them.
 * The histories are those of assess_read. */
#ifndef NSPT_TIMESTEP_SUMMARY_H
#define NSPT_TIMESTEP_SUMMARY_H

#include "coefficients/coefficients.h"
#include "history/join.h"
#include "timestep/extrapolate.h"

/* Both leave out, with a warning, the orders that have no result. They name the order where the
 * signal is lost, in a warning, in the flags and as the header key "signal-lost". Not so for a
 * joint series, where only the signal of what is derived from it matters. */
Coefficients series_of_average(const Histories *histories, const Average *average);
Coefficients series_of_extrapolation(const Histories *histories, const TauProblem *problem,
                                     const Extrapolation *result);

/* Writes the same coefficients with the covariance that has not been repaired. */
void write_raw_covariance(const char *path, const Coefficients *series, const Histories *histories,
                          const TauProblem *problem, const Extrapolation *result);

/* Writes "n tau value error fit ...": each mean, beside the fitted curve at its time step. */
void write_tau_fits(const char *path, const Histories *histories, const TauProblem *problem,
                    const Extrapolation *result);

/* Writes "n tau value error": each curve, from 0 to a little beyond the largest time step. */
void write_tau_curves(const char *path, const Histories *histories, const TauProblem *problem,
                      const Extrapolation *result);

#endif

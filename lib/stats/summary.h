/* Averages and extrapolations as series files, with the warnings that go with them. */
#ifndef NSPT_STATS_SUMMARY_H
#define NSPT_STATS_SUMMARY_H

#include "io/coefficients.h"
#include "stats/extrapolate.h"
#include "stats/join.h"

/* Both leave out, with a warning, the orders that have no result. They name the order where the
 * signal is lost, in a warning, in the flags and as the header key "signal-lost". */
Coefficients series_of_average(const struct histories *histories, const struct average *average);
Coefficients series_of_extrapolation(const struct histories *histories,
                                     const struct tau_problem *problem,
                                     const struct extrapolation *result);

/* Writes the same coefficients with the covariance that has not been repaired. */
void write_raw_covariance(const char *path, const Coefficients *series,
                          const struct tau_problem *problem, const struct extrapolation *result);

/* Writes "n tau value error fit ...": each mean, beside the fitted curve at its time step. */
void write_tau_fits(const char *path, const struct histories *histories,
                    const struct tau_problem *problem, const struct extrapolation *result);

#endif

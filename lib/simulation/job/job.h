/* All that nspt-evolve is asked to do. */
#ifndef NSPT_JOB_JOB_H
#define NSPT_JOB_JOB_H

#include "langevin/settings.h"

typedef struct {
    Settings settings;
    int64_t steps; /* the total, with those before a restart */
    int threads;
    const char *output, *fields, *checkpoint, *start; /* NULL if not given */
    int64_t fields_every;
    int64_t checkpoint_every; /* 0 to go by the clock */
    double walltime;          /* seconds, or 0 */
    bool verbose;
} Job;

/* Ends with a usage error if the settings are bad, or the files and intervals do not go together.
 */
void job_check(const Job *job);

/* The bytes that the fullest of so many ranks takes. */
double job_memory(const Job *job, int ranks);

/* Those in which the highest order settles after a cold start. */
double job_thermalisation_steps(const Job *job);

/* Prints what the job would need on so many ranks, and allocates no field. */
void job_print_plan(const Job *job, int ranks);

/* Warns if a disk has no room for what is written after this step. The files must exist. */
void job_warn_if_cramped(const Job *job, int64_t step);

/* Warns if a chain of this final age is short against the slowest mode. */
void job_warn_if_short(const Job *job, int64_t age);

#endif

/* What a job will need, as tables for nspt-plan. nspt-evolve(1) describes their columns. */
#ifndef NSPT_JOB_NEEDS_H
#define NSPT_JOB_NEEDS_H

#include "job/job.h"

/* For so many ranks. Allocates no field. */
void needs_write(const Job *job, int ranks);

/* Takes steps until they are those of a run that is under way, and then times whole cycles of the
 * sea and the stay. It touches none of the job's files, and is for one rank. */
void timing_write(const Job *job);

#endif

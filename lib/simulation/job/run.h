/* The loop of nspt-evolve. */
#ifndef NSPT_JOB_RUN_H
#define NSPT_JOB_RUN_H

#include "job/job.h"

/* Begins or resumes a checked job. Returns STATUS_OK once all its steps are taken, or
 * STATUS_RESUMABLE if it was told to stop before. Collective. */
int run_job(const Job *job);

#endif

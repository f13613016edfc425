/* Where a run takes up its chain: at its checkpoint if there is one, else at the field of --start,
 * else cold. */
#ifndef NSPT_JOB_ORIGIN_H
#define NSPT_JOB_ORIGIN_H

#include "job/job.h"
#include "table/header.h"

typedef struct {
    Header header; /* the keys of the run, for its history and records */
    bool resumed;
    int64_t step;       /* the steps that the run has taken already */
    int64_t start_step; /* the age of the field that it began from */
    int sea_phase;      /* that of Settings */
} Origin;

/* Loads the field into cold links of the job's settings. It fails if a stored field does not suit
 * the job. Collective. */
Origin origin_load(const Job *job, const Links *links);

#endif

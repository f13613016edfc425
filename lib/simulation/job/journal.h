/* What a run writes: its history, its fields and its checkpoint. The first two are on disk at least
 * as far as the checkpoint at every moment, so a kill loses only the steps since then. All calls
 * are collective. */
#ifndef NSPT_JOB_JOURNAL_H
#define NSPT_JOB_JOURNAL_H

#include "archive/writer.h"
#include "job/origin.h"
#include "table/writer.h"

typedef struct {
    const Job *job;
    const Header *header;
    Output *output; /* on rank 0, if there is a history */
    TableWriter *history;
    FieldWriter *fields;
} Journal;

/* Locks the files of the job, before anything reads them, and proves that they can be written. */
void journal_claim(const Job *job);

/* Checks the files against the origin. If steps remain, it cuts them back to it and opens them. */
Journal journal_open(const Job *job, const Origin *origin);

/* Writes the row of a step, and its field if one is due. */
void journal_add(const Journal *journal, int64_t step, const double *measured, const Links *links);

void journal_checkpoint(const Journal *journal, int64_t step, const Links *links);

/* Closes and unlocks the files. */
void journal_close(Journal *journal);

#endif

/* Where the files of a stopped run stand against its checkpoint. They may run ahead of it, and end
 * in the middle of a row or record. These only read, on one rank; a file that cannot be continued
 * ends the tool. `run` holds the keys of the run, and `step` is that of the checkpoint. */
#ifndef NSPT_JOB_RESUME_H
#define NSPT_JOB_RESUME_H

#include "table/header.h"

/* Fails, naming both values, unless `stored` has every key of the run with the same value. */
void resume_check_keys(const Header *run, const Header *stored, const char *path);

/* The bytes of a history up to the row of the checkpoint; 0 if it must be begun again. */
int64_t resume_history_bytes(const char *path, const Header *run, int64_t step);

/* The bytes of a field stream up to the last record that is not later than the checkpoint. The run
 * stores a field every `every` steps. */
int64_t resume_fields_bytes(const char *path, const Header *run, int64_t step, int64_t every);

#endif

/* Locks that keep a second process off the files of a run. A lock lasts until claims_release or the
 * end of the process, however that comes, so none is ever stale. Three may be held at once. */
#ifndef NSPT_MACHINE_CLAIM_H
#define NSPT_MACHINE_CLAIM_H

#include <stdbool.h>

/* Both lock a regular file for writing, or fail. If the file is missing now, and empty when the
 * tool fails, it is removed. The first locks the file itself, which it makes. The second locks an
 * empty FILE.lock instead. That is for a file that is replaced by renaming, or that MPI-IO opens:
 * NFS turns the lock into one on all its bytes, for which those of MPI-IO would wait for ever. */
void claim_file(const char *path);
void claim_name(const char *path);

/* Renames a claimed file to the first free name of FILE.old, FILE.old2, ..., which it returns as a
 * new string. The claim stays with FILE. */
char *claim_set_aside(const char *path);

/* Unless the files were `used`, it removes those that it made, as on failure. */
void claims_release(bool used);

#endif

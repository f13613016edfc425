/* Locks that keep a second process off the files of a run. A lock lasts until claims_release or the
 * end of the process, however that comes, so none is ever stale. Three may be held at once. */
#ifndef NSPT_MACHINE_CLAIM_H
#define NSPT_MACHINE_CLAIM_H

#include <stdbool.h>

/* Locks a regular file for writing, or fails. A missing file is made, and is removed again if the
 * tool fails while it is empty. */
void claim_file(const char *path);

/* Locks a file that is replaced by renaming, through an empty FILE.lock beside it. */
void claim_name(const char *path);

/* Renames a claimed file to the first free name of FILE.old, FILE.old2, ..., which it returns as a
 * new string, and claims a new FILE. */
char *claim_set_aside(const char *path);

/* Unless the files were `used`, it removes those that it made, as on failure. */
void claims_release(bool used);

#endif

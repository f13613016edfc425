/* An existing regular file that several ranks read or write at once, through MPI-IO. It is only for
 * runs with more than one rank. Any error ends the tool. */
#ifndef NSPT_MACHINE_SHAREDFILE_H
#define NSPT_MACHINE_SHAREDFILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct SharedFile SharedFile;

/* Collective. */
SharedFile *shared_open(const char *path, bool writing);
void shared_sync(SharedFile *file);
void shared_close(SharedFile *file);

/* Reads or writes, as the file was opened, fewer than 2^31 bytes. Local. */
void shared_transfer(SharedFile *file, int64_t offset, void *data, size_t bytes);

#endif

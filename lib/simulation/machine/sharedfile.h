/* A regular file that several ranks read or write at once, through MPI-IO. Any error ends the tool.
 */
#ifndef NSPT_MACHINE_SHAREDFILE_H
#define NSPT_MACHINE_SHAREDFILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct SharedFile SharedFile;

/* Collective. Opening for writing makes a missing file, striped over as many servers as there are
 * ranks, up to 32. It returns NULL if there is one rank, or if MPI-IO cannot be given the name. */
SharedFile *shared_open(const char *path, bool writing);
void shared_sync(SharedFile *file);
void shared_close(SharedFile *file);

/* Reads or writes, as the file was opened, fewer than 2^31 bytes. Local. */
void shared_transfer(SharedFile *file, int64_t offset, void *data, size_t bytes);

#endif

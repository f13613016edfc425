#include "machine/sharedfile.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "io/files.h"

#ifdef NSPT_MPI

#include <mpi.h>

struct SharedFile {
    MPI_File handle;
    char *path;
    bool writing;
};

/* MPI has one code for most causes, but the system call that failed leaves its errno. */
static void check(const SharedFile *file, int code)
{
    if (code == MPI_SUCCESS)
        return;
    if (file->writing && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG))
        cli_fail("cannot write %s: %s; free some space or write elsewhere", file->path,
                 strerror(errno));
    char cause[MPI_MAX_ERROR_STRING];
    int length;
    MPI_Error_string(code, cause, &length);
    cli_fail("cannot %s %s: %s; it must be on a working disk that every rank sees",
             file->writing ? "write" : "read", file->path, cause);
}

SharedFile *shared_open(const char *path, bool writing)
{
    SharedFile *file = xcalloc(1, sizeof *file);
    *file = (SharedFile){.path = xstrdup(path), .writing = writing};
    /* Open MPI 4.1 cannot open a relative name of one character. */
    char *absolute = file_resolve(path);
    errno = 0;
    check(file, MPI_File_open(MPI_COMM_WORLD, absolute, writing ? MPI_MODE_WRONLY : MPI_MODE_RDONLY,
                              MPI_INFO_NULL, &file->handle));
    free(absolute);
    return file;
}

void shared_sync(SharedFile *file)
{
    errno = 0;
    check(file, MPI_File_sync(file->handle));
}

void shared_close(SharedFile *file)
{
    errno = 0;
    check(file, MPI_File_close(&file->handle));
    free(file->path);
    free(file);
}

/* Open MPI reports a full disk as success with a short count. */
void shared_transfer(SharedFile *file, int64_t offset, void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes;) {
        const MPI_Offset at = offset + (int64_t)done;
        char *rest = (char *)data + done;
        int count = (int)(bytes - done);
        MPI_Status status = {0};
        errno = 0;
        check(file, file->writing
                        ? MPI_File_write_at(file->handle, at, rest, count, MPI_BYTE, &status)
                        : MPI_File_read_at(file->handle, at, rest, count, MPI_BYTE, &status));
        MPI_Get_count(&status, MPI_BYTE, &count);
        check(file, count > 0 ? MPI_SUCCESS : MPI_ERR_IO);
        done += (size_t)count;
    }
}

#else

SharedFile *shared_open(const char *path, bool writing)
{
    cli_fail("cannot %s %s from several ranks without MPI", writing ? "write" : "read", path);
}

void shared_sync(SharedFile *file)
{
    (void)file;
}

void shared_close(SharedFile *file)
{
    (void)file;
}

void shared_transfer(SharedFile *file, int64_t offset, void *data, size_t bytes)
{
    (void)file;
    (void)offset;
    (void)data;
    (void)bytes;
}

#endif

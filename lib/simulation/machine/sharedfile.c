#define _GNU_SOURCE /* O_PATH */
#include "machine/sharedfile.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "files/files.h"
#include "machine/ranks.h"

#ifdef NSPT_MPI

#include <mpi.h>

struct SharedFile {
    MPI_File handle;
    char *path;
    int folder; /* a descriptor that stands for it in the name, or -1 */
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

/* Open MPI adds a suffix to the name in a buffer of 256 bytes, and ROMIO takes all before a colon
 * for the type of the file system. */
static bool is_safe(const char *name)
{
    enum { LONGEST = 200 };
    return strlen(name) <= LONGEST && !strchr(name, ':');
}

/* A new string, or NULL if there is no safe name. It is absolute, since Open MPI 4.1 cannot open a
 * relative name of one character. */
static char *safe_name(SharedFile *file)
{
    char *absolute = file_resolve(file->path), *slash = strrchr(absolute, '/'), *name = NULL;
    if (is_safe(absolute))
        return absolute;
    if (slash && is_safe(slash)) {
        *slash = '\0';
        file->folder = open(absolute, O_PATH | O_DIRECTORY | O_CLOEXEC);
        if (file->folder >= 0)
            name = xprintf("/proc/self/fd/%d/%s", file->folder, slash + 1);
    }
    free(absolute);
    return name;
}

/* Lustre would keep a new file on one server. The first two keys are those of the standard, and
 * the others those that Open MPI 4 reads. */
static MPI_Info striping_hints(void)
{
    enum { MOST_STRIPES = 32 };
    static const char unit[] = "4194304";
    char stripes[16];
    snprintf(stripes, sizeof stripes, "%d",
             ranks_count() < MOST_STRIPES ? ranks_count() : MOST_STRIPES);
    MPI_Info hints;
    MPI_Info_create(&hints);
    MPI_Info_set(hints, "striping_factor", stripes);
    MPI_Info_set(hints, "striping_unit", unit);
    MPI_Info_set(hints, "stripe_width", stripes);
    MPI_Info_set(hints, "stripe_size", unit);
    return hints;
}

static void release(SharedFile *file)
{
    if (file->folder >= 0)
        close(file->folder);
    free(file->path);
    free(file);
}

SharedFile *shared_open(const char *path, bool writing)
{
    if (ranks_count() == 1)
        return NULL;
    SharedFile *file = xcalloc(1, sizeof *file);
    *file = (SharedFile){.path = xstrdup(path), .folder = -1, .writing = writing};
    char *name = safe_name(file);
    const bool makes = ranks_sum_words(writing && ranks_self() == 0 && file_size(path) < 0);
    if (ranks_sum_words(!name) > 0) {
        free(name);
        release(file);
        return NULL;
    }
    MPI_Info hints = makes ? striping_hints() : MPI_INFO_NULL;
    const int mode = (writing ? MPI_MODE_WRONLY : MPI_MODE_RDONLY) | (makes ? MPI_MODE_CREATE : 0);
    errno = 0;
    check(file, MPI_File_open(MPI_COMM_WORLD, name, mode, hints, &file->handle));
    if (makes)
        MPI_Info_free(&hints);
    free(name);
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
    release(file);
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
    (void)path;
    (void)writing;
    return NULL;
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

#include "files/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "cli/alloc.h"

bool file_is_standard_output(const char *path)
{
    return path && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
}

bool file_is_regular(const char *path)
{
    if (!path || strcmp(path, "-") == 0 || strncmp(path, "/dev/std", 8) == 0 ||
        strncmp(path, "/dev/fd/", 8) == 0)
        return false;
    struct stat status;
    return stat(path, &status) != 0 || S_ISREG(status.st_mode);
}

int64_t file_size(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0)
        return status.st_size;
    if (errno != ENOENT)
        cli_fail("cannot reach %s: %s", path, strerror(errno));
    return -1;
}

bool file_is_empty(const char *path)
{
    return file_is_regular(path) && file_size(path) == 0;
}

double file_room(const char *path)
{
    struct statvfs disk;
    return statvfs(path, &disk) == 0 && disk.f_blocks > 0
               ? (double)disk.f_bavail * (double)disk.f_frsize
               : INFINITY;
}

static char *folder_of(const char *path)
{
    char *copy = xstrdup(path), *folder = xstrdup(dirname(copy));
    free(copy);
    return folder;
}

char *file_resolve(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    const bool absent = errno == ENOENT;
    char *given = folder_of(path), *folder = realpath(given, NULL), link[4096] = {0};
    const char *slash = strrchr(path, '/');
    if (folder && absent && readlink(path, link, sizeof link - 1) > 0) {
        char *next = *link == '/' ? xstrdup(link) : xprintf("%s/%s", folder, link);
        resolved = file_resolve(next);
        free(next);
    } else {
        resolved = folder ? xprintf("%s/%s", folder, slash ? slash + 1 : path) : xstrdup(path);
    }
    free(given);
    free(folder);
    return resolved;
}

bool file_same(const char *a, const char *b)
{
    struct stat first, second;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
    char *x = file_resolve(a), *y = file_resolve(b);
    const bool same = strcmp(x, y) == 0;
    free(x);
    free(y);
    return same;
}

/* A name for the regular file that is or will be behind the path, or NULL. */
static const char *regular_name(const char *path)
{
    struct stat status;
    const char *name = file_is_standard_output(path) ? "/dev/stdout" : path;
    if (name && stat(name, &status) == 0)
        return S_ISREG(status.st_mode) ? name : NULL;
    return file_is_regular(name) ? name : NULL;
}

void files_require_separate(const NamedFile *files, size_t count)
{
    for (const NamedFile *a = files; a < files + count; a++)
        for (const NamedFile *b = a + 1; b < files + count; b++) {
            const char *x = regular_name(a->path), *y = regular_name(b->path);
            /* Two tables may follow each other on standard output. */
            const bool in_turn = file_is_standard_output(x) && file_is_standard_output(y);
            if (x && y && !in_turn && file_same(x, y))
                cli_usage_error("--%s and --%s name the same file, %s; give each its own",
                                a->option, b->option, file_is_standard_output(x) ? y : x);
        }
}

void file_sync(const Output *output)
{
    output_flush(output);
    struct stat status;
    const int descriptor = fileno(output_stream(output));
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && fsync(descriptor) != 0 &&
        errno != EINVAL)
        cli_fail("cannot bring the output to disk: %s; free some space or write elsewhere",
                 strerror(errno));
}

void file_replace(const char *from, const char *to)
{
    struct stat old;
    if (stat(to, &old) == 0)
        chmod(from, old.st_mode & 0777);
    if (rename(from, to) != 0)
        cli_fail("cannot rename %s to %s: %s", from, to, strerror(errno));
    /* Some file systems cannot sync a folder. The old file or the new one survives either way. */
    char *folder = folder_of(to);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

#include "machine/claim.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "files/files.h"

typedef struct {
    char *path, *lock; /* the file, and the one that is locked for it, which may be the same */
    int descriptor;
    bool existed;
} Claim;

/* Setting a file aside may take a further claim. */
enum { MAX_CLAIMS = 4 };

static Claim claims[MAX_CLAIMS];
static int claim_count;

void claims_release(bool used)
{
    for (; claim_count > 0; claim_count--) {
        const Claim *claim = &claims[claim_count - 1];
        struct stat status;
        if (!used && !claim->existed && stat(claim->path, &status) == 0 && status.st_size == 0)
            unlink(claim->path);
        if (strcmp(claim->lock, claim->path) != 0 && fstat(claim->descriptor, &status) == 0 &&
            status.st_size == 0)
            unlink(claim->lock);
        close(claim->descriptor);
        free(claim->path);
        free(claim->lock);
    }
}

static void release_on_failure(void)
{
    claims_release(false);
}

/* A process that was just killed may take a moment to let go. */
static void lock(int descriptor, const char *name)
{
    for (int tries = 1; flock(descriptor, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK) {
            cli_warn(TAG("no-lock"), "cannot lock %s: %s; take care that no other run uses it",
                     name, strerror(errno));
            return;
        }
        if (tries == 25)
            cli_fail("%s is in use by another process; wait for it, or name other files", name);
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    }
}

/* The last holder may have removed the file between our opening and locking it. */
static bool still_named(int descriptor, const char *path)
{
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

static int hold(const char *path, const char *name)
{
    for (;;) {
        const int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor < 0)
            cli_fail("cannot write %s: %s; %s", name, strerror(errno),
                     errno == ENOENT ? "create its folder first" : "name another place");
        lock(descriptor, name);
        if (still_named(descriptor, path))
            return descriptor;
        close(descriptor);
    }
}

static void require_free(const char *path, const char *name)
{
    const int descriptor = open(path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return;
    lock(descriptor, name);
    close(descriptor);
}

/* Another run may have locked the file in the other way, as older versions do with fields. */
static void take(const char *name, bool beside)
{
    static bool arranged;
    if (!arranged)
        cli_on_early_exit(release_on_failure);
    arranged = true;
    assert(claim_count < MAX_CLAIMS);
    char *path = file_resolve(name), *stand_in = xprintf("%s.lock", path);
    Claim claim = {path, xstrdup(beside ? stand_in : path), .existed = access(path, F_OK) == 0};
    claim.descriptor = hold(claim.lock, name);
    claims[claim_count++] = claim;
    require_free(beside ? path : stand_in, name);
    free(stand_in);
}

void claim_file(const char *path)
{
    take(path, false);
}

void claim_name(const char *path)
{
    take(path, true);
}

char *claim_set_aside(const char *path)
{
    char *target = file_resolve(path), *aside = xprintf("%s.old", target);
    for (int number = 2; file_size(aside) >= 0; number++) {
        free(aside);
        aside = xprintf("%s.old%d", target, number);
    }
    file_replace(target, aside);
    bool lock_moved = false;
    for (int i = 0; i < claim_count; i++)
        lock_moved |= strcmp(claims[i].lock, target) == 0;
    if (lock_moved)
        claim_file(path);
    free(target);
    return aside;
}

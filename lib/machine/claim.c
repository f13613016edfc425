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
#include "io/files.h"

typedef struct {
    char *path;
    int descriptor;
    bool made, stands_in;
} Claim;

/* Setting a file aside takes a further claim. */
enum { MAX_CLAIMS = 6 };

static Claim claims[MAX_CLAIMS];
static int claim_count;

void claims_release(bool used)
{
    for (; claim_count > 0; claim_count--) {
        const Claim *claim = &claims[claim_count - 1];
        struct stat status;
        if ((claim->stands_in || (!used && claim->made)) &&
            fstat(claim->descriptor, &status) == 0 && status.st_size == 0)
            unlink(claim->path);
        close(claim->descriptor);
        free(claim->path);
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
            cli_warn("cannot lock %s: %s; take care that no other run uses it", name,
                     strerror(errno));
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

static void take(const char *name, char *path, bool stands_in)
{
    static bool arranged;
    if (!arranged)
        cli_on_early_exit(release_on_failure);
    arranged = true;
    assert(claim_count < MAX_CLAIMS);
    for (;;) {
        const bool made = access(path, F_OK) != 0;
        const int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor < 0)
            cli_fail("cannot write %s: %s; %s", name, strerror(errno),
                     errno == ENOENT ? "create its folder first" : "name another place");
        lock(descriptor, name);
        if (still_named(descriptor, path)) {
            claims[claim_count++] = (Claim){path, descriptor, made, stands_in};
            return;
        }
        close(descriptor);
    }
}

void claim_file(const char *path)
{
    take(path, file_resolve(path), false);
}

void claim_name(const char *path)
{
    char *target = file_resolve(path), *stand_in = xprintf("%s.lock", target);
    free(target);
    take(path, stand_in, true);
}

char *claim_set_aside(const char *path)
{
    char *target = file_resolve(path), *aside = xprintf("%s.old", target);
    for (int number = 2; file_size(aside) >= 0; number++) {
        free(aside);
        aside = xprintf("%s.old%d", target, number);
    }
    file_replace(target, aside);
    take(path, target, false);
    return aside;
}

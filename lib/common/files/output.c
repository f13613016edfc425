#include "files/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "cli/message.h"

struct Output {
    FILE *stream;
    char *name;      /* for messages */
    char *temporary; /* NULL when written in place */
    char *target;    /* what the temporary becomes */
    Output *next;
};

static Output *volatile unfinished;

static void remove_unfinished(void)
{
    for (const Output *output = unfinished; output; output = output->next)
        unlink(output->temporary);
}

static void remove_and_die(int number)
{
    remove_unfinished();
    signal(number, SIG_DFL);
    raise(number);
}

/* Signals that the tool handles or ignores are left as they are. */
static void arrange_removal(void)
{
    static bool arranged;
    if (arranged)
        return;
    arranged = true;
    cli_on_early_exit(remove_unfinished);
    const int fatal[] = {SIGHUP, SIGINT, SIGTERM};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            signal(fatal[i], remove_and_die);
    }
}

void output_fail(const Output *output)
{
    int cause = errno ? errno : EIO;
    const char *remedy = "";
    if (cause == EPIPE)
        remedy = "; the program that reads it has stopped";
    else if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        remedy = "; free some space or write elsewhere";
    else if (cause == ENOENT)
        remedy = "; create its folder first";
    cli_fail("cannot write %s: %s%s", output->name, strerror(cause), remedy);
}

static bool is_standard_output(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static Output *output_new(const char *path)
{
    /* These would kill the tool with no message; ignored, they become errors of write(). */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Output *output = xcalloc(1, sizeof *output);
    output->name = xstrdup(is_standard_output(path) ? "standard output" : path);
    return output;
}

Output *output_open_in_place(const char *path, bool append)
{
    Output *output = output_new(path);
    output->stream = is_standard_output(path) ? stdout : fopen(path, append ? "a" : "w");
    if (!output->stream)
        output_fail(output);
    return output;
}

/* Renaming over a device, a dangling link or an inherited descriptor would replace the wrong thing.
 */
static bool can_be_replaced(const char *path)
{
    if (is_standard_output(path) || strncmp(path, "/dev/fd/", 8) == 0 ||
        strcmp(path, "/dev/stderr") == 0)
        return false;
    struct stat status;
    return stat(path, &status) == 0 ? S_ISREG(status.st_mode) : lstat(path, &status) != 0;
}

Output *output_open(const char *path)
{
    if (!can_be_replaced(path))
        return output_open_in_place(path, false);
    Output *output = output_new(path);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    output->target = exists ? realpath(path, NULL) : xstrdup(path);
    if (!output->target || (exists && access(path, W_OK) != 0))
        output_fail(output);

    arrange_removal();
    int descriptor = -1;
    for (long tag = getpid(); descriptor < 0; tag++) {
        free(output->temporary);
        output->temporary = xprintf("%s.%ld.tmp", output->target, tag);
        descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST)
            output_fail(output);
    }
    output->next = unfinished;
    unfinished = output;
    if (exists)
        fchmod(descriptor, old.st_mode & 0777);
    output->stream = fdopen(descriptor, "w");
    if (!output->stream)
        output_fail(output);
    return output;
}

FILE *output_stream(const Output *output)
{
    return output->stream;
}

bool output_is_terminal(const Output *output)
{
    return isatty(fileno(output->stream));
}

void output_check(const Output *output)
{
    if (ferror(output->stream))
        output_fail(output);
}

void output_flush(const Output *output)
{
    if (fflush(output->stream) != 0 || ferror(output->stream))
        output_fail(output);
}

static void publish(Output *output)
{
    if (rename(output->temporary, output->target) != 0)
        output_fail(output);
    Output *volatile *link = &unfinished;
    while (*link != output)
        link = &(*link)->next;
    *link = output->next;
}

void output_close(Output *output)
{
    output_flush(output);
    if (output->temporary && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        output_fail(output);
    if (output->stream != stdout && fclose(output->stream) != 0)
        output_fail(output);
    if (output->temporary)
        publish(output);
    free(output->name);
    free(output->temporary);
    free(output->target);
    free(output);
}

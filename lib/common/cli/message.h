/* Messages on standard error, and the ways in which a tool ends early.
 *
 * A message is one line, "tool: file:line: cause; remedy". Callers supply all but the tool's name
 * and the newline. Control characters are shown as '?', since messages quote input files. */
#ifndef NSPT_CLI_MESSAGE_H
#define NSPT_CLI_MESSAGE_H

#include <stdbool.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_USAGE = 2, STATUS_RESUMABLE = 75 };
enum { MESSAGE_SIZE = 2048 };

/* The name that starts every message. options_parse sets it. */
void cli_set_name(const char *name);
const char *cli_name(void);

/* Bad data or I/O: ends with status 1. */
_Noreturn void cli_fail(const char *format, ...) PRINTF_LIKE(1, 2);
/* Bad usage: points to --help and ends with status 2. */
_Noreturn void cli_usage_error(const char *format, ...) PRINTF_LIKE(1, 2);
/* Ends with no message, through the same clean-up and hook as a failure. */
_Noreturn void cli_exit(int status);

/* The kind of a warning, which scripts match in place of its English. Make one only by TAG with a
 * literal name: a test compares those with the list in nspt-warnings(7). A name never changes. */
typedef struct {
    const char *name;
    double severity; /* among the cases of one tag, the worst has the highest; 0 for none */
} Tag;
#define TAG(name) ((Tag){name, 0})

static inline Tag graded(Tag tag, double severity)
{
    return (Tag){tag.name, severity};
}

/* "tool: warning: ... [tag]" for a weak result, and "tool: ..." for plain information. */
void cli_warn(Tag tag, const char *format, ...) PRINTF_LIKE(2, 3);
void cli_note(const char *format, ...) PRINTF_LIKE(1, 2);

/* A quiet process, such as an MPI rank other than the first, prints no help, warnings, notes,
 * progress or usage errors. It still prints failures, which may be its alone. */
void cli_set_quiet(bool quiet);
bool cli_is_quiet(void);

/* Replaces the printing and exit() of the three functions that end a tool. The message is whole,
 * with name and newline, or "" for cli_exit. The hook must not return. NULL restores the default.
 */
void cli_set_exit_hook(void (*hook)(int status, const char *message));

/* Runs cleanup before an early end, ahead of the hook (MPI_Abort skips atexit). Four at most. */
void cli_on_early_exit(void (*cleanup)(void));

/* The cause of a failure, for functions that return false instead of ending the tool. */
typedef struct {
    char text[MESSAGE_SIZE];
} Error;

/* Fills in the error and returns false, so that callers can `return error_set(...)`. */
bool error_set(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

#endif

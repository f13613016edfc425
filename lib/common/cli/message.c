#include "cli/message.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_CLEANUPS = 4, LINE_SIZE = MESSAGE_SIZE + 256 };

static const char *tool_name = "nspt";
static bool is_quiet;
static void (*exit_hook)(int, const char *);
static void (*cleanups[MAX_CLEANUPS])(void);
static int cleanup_count;

void cli_set_name(const char *name)
{
    tool_name = name;
}

const char *cli_name(void)
{
    return tool_name;
}

void cli_set_quiet(bool quiet)
{
    is_quiet = quiet;
}

bool cli_is_quiet(void)
{
    return is_quiet;
}

void cli_set_exit_hook(void (*hook)(int status, const char *message))
{
    exit_hook = hook;
}

void cli_on_early_exit(void (*cleanup)(void))
{
    assert(cleanup_count < MAX_CLEANUPS);
    cleanups[cleanup_count++] = cleanup;
}

/* One string, so that messages from the tools of a pipeline do not interleave. */
PRINTF_LIKE(3, 0)
static void compose(char line[LINE_SIZE], const Tag *warning, const char *format, va_list arguments)
{
    char text[MESSAGE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    if (warning && warning->severity > 0)
        snprintf(line, LINE_SIZE, "%s: warning: %s (severity %.3g) [%s]\n", tool_name, text,
                 warning->severity, warning->name);
    else if (warning)
        snprintf(line, LINE_SIZE, "%s: warning: %s [%s]\n", tool_name, text, warning->name);
    else
        snprintf(line, LINE_SIZE, "%s: %s\n", tool_name, text);
}

static void print(const char *line)
{
    if (*line && isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr); /* over any progress line */
    fputs(line, stderr);
}

static _Noreturn void end(int status, const char *line)
{
    for (int i = 0; i < cleanup_count; i++)
        cleanups[i]();
    if (exit_hook)
        exit_hook(status, line);
    if (!is_quiet || status != STATUS_USAGE)
        print(line);
    exit(status);
}

void cli_exit(int status)
{
    end(status, "");
}

void cli_fail(const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(line, NULL, format, arguments);
    va_end(arguments);
    end(STATUS_FAILED, line);
}

void cli_usage_error(const char *format, ...)
{
    char line[LINE_SIZE];
    char both[LINE_SIZE + 128];
    va_list arguments;
    va_start(arguments, format);
    compose(line, NULL, format, arguments);
    va_end(arguments);
    snprintf(both, sizeof both, "%sTry '%s --help'.\n", line, tool_name);
    end(STATUS_USAGE, both);
}

PRINTF_LIKE(2, 0) static void tell(const Tag *warning, const char *format, va_list arguments)
{
    char line[LINE_SIZE];
    compose(line, warning, format, arguments);
    if (!is_quiet)
        print(line);
}

void cli_warn(Tag tag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(&tag, format, arguments);
    va_end(arguments);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(NULL, format, arguments);
    va_end(arguments);
}

bool error_set(Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return false;
}

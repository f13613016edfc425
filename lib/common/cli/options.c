#include "cli/options.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

enum { HELP_INDENT = 28, HELP_WIDTH = 80 };

static void print_wrapped(const char *text, int indent)
{
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > HELP_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text && *text++ == '\n')
            column = printf("\n%*s", indent, "") - 1;
    }
    putchar('\n');
}

static void print_option(const char *name, const char *argument, const char *help, bool required)
{
    int column = printf("  --%s%s%s", name, argument ? " " : "", argument ? argument : "");
    if (column + 2 > HELP_INDENT) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_INDENT - column, "");
    char *text = xprintf("%s%s", help, required ? " (required)" : "");
    print_wrapped(text, HELP_INDENT);
    free(text);
}

static void print_help(const Command *command)
{
    printf("Usage: %s [OPTION...]%s%s\n", command->name, command->operands ? " " : "",
           command->operands ? command->operands : "");
    print_wrapped(command->summary, 0);
    puts("\nOptions:");
    for (const Option *option = command->options; option->name; option++)
        print_option(option->name, option->argument, option->help, option->required);
    print_option("help", NULL, "show this help", false);
    print_option("version", NULL, "show the version", false);
    puts("\nExample:");
    for (const char *line = command->example; *line;) {
        int length = (int)strcspn(line, "\n");
        printf("  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
    printf("\nSee %s(1).\n", command->name);
}

static void answer_if_question(const Command *command, const char *word)
{
    bool help = strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    if (!help && strcmp(word, "--version") != 0)
        return;
    if (cli_is_quiet())
        cli_exit(STATUS_OK);
    if (help)
        print_help(command);
    else
        printf("%s %s\n", command->name, NSPT_VERSION);
    if (fflush(stdout) != 0)
        cli_fail("cannot write to standard output");
    cli_exit(STATUS_OK);
}

static bool check_bounds(const Option *option, double value, Error *error)
{
    double min = option->min;
    double max = option->max == 0 && min > 0 ? INFINITY : option->max;
    if (option->positive && value <= 0)
        return error_set(error, "--%s must be above 0, not %.15g", option->name, value);
    if ((min == 0 && max == 0) || (value >= min && value <= max))
        return true;
    if (isinf(max))
        return error_set(error, "--%s must be at least %.15g, not %.15g", option->name, min, value);
    return error_set(error, "--%s must be from %.15g to %.15g, not %.15g", option->name, min, max,
                     value);
}

static const char *parse_by_type(const Option *option, const char *text)
{
    if (option->integer)
        return parse_integer(text, option->integer);
    if (option->unsigned64)
        return parse_unsigned(text, option->unsigned64);
    if (option->real)
        return parse_real(text, option->real);
    if (option->choice)
        return parse_choice(text, option->argument, option->choice);
    if (option->integers)
        return parse_integer_list(text, option->integers);
    if (option->reals)
        return parse_real_list(text, option->reals);
    if (option->extents)
        return parse_extents(text, *option->extents);
    if (!*text)
        return option->argument;
    *option->text = text;
    return NULL;
}

bool option_assign(const Option *option, const char *text, Error *error)
{
    const char *expected = parse_by_type(option, text);
    if (expected)
        return error_set(error, "--%s takes %s, not '%.60s'", option->name, expected, text);
    if (option->integer)
        return check_bounds(option, (double)*option->integer, error);
    if (option->unsigned64)
        return check_bounds(option, (double)*option->unsigned64, error);
    if (option->real)
        return check_bounds(option, *option->real, error);
    for (size_t i = 0; option->integers && i < option->integers->count; i++)
        if (!check_bounds(option, (double)option->integers->item[i], error))
            return false;
    for (size_t i = 0; option->reals && i < option->reals->count; i++)
        if (!check_bounds(option, option->reals->item[i], error))
            return false;
    return true;
}

/* Abbreviations are only suggested: accepting them would let a new option break old scripts. */
static const Option *find_option(const Command *command, const char *word)
{
    size_t dashes = strspn(word, "-");
    const char *name = word + dashes;
    size_t length = strcspn(name, "=");
    const Option *nearest = NULL;
    size_t longest = 0;
    for (const Option *option = command->options; option->name; option++) {
        size_t shared = 0;
        while (shared < length && name[shared] == option->name[shared])
            shared++;
        if (dashes == 2 && shared == length && !option->name[shared])
            return option;
        if (shared > longest && (shared >= 3 || shared == length)) {
            longest = shared;
            nearest = option;
        }
    }
    int shown = (int)(dashes + length);
    if (nearest)
        cli_usage_error("unknown option '%.*s'; did you mean --%s?", shown, word, nearest->name);
    cli_usage_error("unknown option '%.*s'", shown, word);
}

/* Returns how many further arguments the option used: 0 or 1. */
static int take_option(const Option *option, const char *word, const char *next)
{
    const char *equals = strchr(word, '=');
    if (option->given)
        *option->given = true;
    if (option->flag) {
        if (equals)
            cli_usage_error("--%s takes no value", option->name);
        *option->flag = true;
        return 0;
    }
    if (!equals && (!next || strncmp(next, "--", 2) == 0))
        cli_usage_error("--%s needs a value: %s", option->name, option->argument);
    Error error;
    if (!option_assign(option, equals ? equals + 1 : next, &error))
        cli_usage_error("%s", error.text);
    return equals ? 0 : 1;
}

Operands options_parse(const Command *command, int argc, char **argv)
{
    enum { MAX_OPTIONS = 64 };
    bool seen[MAX_OPTIONS] = {false};
    cli_set_name(command->name);
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        answer_if_question(command, argv[i]);

    Operands operands = {0, argv + 1};
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        if (options_ended || argv[i][0] != '-' || !argv[i][1]) {
            argv[1 + operands.count++] = argv[i];
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
        } else {
            const Option *option = find_option(command, argv[i]);
            assert(option - command->options < MAX_OPTIONS);
            seen[option - command->options] = true;
            i += take_option(option, argv[i], i + 1 < argc ? argv[i + 1] : NULL);
        }
    }

    size_t allowed = command->operands ? 1 : 0;
    if (operands.count > allowed && !(command->operands && strstr(command->operands, "...")))
        cli_usage_error("unexpected argument '%s'", operands.item[allowed]);
    for (const Option *option = command->options; option->name; option++)
        if (option->required && !seen[option - command->options])
            cli_usage_error("--%s %s must be given", option->name, option->argument);
    return operands;
}

/* Command-line options from one table, which also makes --help.
 *
 *     int64_t order = 0;
 *     int twist = 0;
 *     const Option options[] = {
 *         {"order", "N", "highest power of 1/beta", .integer = &order, .min = 1, .max = 100,
 *          .required = true},
 *         {"twist", "xy|xyz", "twisted directions (default xy)", .choice = &twist},
 *         {0},
 *     };
 *     const Command command = {"nspt-name", "[FILE...]", "What it does.", "nspt-name --order 4",
 *                              options};
 *     Operands files = options_parse(&command, argc, argv);
 *
 * A variable keeps its value unless its option is given, so it holds the default. */
#ifndef NSPT_CLI_OPTIONS_H
#define NSPT_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cli/message.h"
#include "cli/value.h"

#define NSPT_VERSION "1.0.0"

typedef struct {
    const char *name;     /* without the dashes */
    const char *argument; /* as --help shows it; NULL for a flag; "a|b|c" for a choice */
    const char *help;

    /* Exactly one of these says where the value goes, and so what type it has. */
    bool *flag;
    int64_t *integer;
    uint64_t *unsigned64;
    double *real;
    int *choice; /* position within argument, from 0 */
    const char **text;
    IntegerList *integers;
    RealList *reals;
    int (*extents)[4];

    /* Bounds on a number or on each item of a list. They apply unless both are 0; a max of 0
     * under a positive min, or of INFINITY, leaves the top open. */
    double min, max;
    bool positive; /* zero and below are refused */
    bool required;
    bool *given; /* if not NULL, set to true when the option appears */
} Option;

typedef struct {
    const char *name;
    const char *operands; /* for the usage line; NULL if none are allowed; with no "...", one */
    const char *summary;
    const char *example;   /* one or more lines */
    const Option *options; /* 64 at most, then {0} */
} Command;

/* The arguments that are not options, in their order. They point into argv. */
typedef struct {
    size_t count;
    char *const *item;
} Operands;

/* Reads --name VALUE and --name=VALUE anywhere before "--"; the last of a repeated option counts.
 * Answers --help and --version and ends the tool; ends it with status 2 on bad usage. */
Operands options_parse(const Command *command, int argc, char **argv);

/* Checks text against the option's type and bounds, and stores it. */
bool option_assign(const Option *option, const char *text, Error *error);

#endif

/* From the files of a study to one of its tables for people, or to its verdict. */
#ifndef NSPT_REPORT_EXTRACT_H
#define NSPT_REPORT_EXTRACT_H

#include "cli/options.h"

/* The options of nspt-report(1) that go with --table. Any but the first two may be NULL. */
typedef struct {
    const char *table, *lattices, *reference, *symbol, *warnings;
    RealList published;
} Extract;

/* Rows for a tool's table of options. */
// clang-format off
#define LATTICES_OPTION(extract) \
    {"lattices", "L[,L...]", "the name of each file's lattice", .text = &(extract)->lattices}
#define REFERENCE_OPTIONS(extract) \
    {"reference", "FILE", "published results, to set beside these", .text = &(extract)->reference}, \
    {"published", "X,ERROR", "a condensate, for the end of the budget", .reals = &(extract)->published}
#define SYMBOL_OPTION(extract) \
    {"symbol", "TEXT", "of the coefficients in the verdict (default p)", .text = &(extract)->symbol}
// clang-format on

void extract_write(const Extract *extract, Operands files, const char *path);

#endif

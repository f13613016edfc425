/* The tables of a report: a title, a row of headings, then rows, with tabs between the cells.
 * nspt-tabulate(1) says what each one reads. */
#ifndef NSPT_REPORT_TABULATE_H
#define NSPT_REPORT_TABULATE_H

#include "cli/value.h"
#include "report/cells.h"
#include "report/text.h"

#define TABULATED_NAMES                                                                     \
    "coefficients|critical-mass|sums|rules|condensate|estimates|budget|normalisation|weak-" \
    "coupling|masses"

typedef struct {
    size_t count;
    const Table *table;     /* one with no rows stands for an empty file */
    Strings lattices;       /* one for each table; the first two layouts have one for all */
    const Table *reference; /* or NULL */
    RealList published;     /* a condensate and its error, or nothing */
} Tabulated;

/* The layout is a position in TABULATED_NAMES. Fails if the tables are not those that it reads. */
void tabulate(int layout, const Tabulated *in, FILE *out);

#endif

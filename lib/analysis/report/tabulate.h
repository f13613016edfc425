/* The tables of a report: a title, a row of headings, then rows, with tabs between the cells.
 * nspt-report(1) says what each one reads. */
#ifndef NSPT_REPORT_TABULATE_H
#define NSPT_REPORT_TABULATE_H

#include "cli/value.h"
#include "report/causes.h"
#include "report/cells.h"

#define TABULATED_NAMES                                                                     \
    "coefficients|critical-mass|sums|rules|condensate|estimates|budget|normalisation|weak-" \
    "coupling|masses|scan|values|members"

typedef struct {
    size_t count;
    const Table *table;     /* one with no rows stands for an empty file */
    Strings lattices;       /* one for each table, unless the layout is of one lattice */
    const Table *reference; /* or NULL */
    RealList published;     /* a condensate and its error, or nothing */
    const char *symbol;     /* of a coefficient, before its order */
    Causes causes;
} Tabulated;

/* The layout is a position in TABULATED_NAMES. Fails if the tables are not those that it reads. */
void tabulate(int layout, const Tabulated *in, FILE *out);

/* Fails if the table says that it is of another lattice. */
void require_lattice(const Table *table, const char *lattice);

#endif

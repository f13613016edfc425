/* The cells of a table for people, taken from a row of a tool's table. Each put_ function writes a
 * tab and then its cell, which is empty if the row has no such number. */
#ifndef NSPT_REPORT_CELLS_H
#define NSPT_REPORT_CELLS_H

#include <stdio.h>

#include "cli/value.h"
#include "report/causes.h"
#include "table/columns.h"

/* What a table is made from. */
typedef struct {
    size_t count;
    const Table *table;     /* one with no rows stands for an empty file */
    Strings lattices;       /* one for each table, unless the layout is of one lattice */
    const Table *reference; /* or NULL */
    RealList published;     /* a condensate and its error, or nothing */
    const char *symbol;     /* of a coefficient, before its order */
    Causes causes;
} Tabulated;

/* A zeroed Row has no cells. */
typedef struct {
    const Table *table;
    size_t index;
} Row;

/* NaN if the table lacks the column, or the cell is no number. */
double row_number(Row row, const char *name);
/* Whether that number is known, and not 0. */
bool row_is_set(Row row, const char *name);
/* The text of a cell that is no number, or "". */
const char *row_word(Row row, const char *name);

/* The first row from this one on with that value, or that word. The table may be NULL. */
Row row_with(Row from, const char *name, double value);
Row row_with_word(const Table *table, const char *name, const char *word);

/* The format is printf's, for one double. */
void put_number(FILE *out, const char *format, double value);
/* As 2.5361(12), or as 3.1(1) if it was published with one digit of its error. */
void put_estimate(FILE *out, double value, double error);
/* The same for a column and the one that holds its error. */
void put_column(FILE *out, Row row, const char *name);

#endif

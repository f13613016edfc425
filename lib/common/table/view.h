/* Chosen rows and columns of a table. A header key can stand for a column, and has the same value
 * in every row, so that segments can be told apart once they are put together. */
#ifndef NSPT_TABLE_VIEW_H
#define NSPT_TABLE_VIEW_H

#include <stddef.h>

#include "cli/value.h"
#include "table/columns.h"

typedef struct {
    double value;     /* NaN for a word or a gap */
    const char *word; /* NULL for a number or a gap; it points into the table */
} Entry;

typedef struct {
    char *name;
    ptrdiff_t position; /* in the table, or -1 if every row has the constant */
    Entry constant;
} ViewColumn;

typedef struct {
    const Table *table;
    size_t columns, rows;
    ViewColumn *column;
    size_t *row; /* in the table */
} View;

/* A new array of one view for each table.
 *
 * `names` has commas between them, or is NULL for all columns. A table that lacks a name has gaps
 * there. It is an error if all lack it, unless it ends in '?'. If only header keys are named, a
 * table gives one row at most.
 *
 * `conditions` is NULL, or a list such as "n>=2,estimator=average" that a row must meet in full,
 * with = != < <= > >=. A gap meets none. */
View *views_select(const TableList *tables, const char *names, const char *conditions);
void views_free(View *views, size_t count);

/* Keeps the rows whose n is in the list. If there is none such, it keeps n = 0, 1, 2 and three more
 * that are evenly spaced up to the highest. */
void views_keep_orders(View *views, size_t count, const IntegerList *wanted);

Entry view_entry(const View *view, size_t row, size_t column);

#endif

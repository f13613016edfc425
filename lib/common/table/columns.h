/* Tables in memory, by columns. A cell that is not a finite number is an error only when its column
 * is asked for, so that unknown columns can hold anything. */
#ifndef NSPT_TABLE_COLUMNS_H
#define NSPT_TABLE_COLUMNS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "cli/message.h"
#include "table/header.h"

enum { MAX_COLUMNS = 16384, QUICK_SEGMENTS = 4096 };

typedef struct {
    char *name;       /* in lower case; "" in a bare matrix */
    double *values;   /* one per row; a caller may take the array and leave NULL */
    char *bad_text;   /* the first cell that is not a finite number, or NULL */
    int64_t bad_line; /* and its line */
    bool ambiguous;   /* that cell has a comma, which may not be a decimal mark */
    char **word;      /* for table_word; it reaches to the last row that has one */
    size_t words;
} Column;

/* Where rows that stand on consecutive lines of the file begin. */
typedef struct {
    size_t row;
    int64_t line;
} Stretch;

typedef struct {
    Header header; /* without the columns line; its origin is "file" or "file:line" */
    char *file;
    bool named; /* false for a bare matrix */
    size_t columns, rows;
    Column *column;
    size_t stretches;
    Stretch *stretch;
} Table;

/* Segments in the order read. Each has at least one row. A zeroed list is empty. */
typedef struct {
    size_t count;
    Table *table;
} TableList;

/* For tables that are not read from text, whose rows have no lines. tables_add appends one with no
 * columns, and may move the others. */
Table *tables_add(TableList *list, const char *kind, const char *file);

/* The same for a finished table, which the list takes over. */
Table *tables_append(TableList *list, Table table);

void table_add_column(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);
void table_add_row(Table *table, const double *row);

void columns_free(Column *column, size_t count);
void table_free(Table *table);
void tables_free(TableList *list);

/* The position of a column, or -1. */
ptrdiff_t table_find(const Table *table, const char *name);
/* The values of a column. Each fails, with file and line, on a cell that is not a finite number.
 * If there is no such column, table_optional returns NULL and table_column fails. */
const double *table_column(const Table *table, const char *name);
const double *table_optional(const Table *table, const char *name);
const double *table_column_at(const Table *table, size_t position);
/* Like table_column, but an empty cell or a "-" is allowed, and is NaN. */
const double *table_column_with_gaps(const Table *table, const char *name);
/* The text of a cell that is not a finite number, which is "" for a gap; NULL for a number. */
const char *table_word(const Table *table, size_t column, size_t row);
/* All the cells as a new array, row after row. */
double *table_matrix(const Table *table);

/* The line of a row in its file, for a message. */
int64_t table_line(const Table *table, size_t row);
/* Fails with "file:line: ..." for a row. */
_Noreturn void table_fail(const Table *table, size_t row, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* 12 for the name "p12" and the prefix "p"; -1 if the name has another form. */
int column_number(const char *name, const char *prefix);
/* Whether it is cov<n>, or the cov<member>_<n> of a joint series. */
bool is_covariance_column(const char *name);
/* The column that holds the error of another, as a new string: "error" for value and sum, else
 * NAME_error. */
char *error_column_name(const char *name);
/* Whether a column, placed just after another, holds its error. */
bool is_error_column(const char *name, const char *previous);

#endif

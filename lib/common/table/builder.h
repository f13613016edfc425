/* A table under construction: names and cells go in, and columns of numbers come out. */
#ifndef NSPT_TABLE_BUILDER_H
#define NSPT_TABLE_BUILDER_H

#include <stdbool.h>
#include <stdint.h>

#include "table/columns.h"
#include "table/row.h"

typedef struct {
    Table table;
    size_t capacity;
    double **bracket; /* by column: errors read from 2.536(1), negative where none; or NULL */
    bool has_mark[4]; /* by DecimalMark */
} Builder;

/* Errors name the file and the line. After one, the builder can only be freed. */

/* Sets the columns: one for each cell, with the cells as names if named. */
bool builder_set_columns(Builder *builder, const Row *cells, bool named, int64_t line,
                         Error *error);
/* Appends a row. It may lack the error cells of values that have their error in brackets. */
bool builder_add_row(Builder *builder, Row *cells, int64_t line, Error *error);
/* Turns the errors in cells into columns, and numbers whose comma could be misread into words. */
bool builder_finish(Builder *builder, Error *error);
/* Frees the table too, unless the caller has taken it and left it zeroed. */
void builder_free(Builder *builder);

#endif

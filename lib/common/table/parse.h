/* Decides which lines of a stream are headers, titles, names and rows, and where one segment ends
 * and the next begins. */
#ifndef NSPT_TABLE_PARSE_H
#define NSPT_TABLE_PARSE_H

#include <stdio.h>

#include "table/columns.h"

typedef struct {
    size_t rows;      /* in the whole stream, or 0 for any number */
    const char *what; /* such as "a series" */
} RowLimit;

/* Appends the segments of an open stream to the list, which the caller frees even on error.
 * given_names is as table_given_names of table/table.h. */
bool tables_parse(FILE *stream, const char *file, const char *given_names, RowLimit limit,
                  TableList *list, Error *error);

#endif

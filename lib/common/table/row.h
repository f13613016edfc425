/* One line of a table as people and spreadsheets write it: cutting it into cells, and reading them.
 */
#ifndef NSPT_TABLE_ROW_H
#define NSPT_TABLE_ROW_H

#include <stdbool.h>
#include <stddef.h>

#include "table/number.h"

typedef struct {
    char **text;    /* trimmed and unquoted; valid until the next split */
    size_t count;   /* MAX_COLUMNS + 1 stands for any number past the limit */
    char separator; /* ';', ',', '\t', or ' ' for runs of blanks */
    char *storage;
    size_t capacity; /* of storage in bytes, and of text in cells: at least twice count */
} Row;

/* A zeroed Row is ready for use. */
void row_free(Row *cells);

/* Cuts at semicolons, commas, tabs or blanks: the first of them that is in the line and gives the
 * expected number of cells, or else the first that is in the line. Commas that can only be decimal
 * marks do not count. "1.0 +/- 0.1" is one cell, unless three give the expected number. Empty cells
 * at the end are dropped, down to the expected number (0: unknown).
 */
void row_split(Row *cells, const char *line, size_t expected);
void row_split_at_blanks(Row *cells, const char *line);
/* Cuts a list of names. A last one of "..." counts on from the one before it, as in "step,p0,...",
 * until there are the expected number. */
void row_split_names(Row *cells, const char *names, size_t expected);

typedef enum {
    MARK_NONE,
    MARK_POINT,
    MARK_COMMA,
    MARK_COMMA_OR_THOUSANDS /* 1,234 */
} DecimalMark;

/* scan_number, with a decimal comma allowed. */
bool cell_number(const char *text, Number *number, DecimalMark *mark);
/* A number with its error, such as 2.536(1). */
bool cell_has_error(const char *text);
/* A number, or what programs print in place of one: nan, inf, #N/A. */
bool cell_is_numeric(const char *text);
/* A column name in its standard form, as a new string: " W11 Error" is "w11_error". */
char *cell_name(const char *text);

/* Where a comment starts in the line, or NULL. Spreadsheet errors such as #N/A are not comments. */
char *comment_find(char *line);
/* Undoes, in place, what a spreadsheet does to a comment: quotes, and separators in or after it. */
void comment_restore(char *comment);

#endif

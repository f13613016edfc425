/* How surely a line of text above the rows of a table holds the names of its columns. */
#ifndef NSPT_TABLE_NAMES_H
#define NSPT_TABLE_NAMES_H

#include "table/row.h"

/* From NAMES_POSSIBLE on, a line of about their width below the names is a row. */
typedef enum {
    NAMES_NONE,
    NAMES_DOUBTFUL,
    NAMES_POSSIBLE,
    NAMES_IN_COMMENT,
    NAMES_CERTAIN
} Likelihood;

/* Step, n or beta: every kind of table that is read has one of these columns. */
bool is_leading_name(const char *cell);
bool has_leading_name(const Row *cells);

/* What cells with no number among them are, if they are not a row of data. */
Likelihood likelihood_of_names(const Row *cells);

/* Whether the cells are words and whole numbers, as in "n,value,2024", with one or more of each. */
bool has_numbers_for_names(const Row *cells);

/* ",0,1,2": the names that pandas gives to the columns of an array. */
bool counts_columns(const Row *cells);

#endif

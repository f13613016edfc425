/* Reads text tables; nspt-formats(5) says in which forms. A file holds one table, or several
 * segments joined with cat, each with its own header and columns. */
#ifndef NSPT_TABLE_TABLE_H
#define NSPT_TABLE_TABLE_H

#include "table/columns.h"

/* The most rows of a series or matrix, and of Monte Carlo data: 256 masses at each beta. */
enum { MAX_COEFFICIENTS = 2048, MAX_MC_ROWS = 256 * 1024 };

/* Names for the columns of any table that has none of its own, or NULL. A last name "..." goes on
 * counting, as in "step,p0,...". A tool that reads tables has the row below among its options. */
extern const char *table_given_names;
// clang-format off
#define COLUMNS_OPTION \
    {"columns", "NAMES", "names for a table that has none, with commas between them", \
     .text = &table_given_names}
// clang-format on

/* Reads every segment of the named files; no file, or "-", is standard input. Fails on a malformed
 * or empty file, and if a segment says that it is of another kind (NULL takes any). The last row of
 * a history is dropped with a warning if a running job has cut it short, and one with names but
 * no column "step" gets one, with a warning. A file is refused at the first row past the limit of
 * its kind. */
TableList tables_read(char *const *paths, size_t count, const char *kind);
/* The same for a file (NULL is standard input) that must hold one segment. Where any kind will do,
 * a square matrix whose rows are labelled with the names of its columns loses the labels, and its
 * columns follow the order of its rows. */
Table table_read(const char *path, const char *kind);
/* The same for any kind, with the limit of a series. */
Table table_read_matrix(const char *path);

#endif

/* Series files: perturbative coefficients with their errors and, if known, their covariance.
 * The columns are "n value error", any diagnostics, then optionally cov<n> for every n and
 * more diagnostics. A joint series holds several, its members, with one covariance. The key
 * "members" names them, a last column "member" numbers them from 0, and cov<member>_<n> stands
 * for cov<n>. */
#ifndef NSPT_COEFFICIENTS_COEFFICIENTS_H
#define NSPT_COEFFICIENTS_COEFFICIENTS_H

#include <stdbool.h>
#include <stddef.h>

#include "coefficients/flags.h"
#include "table/header.h"
#include "table/table.h"
#include "table/writer.h"

typedef struct {
    Header header;
    size_t count;
    int *n;      /* rising within a member */
    int *member; /* of each row, or NULL unless the series is joint */
    double *value, *error;
    double *covariance; /* count x count, row after row, or NULL; owned, as all the arrays are */
    size_t diagnostics;
    Column *diagnostic;
    size_t leading; /* at most so many diagnostics are written before the covariance */
} Coefficients;

/* Zeroed coefficients n = 0 .. count - 1, with an empty header of kind "series". */
Coefficients coefficients_new(size_t count, bool with_covariance);
void coefficients_free(Coefficients *series);

/* Appends a diagnostic column and returns its zeroed values. */
double *coefficients_add_diagnostic(Coefficients *series, const char *name);
/* The same, but it is written before the covariance, whatever was added so far. */
double *coefficients_add_leading(Coefficients *series, const char *name);
/* The same, but this and all later ones are written after the covariance. A column that a released
 * tool gains goes there, so that the others keep their positions. */
double *coefficients_add_trailing(Coefficients *series, const char *name);
/* The values of a diagnostic, or NULL. */
const double *coefficients_diagnostic(const Coefficients *series, const char *name);

/* The union of the flags of the rows from first to last, as far as the series reaches. */
unsigned coefficients_flags(const Coefficients *series, size_t first, size_t last);
/* Adds to the flags of row i, in a new trailing column if there is none. */
void coefficients_flag(Coefficients *series, size_t i, unsigned flags);

/* Rows are sorted by n, and other numeric columns are kept as diagnostics. Fails on a repeated or
 * fractional n, a negative error, and a covariance that lacks a column. Warns of the flags. */
Coefficients coefficients_from_table(const Table *table);
Coefficients coefficients_read(const char *path);
/* Those two refuse a joint series. This takes one too, and sorts its rows by member first. */
Coefficients coefficients_read_joint(const char *path);
/* For the input of a result whose signal is judged anew: forgets where its own was lost. */
Coefficients coefficients_of_input(const Table *table, bool may_be_joint);

/* Fails, naming the first order that is missing, unless n runs from first with no gap. */
void coefficients_require_orders(const Coefficients *series, int first);

void coefficients_write(const Coefficients *series, const Destination *destination);
/* The same with a writer that has the header already, and which this closes. */
void coefficients_write_with(const Coefficients *series, TableWriter *writer);

#endif

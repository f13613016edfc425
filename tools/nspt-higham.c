/* A matrix, or the covariance of a series, to the nearest positive definite one. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "coefficients/coefficients.h"
#include "fit/repair.h"

enum { QUICK_ROWS = 256 }; /* each projection solves a whole eigenproblem */

typedef struct {
    double delta;
    int64_t iterations;
    Destination to;
    const char *correlations; /* a path, or NULL */
} RepairOptions;

/* The row of the table that holds variable i: a series is sorted by n as it is read. */
static size_t row_of(const Table *table, const int *order, size_t i)
{
    size_t row = order ? 0 : i;
    while (order && table_column(table, "n")[row] != order[i])
        row++;
    return row;
}

/* How a message names variable i. */
static int label_of(const int *order, size_t i)
{
    return order ? order[i] : (int)i + 1;
}

/* Returns whether the matrix changed. `order` names the variables of a series, or is NULL. */
static bool repair(const Table *table, const int *order, double *matrix, const RepairOptions *s)
{
    const size_t n = table->rows;
    if (n > QUICK_ROWS)
        cli_note("%s: with over %d rows, this may take many minutes", table->file, QUICK_ROWS);
    const Repair result = covariance_repair(n, matrix, s->delta, (size_t)s->iterations);
    const size_t i = result.row, j = result.column;
    const int first = label_of(order, i), second = label_of(order, j);
    if (result.status == REPAIR_NEGATIVE_VARIANCE)
        table_fail(table, row_of(table, order, i),
                   "the variance (%d, %d) is negative, %g; a diagonal entry is a squared error",
                   first, first, matrix[i * n + i]);
    if (result.status == REPAIR_ASYMMETRIC)
        table_fail(table, row_of(table, order, i),
                   "the matrix is not symmetric: entry (%d, %d) is %.10g but (%d, %d) is %.10g; "
                   "correct one of them",
                   first, second, matrix[i * n + j], second, first, matrix[j * n + i]);
    if (result.status == REPAIR_NO_CONVERGENCE)
        cli_fail("%s: the projections did not converge; look for a covariance far larger than its "
                 "two errors allow, or raise --iterations",
                 table->file);
    if (result.zeroed.count > 0)
        cli_warn(
            TAG("zero-variance"),
            "%s: entry (%d, %d) is %g beside a variance of 0, which marks a fixed number, so it "
            "is set to 0 (%zu such in all); correct the variance if the number is not fixed",
            table->file, label_of(order, result.zeroed.row), label_of(order, result.zeroed.column),
            result.zeroed.value, result.zeroed.count);
    if (result.status == REPAIR_DONE && result.moved > 1e-6)
        cli_note("%s: the lowest eigenvalue of the correlation matrix was %.3g; entry (%d, %d) "
                 "moved most, by %.3g",
                 table->file, result.lowest, first, second, result.moved);
    return result.status == REPAIR_DONE;
}

static void repair_matrix(const Table *table, const RepairOptions *s)
{
    const size_t n = table->rows;
    if (table->columns != n)
        cli_fail("%s: the matrix has %zu rows and %zu columns; give a square one, or a series with "
                 "the columns 'n value error'",
                 table->file, n, table->columns);
    if (s->correlations)
        cli_usage_error("--correlations is for a series, and %s is a matrix", table->file);
    double *matrix = table_matrix(table);
    repair(table, NULL, matrix, s);
    TableWriter *writer = writer_open(&s->to, &table->header);
    writer_bare_columns(writer, n);
    writer_reals(writer, matrix, n * n);
    writer_close(writer);
    free(matrix);
}

static double correlation(const double *covariance, size_t n, size_t i, size_t j)
{
    const double errors = sqrt(covariance[i * n + i]) * sqrt(covariance[j * n + j]);
    return errors > 0 ? covariance[i * n + j] / errors : NAN;
}

static void write_correlations(const char *path, const Coefficients *series, const double *before)
{
    const size_t n = series->count;
    Header header = header_derive("correlations", &series->header);
    TableWriter *writer = writer_open(&(Destination){.path = path}, &header);
    writer_columns(writer, "n m before after");
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            writer_reals(writer,
                         (double[]){series->n[i], series->n[j], correlation(before, n, i, j),
                                    correlation(series->covariance, n, i, j)},
                         4);
    writer_close(writer);
    header_free(&header);
}

static void repair_series(const Table *table, const RepairOptions *s)
{
    Coefficients series = coefficients_from_table(table);
    const size_t n = series.count;
    double *before = xcalloc(n * n, sizeof *before);
    if (series.covariance)
        memcpy(before, series.covariance, n * n * sizeof *before);
    else if (s->correlations)
        cli_fail("%s: the series has no covariance; leave out --correlations", table->file);
    if (!series.covariance)
        cli_note("%s: the series has no covariance, so there is nothing to repair", table->file);
    else if (repair(table, series.n, series.covariance, s))
        for (size_t i = 0; i < n; i++)
            series.error[i] = sqrt(series.covariance[i * n + i]);
    if (s->correlations && series.covariance)
        write_correlations(s->correlations, &series, before);
    coefficients_write(&series, &s->to);
    free(before);
    coefficients_free(&series);
}

int main(int argc, char **argv)
{
    RepairOptions s = {.delta = REPAIR_DELTA, .iterations = REPAIR_ITERATIONS};
    const Option options[] = {
        {"delta", "X", "least eigenvalue, as a fraction of the largest (default 1e-10)",
         .real = &s.delta, .min = 0, .max = 1},
        {"iterations", "N", "give up after so many projections (default 20000)",
         .integer = &s.iterations, .min = 1},
        {"correlations", "FILE", "also write those of a series, before and after the repair",
         .text = &s.correlations},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&s.to),
        NOTATION_OPTION(&s.to),
        {0},
    };
    const Command command = {
        "nspt-higham", "[FILE]",
        "Replace a matrix, or the covariance of a series, by the nearest positive definite one.",
        "printf '1 1 0\\n1 1 1\\n0 1 1\\n' | nspt-higham", options};
    const Operands files = options_parse(&command, argc, argv);
    require_separate_destinations(&s.to, &(Destination){.path = s.correlations}, "--correlations");

    Table table = table_read_matrix(files.count > 0 ? files.item[0] : NULL);
    const char *kind = table.header.kind;
    if (*kind && strcmp(kind, "series") != 0 && strcmp(kind, "matrix") != 0)
        cli_fail(
            "%s: this is a table of kind '%s'; give a matrix, or a series from nspt-average or "
            "nspt-tauextrap",
            table.file, kind);
    if (strcmp(kind, "series") == 0 || table_find(&table, "n") >= 0)
        repair_series(&table, &s);
    else
        repair_matrix(&table, &s);
    table_free(&table);
    return STATUS_OK;
}

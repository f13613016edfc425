#include "coefficients/coefficients.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

Coefficients coefficients_new(size_t count, bool with_covariance)
{
    Coefficients series = {
        .header = header_new("series"),
        .count = count,
        .n = xcalloc(count, sizeof(int)),
        .value = xcalloc(count, sizeof(double)),
        .error = xcalloc(count, sizeof(double)),
        .covariance = with_covariance ? xcalloc(count * count, sizeof(double)) : NULL,
        .leading = SIZE_MAX,
    };
    for (size_t i = 0; i < count; i++)
        series.n[i] = (int)i;
    return series;
}

void coefficients_free(Coefficients *series)
{
    header_free(&series->header);
    free(series->n);
    free(series->value);
    free(series->error);
    free(series->covariance);
    columns_free(series->diagnostic, series->diagnostics);
    *series = (Coefficients){0};
}

double *coefficients_add_diagnostic(Coefficients *series, const char *name)
{
    size_t k = series->diagnostics++;
    series->diagnostic = xrealloc(series->diagnostic, k + 1, sizeof *series->diagnostic);
    series->diagnostic[k] =
        (Column){.name = xstrdup(name), .values = xcalloc(series->count, sizeof(double))};
    return series->diagnostic[k].values;
}

double *coefficients_add_trailing(Coefficients *series, const char *name)
{
    if (series->leading > series->diagnostics)
        series->leading = series->diagnostics;
    return coefficients_add_diagnostic(series, name);
}

const double *coefficients_diagnostic(const Coefficients *series, const char *name)
{
    for (size_t k = 0; k < series->diagnostics; k++)
        if (strcmp(series->diagnostic[k].name, name) == 0)
            return series->diagnostic[k].values;
    return NULL;
}

unsigned coefficients_flags(const Coefficients *series, size_t first, size_t last)
{
    const double *column = coefficients_diagnostic(series, "flags");
    unsigned flags = 0;
    for (size_t i = first; column && i <= last && i < series->count; i++)
        flags |= flags_of_cell(column[i]);
    return flags;
}

void coefficients_flag(Coefficients *series, size_t i, unsigned flags)
{
    double *column = (double *)coefficients_diagnostic(series, "flags");
    if (!column)
        column = coefficients_add_trailing(series, "flags");
    column[i] = flags_of_cell(column[i]) | flags;
}

/* The rows of the table in rising order of n, as a new array. */
static size_t *rows_by_order(const Table *table)
{
    const double *n = table_column(table, "n");
    size_t *row = xcalloc(table->rows, sizeof *row);
    for (size_t i = 0; i < table->rows; i++) {
        if (n[i] != floor(n[i]) || n[i] < 0 || n[i] >= MAX_COEFFICIENTS)
            table_fail(table, i, "n is %g, but an order is a whole number from 0 to %d", n[i],
                       MAX_COEFFICIENTS - 1);
        size_t place = i;
        for (; place > 0 && n[row[place - 1]] > n[i]; place--)
            row[place] = row[place - 1];
        if (place > 0 && n[row[place - 1]] == n[i])
            table_fail(table, i, "order n = %g is also on line %" PRId64 "; keep one of them", n[i],
                       table_line(table, row[place - 1]));
        row[place] = i;
    }
    return row;
}

static void gather(double *to, size_t stride, const double *from, const size_t *row, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i * stride] = from[row[i]];
}

static bool is_diagnostic(const Column *column)
{
    const char *name = column->name;
    bool is_numeric = !column->bad_text || strcmp(column->bad_text, "nan") == 0;
    return is_numeric && *name && !strpbrk(name, " \t#,;\"") && strcmp(name, "n") != 0 &&
           strcmp(name, "value") != 0 && strcmp(name, "error") != 0 &&
           column_number(name, "cov") < 0;
}

Coefficients coefficients_from_table(const Table *table)
{
    size_t *row = rows_by_order(table);
    size_t count = table->rows;
    bool with_covariance = false;
    for (size_t j = 0; j < table->columns; j++)
        with_covariance |= column_number(table->column[j].name, "cov") >= 0;

    Coefficients series = coefficients_new(count, with_covariance);
    series.header = header_derive("series", &table->header);
    series.header.origin = xstrdup(table->header.origin);
    gather(series.value, 1, table_column(table, "value"), row, count);
    gather(series.error, 1, table_column(table, "error"), row, count);
    const double *n = table_column(table, "n");
    for (size_t i = 0; i < count; i++) {
        series.n[i] = (int)n[row[i]];
        if (series.error[i] < 0)
            table_fail(table, row[i], "the error is negative; give a standard deviation");
        if (with_covariance) {
            char name[16];
            snprintf(name, sizeof name, "cov%d", series.n[i]);
            gather(series.covariance + i, count, table_column(table, name), row, count);
        }
    }
    const size_t after_error = (size_t)table_find(table, "error") + 1;
    for (size_t j = 0; j < table->columns; j++) {
        const Column *column = &table->column[j];
        if (j >= after_error && column_number(column->name, "cov") >= 0)
            series.leading = series.diagnostics;
        if (is_diagnostic(column))
            gather(coefficients_add_diagnostic(&series, column->name), 1, column->values, row,
                   count);
    }
    flags_warn(table, "n");
    free(row);
    return series;
}

Coefficients coefficients_read(const char *path)
{
    Table table = table_read(path, "series");
    Coefficients series = coefficients_from_table(&table);
    table_free(&table);
    return series;
}

void coefficients_require_orders(const Coefficients *series, int first)
{
    for (size_t i = 0; i < series->count; i++)
        if (series->n[i] != first + (int)i)
            cli_fail("%s: order n = %d is missing; every order from %d to %d is needed",
                     series->header.origin, first + (int)i, first, series->n[series->count - 1]);
}

void coefficients_write(const Coefficients *series, const Destination *destination)
{
    TableWriter *writer = writer_open(destination, &series->header);
    writer_columns(writer, "n value error");
    const size_t leading =
        series->leading < series->diagnostics ? series->leading : series->diagnostics;
    for (size_t k = 0; k < leading; k++)
        writer_columns(writer, "%s", series->diagnostic[k].name);
    for (size_t i = 0; series->covariance && i < series->count; i++)
        writer_columns(writer, "cov%d", series->n[i]);
    for (size_t k = leading; k < series->diagnostics; k++)
        writer_columns(writer, "%s", series->diagnostic[k].name);
    for (size_t i = 0; i < series->count; i++) {
        writer_integer(writer, series->n[i]);
        writer_real(writer, series->value[i]);
        writer_real(writer, series->error[i]);
        for (size_t k = 0; k < leading; k++)
            writer_real(writer, series->diagnostic[k].values[i]);
        if (series->covariance)
            writer_reals(writer, series->covariance + i * series->count, series->count);
        for (size_t k = leading; k < series->diagnostics; k++)
            writer_real(writer, series->diagnostic[k].values[i]);
    }
    writer_close(writer);
}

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
    free(series->member);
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

double *coefficients_add_leading(Coefficients *series, const char *name)
{
    coefficients_add_diagnostic(series, name);
    size_t k = series->diagnostics - 1;
    const Column added = series->diagnostic[k];
    for (; k > series->leading; k--)
        series->diagnostic[k] = series->diagnostic[k - 1];
    series->diagnostic[k] = added;
    series->leading += series->leading < SIZE_MAX;
    return added.values;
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

/* The rows by rising member and n, as a new array. */
static size_t *rows_in_order(const Coefficients *series)
{
    size_t *row = xcalloc(series->count, sizeof *row);
    const int *n = series->n, *member = series->member;
    for (size_t i = 0; i < series->count; i++) {
        size_t place = i;
        for (; place > 0; place--) {
            const size_t j = row[place - 1];
            if (member && member[j] != member[i] ? member[j] < member[i] : n[j] <= n[i])
                break;
            row[place] = j;
        }
        row[place] = i;
    }
    return row;
}

static void read_numbers(int *to, const Table *table, const char *name, const char *noun, int limit)
{
    const double *x = table_column(table, name);
    for (size_t i = 0; i < table->rows; i++) {
        if (x[i] != floor(x[i]) || x[i] < 0 || x[i] >= limit)
            table_fail(table, i, "%s is %g, but %s is a whole number from 0 to %d", name, x[i],
                       noun, limit - 1);
        to[i] = (int)x[i];
    }
}

static bool is_joint(const Table *table)
{
    return header_get(&table->header, "members") && table_find(table, "member") >= 0;
}

/* Sets n and the members, sorted, and returns the table's row of each as a new array. */
static size_t *read_rows(Coefficients *series, const Table *table)
{
    read_numbers(series->n, table, "n", "an order", MAX_COEFFICIENTS);
    if (is_joint(table)) {
        int members = 1;
        for (const char *c = header_get(&table->header, "members"); *c; c++)
            members += *c == ',';
        series->member = xcalloc(series->count, sizeof(int));
        read_numbers(series->member, table, "member", "a place in the key 'members'", members);
    }
    size_t *row = rows_in_order(series);
    int *n = series->n, *member = series->member;
    for (size_t i = 0; i < series->count; i++) {
        n[i] = (int)table_column(table, "n")[row[i]];
        if (member)
            member[i] = (int)table_column(table, "member")[row[i]];
        if (i > 0 && n[i] == n[i - 1] && (!member || member[i] == member[i - 1]))
            table_fail(table, row[i], "order n = %d is also on line %" PRId64 "; %s", n[i],
                       table_line(table, row[i - 1]),
                       !member && (table_find(table, "member") >= 0 ||
                                   header_get(&table->header, "members"))
                           ? "a joint series needs its line '# members = NAME,NAME,...' and its "
                             "column member"
                           : "keep one of them");
    }
    return row;
}

enum { NAME_SIZE = 32 };

static const char *covariance_name(char name[NAME_SIZE], const Coefficients *series, size_t i)
{
    if (series->member)
        snprintf(name, NAME_SIZE, "cov%d_%d", series->member[i], series->n[i]);
    else
        snprintf(name, NAME_SIZE, "cov%d", series->n[i]);
    return name;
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
           strcmp(name, "value") != 0 && strcmp(name, "error") != 0 && !is_covariance_column(name);
}

static Coefficients from_table(const Table *table, bool may_be_joint, unsigned ignored)
{
    if (is_joint(table) && !may_be_joint)
        cli_fail("%s: this is a joint series of %.200s; take one with nspt-series --formula NAME",
                 table->header.origin, header_get(&table->header, "members"));
    size_t count = table->rows;
    bool with_covariance = false;
    for (size_t j = 0; j < table->columns; j++)
        with_covariance |= is_covariance_column(table->column[j].name);

    Coefficients series = coefficients_new(count, with_covariance);
    size_t *row = read_rows(&series, table);
    series.header = header_derive("series", &table->header);
    series.header.origin = xstrdup(table->header.origin);
    gather(series.value, 1, table_column(table, "value"), row, count);
    gather(series.error, 1, table_column(table, "error"), row, count);
    char name[NAME_SIZE];
    for (size_t i = 0; i < count; i++) {
        if (series.error[i] < 0)
            table_fail(table, row[i], "the error is negative; give a standard deviation");
        if (with_covariance)
            gather(series.covariance + i, count,
                   table_column(table, covariance_name(name, &series, i)), row, count);
    }
    const size_t after_error = (size_t)table_find(table, "error") + 1;
    for (size_t j = 0; j < table->columns; j++) {
        const Column *column = &table->column[j];
        if (j >= after_error && is_covariance_column(column->name))
            series.leading = series.diagnostics;
        if (is_diagnostic(column) && !(series.member && strcmp(column->name, "member") == 0))
            gather(coefficients_add_diagnostic(&series, column->name), 1, column->values, row,
                   count);
    }
    flags_warn(table, "n", ignored);
    free(row);
    return series;
}

Coefficients coefficients_from_table(const Table *table)
{
    return from_table(table, false, 0);
}

Coefficients coefficients_of_input(const Table *table, bool may_be_joint)
{
    Coefficients series = from_table(table, may_be_joint, FLAG_NO_SIGNAL);
    double *flags = (double *)coefficients_diagnostic(&series, "flags");
    for (size_t i = 0; flags && i < series.count; i++)
        flags[i] = flags_of_cell(flags[i]) & ~(unsigned)FLAG_NO_SIGNAL;
    header_remove(&series.header, "signal-lost");
    return series;
}

Coefficients coefficients_read_joint(const char *path)
{
    Table table = table_read(path, "series");
    Coefficients series = from_table(&table, true, 0);
    table_free(&table);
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
    coefficients_write_with(series, writer_open(destination, &series->header));
}

void coefficients_write_with(const Coefficients *series, TableWriter *writer)
{
    size_t *row = rows_in_order(series);
    char name[NAME_SIZE];
    writer_columns(writer, "n value error");
    const size_t leading =
        series->leading < series->diagnostics ? series->leading : series->diagnostics;
    for (size_t k = 0; k < leading; k++)
        writer_columns(writer, "%s", series->diagnostic[k].name);
    for (size_t j = 0; series->covariance && j < series->count; j++)
        writer_columns(writer, "%s", covariance_name(name, series, row[j]));
    for (size_t k = leading; k < series->diagnostics; k++)
        writer_columns(writer, "%s", series->diagnostic[k].name);
    if (series->member)
        writer_columns(writer, "member");
    for (size_t place = 0; place < series->count; place++) {
        const size_t i = row[place];
        writer_integer(writer, series->n[i]);
        writer_real(writer, series->value[i]);
        writer_real(writer, series->error[i]);
        for (size_t k = 0; k < leading; k++)
            writer_real(writer, series->diagnostic[k].values[i]);
        for (size_t j = 0; series->covariance && j < series->count; j++)
            writer_real(writer, series->covariance[i * series->count + row[j]]);
        for (size_t k = leading; k < series->diagnostics; k++)
            writer_real(writer, series->diagnostic[k].values[i]);
        if (series->member)
            writer_integer(writer, series->member[i]);
    }
    writer_close(writer);
    free(row);
}

#include "table/columns.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

Table *tables_append(TableList *list, Table table)
{
    if (list->count == QUICK_SEGMENTS)
        cli_warn(TAG("slow"), "%s: there are more than %d segments, so this may be slow",
                 table.file, QUICK_SEGMENTS);
    list->table = xrealloc(list->table, list->count + 1, sizeof *list->table);
    list->table[list->count] = table;
    return &list->table[list->count++];
}

Table *tables_add(TableList *list, const char *kind, const char *file)
{
    Table table = {.header = header_new(kind), .file = xstrdup(file), .named = true};
    table.header.origin = xstrdup(file);
    return tables_append(list, table);
}

void table_add_column(Table *table, const char *format, ...)
{
    table->column = xrealloc(table->column, table->columns + 1, sizeof *table->column);
    va_list arguments;
    va_start(arguments, format);
    table->column[table->columns++] = (Column){.name = xvprintf(format, arguments)};
    va_end(arguments);
}

void table_add_row(Table *table, const double *row)
{
    for (size_t j = 0; j < table->columns; j++) {
        Column *column = &table->column[j];
        column->values = xgrow(column->values, table->rows, sizeof(double));
        column->values[table->rows] = row[j];
    }
    table->rows++;
}

void columns_free(Column *column, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        free(column[j].name);
        free(column[j].values);
        free(column[j].bad_text);
        for (size_t i = 0; i < column[j].words; i++)
            free(column[j].word[i]);
        free(column[j].word);
    }
    free(column);
}

void table_free(Table *table)
{
    columns_free(table->column, table->columns);
    header_free(&table->header);
    free(table->file);
    free(table->stretch);
    *table = (Table){0};
}

void tables_free(TableList *list)
{
    for (size_t i = 0; i < list->count; i++)
        table_free(&list->table[i]);
    free(list->table);
    *list = (TableList){0};
}

ptrdiff_t table_find(const Table *table, const char *name)
{
    for (size_t j = 0; j < table->columns; j++)
        if (strcmp(table->column[j].name, name) == 0)
            return (ptrdiff_t)j;
    return -1;
}

const double *table_column_at(const Table *table, size_t position)
{
    const Column *column = &table->column[position];
    if (!column->bad_text)
        return column->values;
    char place[80];
    if (*column->name)
        snprintf(place, sizeof place, "%s", column->name);
    else
        snprintf(place, sizeof place, "%zu", position + 1);
    if (column->ambiguous)
        cli_fail("%s:%" PRId64
                 ": ambiguous number: the comma in '%.60s' of column %s could be a decimal mark "
                 "or a thousands separator; use a decimal point and no separator",
                 table->file, column->bad_line, column->bad_text, place);
    if (!*column->bad_text)
        cli_fail("%s:%" PRId64 ": column %s is empty; fill in the cell or remove the row",
                 table->file, column->bad_line, place);
    cli_fail("%s:%" PRId64 ": column %s holds '%.60s', which is not a finite number; correct or "
             "remove the row",
             table->file, column->bad_line, place, column->bad_text);
}

const double *table_optional(const Table *table, const char *name)
{
    ptrdiff_t position = table_find(table, name);
    return position < 0 ? NULL : table_column_at(table, (size_t)position);
}

const double *table_column(const Table *table, const char *name)
{
    ptrdiff_t position = table_find(table, name);
    if (position >= 0)
        return table_column_at(table, (size_t)position);
    if (!table->named)
        cli_fail("%s: the columns have no names, and '%s' is needed; give them in order, as in "
                 "--columns %s, or in a line '# columns = ...' above the rows",
                 table->header.origin, name,
                 strcmp(name, "step") == 0 ? "step,p0,..."
                 : strcmp(name, "n") == 0  ? "n,value,error"
                                           : "beta,w11,w11_error");
    char names[200] = "";
    for (size_t j = 0, used = 0; j < table->columns && used < sizeof names; j++)
        used += (size_t)snprintf(names + used, sizeof names - used, " '%s'", table->column[j].name);
    cli_fail("%s: there is no column '%s' among%s; add or rename one, as in nspt-formats(5)",
             table->header.origin, name, names);
}

const double *table_column_with_gaps(const Table *table, const char *name)
{
    ptrdiff_t position = table_find(table, name);
    const Column *column = position < 0 ? NULL : &table->column[position];
    bool only_gaps = column && column->bad_text && !*column->bad_text;
    return only_gaps ? column->values : table_column(table, name);
}

const char *table_word(const Table *table, size_t column, size_t row)
{
    const Column *c = &table->column[column];
    if (!isnan(c->values[row]))
        return NULL;
    return row < c->words && c->word[row] ? c->word[row] : "";
}

double *table_matrix(const Table *table)
{
    double *matrix = xcalloc(table->rows * table->columns, sizeof *matrix);
    for (size_t j = 0; j < table->columns; j++) {
        const double *values = table_column_at(table, j);
        for (size_t i = 0; i < table->rows; i++)
            matrix[i * table->columns + j] = values[i];
    }
    return matrix;
}

int64_t table_line(const Table *table, size_t row)
{
    const Stretch *stretch = &table->stretch[table->stretches - 1];
    while (stretch->row > row)
        stretch--;
    return stretch->line + (int64_t)(row - stretch->row);
}

void table_fail(const Table *table, size_t row, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    cli_fail("%s:%" PRId64 ": %s", table->file, table_line(table, row), text);
}

int column_number(const char *name, const char *prefix)
{
    if (strncmp(name, prefix, strlen(prefix)) != 0)
        return -1;
    const char *digits = name + strlen(prefix);
    size_t count = strspn(digits, "0123456789");
    if (count == 0 || count > 9 || digits[count] || (count > 1 && *digits == '0'))
        return -1;
    return (int)strtol(digits, NULL, 10);
}

bool is_covariance_column(const char *name)
{
    if (strncmp(name, "cov", 3) != 0)
        return false;
    const size_t digits = strspn(name + 3, "0123456789");
    return column_number(name, "cov") >= 0 ||
           (digits > 0 && column_number(name + 3 + digits, "_") >= 0);
}

char *error_column_name(const char *name)
{
    if (strcmp(name, "value") == 0 || strcmp(name, "sum") == 0)
        return xstrdup("error");
    return xprintf("%s_error", name);
}

bool is_error_column(const char *name, const char *previous)
{
    size_t length = strlen(previous);
    return strcmp(name, "error") == 0 ||
           (strncmp(name, previous, length) == 0 && strcmp(name + length, "_error") == 0);
}

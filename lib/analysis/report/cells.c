#include "report/cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "table/number.h"

double row_number(Row row, const char *name)
{
    const ptrdiff_t column = row.table ? table_find(row.table, name) : -1;
    return column < 0 ? NAN : row.table->column[column].values[row.index];
}

bool row_is_set(Row row, const char *name)
{
    return fabs(row_number(row, name)) > 0;
}

const char *row_word(Row row, const char *name)
{
    const ptrdiff_t column = row.table ? table_find(row.table, name) : -1;
    const char *word = column < 0 ? NULL : table_word(row.table, (size_t)column, row.index);
    return word ? word : "";
}

Row row_with(Row from, const char *name, double value)
{
    for (Row row = from; row.table && row.index < row.table->rows; row.index++)
        if (row_number(row, name) == value)
            return row;
    return (Row){0};
}

Row row_with_word(const Table *table, const char *name, const char *word)
{
    for (Row row = {table, 0}; table && row.index < table->rows; row.index++)
        if (strcmp(row_word(row, name), word) == 0)
            return row;
    return (Row){0};
}

void put_number(FILE *out, const char *format, double value)
{
    fputc('\t', out);
    if (!isnan(value))
        fprintf(out, format, value);
}

void put_estimate(FILE *out, double value, double error)
{
    if (isnan(value) || !(error > 0) || isinf(value + error)) {
        put_number(out, "%.8g", value);
        return;
    }
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%.0e", error);
    const bool one_digit = strtod(text, NULL) == error;
    const char *bracket = strchr(format_with_error(text, value, error), '(');
    if (bracket && one_digit && bracket[-1] == '0' && strchr(text, '.'))
        fprintf(out, "\t%.*s(%c%s", (int)(bracket - text) - 1 - (bracket[-2] == '.'), text,
                bracket[1], bracket + 3);
    else
        fprintf(out, "\t%s", text);
}

void put_column(FILE *out, Row row, const char *name)
{
    char *error = error_column_name(name);
    put_estimate(out, row_number(row, name), row_number(row, error));
    free(error);
}

/* The table reader on arbitrary bytes. It must not crash or leak, a refusal must have a cause, and
 * what it accepts must be consistent and come back exactly when written as a number. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "table/number.h"
#include "table/parse.h"
#include "theory/keys.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_column(const Column *column, size_t rows)
{
    for (size_t i = 0; i < rows; i++) {
        double value = column->values[i];
        require(isfinite(value) || column->bad_text);
        char text[NUMBER_SIZE];
        require(isnan(value) || strtod(format_real(text, value), NULL) == value);
        require(strlen(format_with_error(text, value, fabs(column->values[0]))) < NUMBER_SIZE - 1);
    }
}

static void check_table(const Table *table)
{
    require(table->rows > 0 && table->columns > 0 && table->header.origin);
    for (size_t i = 1; i < table->rows; i++)
        require(table_line(table, i) > table_line(table, i - 1));
    for (size_t j = 0; j < table->columns; j++)
        check_column(&table->column[j], table->rows);
    require(!keys_difference(&table->header, &table->header, KEYS_CHAIN));
    free(header_format(&table->header));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    cli_set_quiet(true);
    char *bytes = memcpy(xcalloc(size, 1), data, size);
    FILE *stream = fmemopen(bytes, size, "r");
    TableList list = {0};
    Error error = {""};
    bool good = tables_parse(stream, "input", size % 2 ? "step,p0,..." : NULL,
                             (RowLimit){size % 3 ? 0 : 8, "this"}, &list, &error);
    require(good ? list.count > 0 : strncmp(error.text, "input:", strlen("input:")) == 0);
    for (size_t i = 0; i < list.count; i++) {
        check_table(&list.table[i]);
        (void)keys_difference(&list.table[0].header, &list.table[i].header, KEYS_CHAIN);
    }
    tables_free(&list);
    fclose(stream);
    free(bytes);
    return 0;
}

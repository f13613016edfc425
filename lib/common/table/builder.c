#include "table/builder.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "files/lines.h"

static void free_brackets(Builder *builder, size_t columns)
{
    for (size_t j = 0; builder->bracket && j < columns; j++)
        free(builder->bracket[j]);
    free(builder->bracket);
    builder->bracket = NULL;
}

void builder_free(Builder *builder)
{
    free_brackets(builder, builder->table.columns);
    table_free(&builder->table);
    *builder = (Builder){0};
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const Column *)a)->name, ((const Column *)b)->name);
}

static const char *repeated_name(const Table *table)
{
    Column *sorted = xcalloc(table->columns, sizeof *sorted);
    memcpy(sorted, table->column, table->columns * sizeof *sorted);
    qsort(sorted, table->columns, sizeof *sorted, compare_names);
    const char *name = NULL;
    for (size_t j = 1; j < table->columns; j++)
        if (*sorted[j].name && compare_names(&sorted[j - 1], &sorted[j]) == 0)
            name = sorted[j].name;
    free(sorted);
    return name;
}

bool builder_set_columns(Builder *builder, const Row *cells, bool named, int64_t line, Error *error)
{
    Table *table = &builder->table;
    if (cells->count > MAX_COLUMNS)
        return error_at(error, table->file, line, "there are more columns than the limit of %d",
                        MAX_COLUMNS);
    table->named = named;
    table->columns = cells->count;
    table->column = xcalloc(cells->count, sizeof *table->column);
    builder->bracket = xcalloc(cells->count, sizeof *builder->bracket);
    for (size_t j = 0; j < cells->count; j++)
        table->column[j].name = cell_name(named ? cells->text[j] : "");
    const char *repeated = repeated_name(table);
    return !repeated || error_at(error, table->file, line,
                                 "two columns are named '%.60s'; rename one of them", repeated);
}

/* "2 2.536(1)" under "n value error" gets an empty third cell, and so does the exact "0 2". */
static void insert_omitted_errors(const Table *table, Row *cells)
{
    static char empty[] = "";
    char **text = xcalloc(table->columns, sizeof *text);
    size_t taken = 0;
    size_t j = 0;
    while (j < table->columns && taken < cells->count) {
        const char *cell = text[j++] = cells->text[taken++];
        bool is_whole = taken == cells->count && !cell[strspn(cell, "+-0123456789")];
        if (j < table->columns && (cell_has_error(cell) || is_whole) &&
            is_error_column(table->column[j].name, table->column[j - 1].name))
            text[j++] = empty;
    }
    if (j == table->columns && taken == cells->count) {
        memcpy(cells->text, text, j * sizeof *text);
        cells->count = j;
    }
    free(text);
}

static void grow(Builder *builder)
{
    Table *table = &builder->table;
    size_t capacity = builder->capacity = 2 * builder->capacity + 4;
    for (size_t j = 0; j < table->columns; j++) {
        table->column[j].values = xrealloc(table->column[j].values, capacity, sizeof(double));
        if (builder->bracket[j])
            builder->bracket[j] = xrealloc(builder->bracket[j], capacity, sizeof(double));
        if (table->column[j].word)
            table->column[j].word = xrealloc(table->column[j].word, capacity, sizeof(char *));
    }
}

/* Text takes the place of an earlier gap, so that bad_text is "" only if gaps are all that is
 * wrong. */
static void note_bad_cell(Column *column, const char *text, int64_t line)
{
    if (column->bad_text && (*column->bad_text || !*text))
        return;
    free(column->bad_text);
    column->bad_text = xprintf("%.60s", text);
    column->bad_line = line;
}

static void keep_word(Column *column, size_t row, size_t capacity, const char *text)
{
    if (!column->word)
        column->word = xcalloc(capacity, sizeof(char *));
    while (column->words < row)
        column->word[column->words++] = NULL;
    column->word[column->words++] = xstrdup(text);
}

static void store(Builder *builder, size_t j, const Row *cells, int64_t line)
{
    Column *column = &builder->table.column[j];
    size_t row = builder->table.rows;
    Number number;
    DecimalMark mark = MARK_NONE;
    if (!cell_number(cells->text[j], &number, &mark)) {
        number = (Number){NAN, -1};
        mark = MARK_NONE;
        const char *text = strcmp(cells->text[j], "-") == 0 ? "" : cells->text[j];
        note_bad_cell(column, text, line);
        if (*text)
            keep_word(column, row, builder->capacity, text);
    }
    /* Spreadsheets separate with semicolons where the comma is the decimal mark. */
    if (mark == MARK_COMMA_OR_THOUSANDS && cells->separator == ';')
        mark = MARK_COMMA;
    builder->has_mark[mark] = true;
    if (mark == MARK_COMMA || mark == MARK_COMMA_OR_THOUSANDS)
        keep_word(column, row, builder->capacity, cells->text[j]);
    column->values[row] = number.value;
    if (number.error >= 0 && !builder->bracket[j]) {
        builder->bracket[j] = xcalloc(builder->capacity, sizeof(double));
        for (size_t i = 0; i < row; i++)
            builder->bracket[j][i] = -1;
    }
    if (builder->bracket[j])
        builder->bracket[j][row] = number.error;
}

static void note_line(Table *table, int64_t line)
{
    if (table->rows > 0 && table_line(table, table->rows) == line)
        return;
    table->stretch = xgrow(table->stretch, table->stretches, sizeof *table->stretch);
    table->stretch[table->stretches++] = (Stretch){table->rows, line};
}

bool builder_add_row(Builder *builder, Row *cells, int64_t line, Error *error)
{
    Table *table = &builder->table;
    if (cells->count < table->columns)
        insert_omitted_errors(table, cells);
    if (cells->count != table->columns)
        return error_at(error, table->file, line,
                        "ragged row: it has %zu cell%s, but the table has %zu column%s; %s",
                        cells->count, cells->count == 1 ? "" : "s", table->columns,
                        table->columns == 1 ? "" : "s",
                        cells->separator == ',' && cells->count > table->columns
                            ? "if its numbers have commas in them, save it with semicolons"
                            : "correct the line, or make it a comment with #");
    if (table->rows == builder->capacity)
        grow(builder);
    for (size_t j = 0; j < table->columns; j++)
        store(builder, j, cells, line);
    note_line(table, line);
    table->rows++;
    return true;
}

/* Beside decimal points, or where all could separate thousands, numbers with a comma are words. */
static void doubt_commas(const Table *table, Column *column)
{
    for (size_t i = 0; i < column->words; i++) {
        if (!column->word[i] || isnan(column->values[i]))
            continue;
        column->values[i] = NAN;
        column->ambiguous |= !column->bad_text || !*column->bad_text;
        note_bad_cell(column, column->word[i], table_line(table, i));
    }
}

/* The column for the errors of column j, which is appended, full of gaps, if there is none. */
static Column *error_column(Table *table, size_t j)
{
    if (j + 1 < table->columns && is_error_column(table->column[j + 1].name, table->column[j].name))
        return &table->column[j + 1];
    char *name = error_column_name(table->column[j].name);
    ptrdiff_t position = table_find(table, name);
    if (position >= 0) {
        free(name);
        return &table->column[position];
    }
    table_add_column(table, "%s", name);
    free(name);
    Column *column = &table->column[table->columns - 1];
    column->values = xcalloc(table->rows, sizeof(double));
    for (size_t i = 0; i < table->rows; i++)
        column->values[i] = NAN;
    return column;
}

static bool merge_brackets(Table *table, size_t j, const double *bracket, Error *error)
{
    Column *errors = error_column(table, j);
    const Column *column = &table->column[j];
    bool warned = false;
    for (size_t i = 0; i < table->rows; i++) {
        double given = errors->values[i];
        if (!isnan(given) && bracket[i] >= 0 && given != bracket[i])
            return error_at(error, table->file, table_line(table, i),
                            "ambiguous error: %.60s has one in its cell and another in column "
                            "%.60s; keep one of them",
                            column->name, errors->name);
        if (!isnan(given))
            continue;
        errors->values[i] = fmax(bracket[i], 0);
        if (bracket[i] < 0 && column->values[i] > floor(column->values[i]) && !warned) {
            cli_warn(TAG("no-error"),
                     "%s:%" PRId64 ": %.60s has no error beside it and is taken as exact",
                     table->file, table_line(table, i), column->name);
            warned = true;
        }
    }
    if (errors->bad_text && !*errors->bad_text) {
        free(errors->bad_text);
        errors->bad_text = NULL;
    }
    return true;
}

bool builder_finish(Builder *builder, Error *error)
{
    Table *table = &builder->table;
    size_t columns = table->columns;
    bool good = true;
    if (builder->has_mark[MARK_POINT] || !builder->has_mark[MARK_COMMA])
        for (size_t j = 0; j < columns; j++)
            doubt_commas(table, &table->column[j]);
    for (size_t j = 0; good && j < columns; j++)
        if (builder->bracket[j] && *table->column[j].name)
            good = merge_brackets(table, j, builder->bracket[j], error);
    free_brackets(builder, columns);
    for (size_t j = 0; j < table->columns; j++)
        table->column[j].values = xrealloc(table->column[j].values, table->rows, sizeof(double));
    return good;
}

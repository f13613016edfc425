/* From lines to tables: tables_parse of io/table.h. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "io/lines.h"
#include "io/number.h"
#include "io/table.h"

typedef struct {
    LineReader lines;
    TableList *list;
    Error *error;
    Table table;
    size_t capacity;
    char **cell;
} Parser;

static void next_segment(Parser *parser)
{
    TableList *list = parser->list;
    if (parser->table.rows > 0) {
        list->table = xrealloc(list->table, list->count + 1, sizeof *list->table);
        list->table[list->count++] = parser->table;
    } else {
        table_free(&parser->table);
    }
    const LineReader *lines = &parser->lines;
    parser->table = (Table){.file = xstrdup(lines->file)};
    parser->table.header.origin = lines->number > 1
                                      ? xprintf("%s:%" PRId64, lines->file, lines->number)
                                      : xstrdup(lines->file);
    parser->capacity = 0;
}

static size_t split(Parser *parser, char *text)
{
    size_t count = 0;
    char *rest = NULL;
    for (char *cell = strtok_r(text, " \t", &rest); cell && count < MAX_COLUMNS;
         cell = strtok_r(NULL, " \t", &rest))
        parser->cell[count++] = cell;
    return count;
}

static void set_columns(Parser *parser, size_t count, bool named)
{
    Table *table = &parser->table;
    table->named = named;
    table->columns = count;
    table->column = xcalloc(count, sizeof *table->column);
    for (size_t j = 0; j < count; j++)
        table->column[j].name = xstrdup(named ? parser->cell[j] : "");
}

static void take_comment(Parser *parser, char *text)
{
    Header probe = {0};
    HeaderEntry entry;
    if (header_parse_kind(text, &probe)) {
        next_segment(parser);
        header_parse_kind(text, &parser->table.header);
    } else if (parser->table.rows == 0 && header_parse_entry(text, &entry)) {
        if (strcmp(entry.key, "columns") != 0)
            header_set(&parser->table.header, entry.key, "%s", entry.value);
        else if (parser->table.columns == 0)
            set_columns(parser, split(parser, entry.value), true);
    }
}

static bool take_row(Parser *parser, char *text, bool whole)
{
    Table *table = &parser->table;
    size_t count = split(parser, text);
    if (count == 0)
        return true;
    if (!whole && strcmp(table->header.kind, "history") == 0) {
        cli_warn("%s:%" PRId64 ": this row is cut short and is left out", table->file,
                 parser->lines.number);
        return true;
    }
    if (table->columns == 0)
        set_columns(parser, count, false);
    if (count != table->columns)
        return lines_error(&parser->lines, parser->error,
                           "the row has %zu cells, but the table has %zu columns", count,
                           table->columns);
    if (table->rows == parser->capacity) {
        parser->capacity = 2 * parser->capacity + 16;
        table->line = xrealloc(table->line, parser->capacity, sizeof *table->line);
        for (size_t j = 0; j < count; j++)
            table->column[j].values =
                xrealloc(table->column[j].values, parser->capacity, sizeof(double));
    }
    for (size_t j = 0; j < count; j++) {
        Column *column = &table->column[j];
        Number number;
        bool good = scan_number(parser->cell[j], &number);
        column->values[table->rows] = good ? number.value : NAN;
        if (!good && !column->bad_text) {
            column->bad_text = xstrdup(parser->cell[j]);
            column->bad_line = parser->lines.number;
        }
    }
    table->line[table->rows++] = parser->lines.number;
    return true;
}

bool tables_parse(FILE *stream, const char *file, TableList *list, Error *error)
{
    Parser parser = {.lines = lines_open(stream, file), .list = list, .error = error};
    parser.cell = xcalloc(MAX_COLUMNS, sizeof *parser.cell);
    size_t first = list->count;
    next_segment(&parser);
    LineStatus status = LINE_READ;
    while ((status = lines_next(&parser.lines, error)) == LINE_READ) {
        char *text = parser.lines.text;
        char *comment = strchr(text, '#');
        if (comment)
            *comment = '\0';
        bool joined = comment && strncmp(comment + 1, " nspt ", 6) == 0;
        if (!take_row(&parser, text, parser.lines.terminated && !joined))
            break;
        if (comment) {
            *comment = '#';
            take_comment(&parser, comment);
        }
    }
    next_segment(&parser);
    table_free(&parser.table);
    free(parser.cell);
    lines_close(&parser.lines);
    if (status == LINE_END && list->count == first)
        return error_set(error, "%s: there are no rows of numbers", file);
    return status == LINE_END;
}

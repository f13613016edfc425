#include "table/writer.h"

#include <assert.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "files/files.h"
#include "table/columns.h"
#include "table/number.h"

typedef struct {
    double value;
    char text[NUMBER_SIZE]; /* "" for a real number not yet formatted */
} Cell;

struct TableWriter {
    Output *output;
    bool owns_output, compact, named;
    size_t columns, cells;
    char **name; /* NULL for a bare matrix */
    Cell *held;  /* the whole table in compact notation, which must see every row to align them */
    size_t capacity;
};

void require_separate_destinations(const Destination *first, const Destination *second,
                                   const char *option)
{
    const char *path = first->path ? first->path : "-";
    if (second->path && strcmp(second->path, "/dev/null") != 0 &&
        (strcmp(second->path, path) == 0 ||
         (file_is_standard_output(path) && file_is_standard_output(second->path))))
        cli_usage_error("%s goes to the same place as the main table; name another file", option);
    files_require_separate((NamedFile[]){{"output", path}, {option + strlen("--"), second->path}},
                           2);
}

TableWriter *writer_attach(Output *output, const Header *header)
{
    TableWriter *writer = xcalloc(1, sizeof *writer);
    writer->output = output;
    if (header) {
        char *text = header_format(header);
        fputs(text, output_stream(output));
        free(text);
    }
    return writer;
}

TableWriter *writer_open(const Destination *destination, const Header *header)
{
    TableWriter *writer = writer_attach(output_open(destination->path), header);
    writer->owns_output = true;
    writer->compact = destination->notation == NOTATION_AUTO
                          ? output_is_terminal(writer->output)
                          : destination->notation == NOTATION_COMPACT;
    if (header && strcmp(header->kind, "history") == 0)
        writer->compact = false;
    return writer;
}

void writer_columns(TableWriter *writer, const char *format, ...)
{
    assert(writer->cells == 0);
    va_list arguments;
    va_start(arguments, format);
    char *names = xvprintf(format, arguments);
    va_end(arguments);
    char *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        writer->name = xrealloc(writer->name, writer->columns + 1, sizeof *writer->name);
        writer->name[writer->columns++] = xstrdup(name);
    }
    free(names);
}

void writer_bare_columns(TableWriter *writer, size_t count)
{
    writer->columns = count;
    writer->compact = false;
}

static void print_names_once(TableWriter *writer)
{
    if (writer->named || !writer->name)
        return;
    writer->named = true;
    FILE *stream = output_stream(writer->output);
    fputs("# columns =", stream);
    for (size_t j = 0; j < writer->columns; j++)
        fprintf(stream, " %s", writer->name[j]);
    fputc('\n', stream);
}

static void put(TableWriter *writer, Cell *cell)
{
    assert(writer->columns > 0);
    if (writer->compact) {
        if (writer->cells == writer->capacity) {
            writer->capacity = 2 * writer->capacity + 64;
            writer->held = xrealloc(writer->held, writer->capacity, sizeof *writer->held);
        }
        writer->held[writer->cells++] = *cell;
        return;
    }
    print_names_once(writer);
    FILE *stream = output_stream(writer->output);
    fputs(*cell->text ? cell->text : format_real(cell->text, cell->value), stream);
    bool ends_row = ++writer->cells % writer->columns == 0;
    fputc(ends_row ? '\n' : ' ', stream);
    if (ends_row)
        output_check(writer->output);
}

void writer_real(TableWriter *writer, double value)
{
    put(writer, &(Cell){.value = value});
}

void writer_reals(TableWriter *writer, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        writer_real(writer, values[i]);
}

void writer_integer(TableWriter *writer, int64_t value)
{
    Cell cell = {.value = (double)value};
    snprintf(cell.text, sizeof cell.text, "%" PRId64, value);
    put(writer, &cell);
}

void writer_word(TableWriter *writer, const char *word)
{
    Cell cell = {0};
    snprintf(cell.text, sizeof cell.text, "%s", word);
    put(writer, &cell);
}

static bool holds_error_of_previous(const TableWriter *writer, size_t j)
{
    return j > 0 && j < writer->columns && is_error_column(writer->name[j], writer->name[j - 1]);
}

/* Formats column j and returns its width, which is 0 if the column is not shown. */
static int format_compact_column(TableWriter *writer, size_t j)
{
    if (holds_error_of_previous(writer, j) || is_covariance_column(writer->name[j]))
        return 0;
    bool has_error = holds_error_of_previous(writer, j + 1);
    size_t width = strlen(writer->name[j]);
    for (size_t i = j; i < writer->cells; i += writer->columns) {
        Cell *cell = &writer->held[i];
        if (!*cell->text && has_error && cell[1].value > 0)
            format_with_error(cell->text, cell->value, cell[1].value);
        else if (!*cell->text)
            snprintf(cell->text, sizeof cell->text, "%.*g", has_error ? 10 : 5, cell->value);
        if (strlen(cell->text) > width)
            width = strlen(cell->text);
    }
    return (int)width;
}

/* The names stand over their columns as a header row, which the reader takes too. */
static void print_compact(TableWriter *writer)
{
    FILE *stream = output_stream(writer->output);
    int *width = xcalloc(writer->columns, sizeof *width);
    for (size_t j = 0; j < writer->columns; j++)
        width[j] = format_compact_column(writer, j);
    for (size_t start = 0; start <= writer->cells; start += writer->columns) {
        for (size_t j = 0; j < writer->columns; j++)
            if (width[j] > 0)
                fprintf(stream, "%*s", width[j] + (j > 0 ? 2 : 0),
                        start == 0 ? writer->name[j]
                                   : writer->held[start - writer->columns + j].text);
        fputc('\n', stream);
    }
    free(width);
}

void writer_close(TableWriter *writer)
{
    assert(writer->columns == 0 || writer->cells % writer->columns == 0);
    if (writer->compact && writer->name)
        print_compact(writer);
    else
        print_names_once(writer);
    if (writer->owns_output)
        output_close(writer->output);
    for (size_t j = 0; writer->name && j < writer->columns; j++)
        free(writer->name[j]);
    free(writer->name);
    free(writer->held);
    free(writer);
}

#include "table/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "table/row.h"

typedef struct {
    FILE *stream;
    SheetFormat format;
    bool compact;
} Sheet;

static void write_segment_entry(TableWriter *writer, Entry entry)
{
    if (!entry.word) {
        writer_real(writer, entry.value);
        return;
    }
    char *word = xstrdup(entry.word);
    if (strlen(word) >= NUMBER_SIZE)
        cli_fail("'%.60s...' is too long for a cell; use --format csv", word);
    for (char *c = word; (c = strpbrk(c, " \t#\"")); c++)
        *c = '_';
    writer_word(writer, word);
    free(word);
}

static void write_segment(TableWriter *writer, const View *view)
{
    if (!view->table->named && view->column[0].position >= 0)
        writer_bare_columns(writer, view->columns);
    else
        for (size_t j = 0; j < view->columns; j++)
            writer_columns(writer, "%s", *view->column[j].name ? view->column[j].name : "index");
    for (size_t i = 0; i < view->rows; i++)
        for (size_t j = 0; j < view->columns; j++)
            write_segment_entry(writer, view_entry(view, i, j));
    writer_close(writer);
}

static void write_segments(const View *views, size_t count, const Destination *destination)
{
    if (count == 1) {
        write_segment(writer_open(destination, &views->table->header), views);
        return;
    }
    Output *output = output_open(destination->path);
    for (const View *view = views; view < views + count; view++) {
        /* Without a kind line, a segment would inherit the keys of the one before it. */
        const Header *header = &view->table->header;
        if (!*header->kind)
            cli_fail("%s: this table names no kind, so it cannot be kept apart from the others; "
                     "convert it alone, or use --format csv",
                     header->origin);
        if (view->rows > 0)
            write_segment(writer_attach(output, header), view);
    }
    output_close(output);
}

/* Whether a spreadsheet would run the word. A list of numbers, as in a mass, it leaves alone. */
static bool is_formula(const char *word)
{
    RealList list;
    word += strspn(word, " \t");
    return *word && strchr("=+-@", *word) && !cell_is_numeric(word) && parse_real_list(word, &list);
}

static void put_word(const Sheet *sheet, const char *word)
{
    const bool quoted = sheet->format == SHEET_CSV && strpbrk(word, ",\"#");
    fputs(quoted ? "\"" : "", sheet->stream);
    if (sheet->format == SHEET_CSV && is_formula(word))
        fputc('\'', sheet->stream);
    for (const char *c = word; *c; c++) {
        if (sheet->format == SHEET_LATEX && strchr("#$%&_", *c))
            fprintf(sheet->stream, "\\%c", *c);
        else if (sheet->format == SHEET_LATEX && strchr("\\{}^~<>|[*", *c))
            fprintf(sheet->stream, "\\texttt{\\symbol{%d}}", *c);
        else if (quoted && *c == '"')
            fputs("\"\"", sheet->stream);
        else
            fputc(*c == '\t' ? ' ' : *c, sheet->stream);
    }
    fputs(quoted ? "\"" : "", sheet->stream);
}

static void put_number(const Sheet *sheet, const char *text)
{
    const char *exponent = strchr(text, 'e');
    if (sheet->format != SHEET_LATEX)
        fputs(text, sheet->stream);
    else if (!exponent)
        fprintf(sheet->stream, "$%s$", text);
    else
        fprintf(sheet->stream, "$%.*s\\times10^{%ld}$", (int)(exponent - text), text,
                strtol(exponent + 1, NULL, 10));
}

static bool joins_previous(const Sheet *sheet, const View *view, size_t j)
{
    return sheet->compact && j > 0 && j < view->columns &&
           is_error_column(view->column[j].name, view->column[j - 1].name);
}

static bool is_shown(const Sheet *sheet, const View *view, size_t j)
{
    return !joins_previous(sheet, view, j) &&
           !(sheet->compact && is_covariance_column(view->column[j].name));
}

static void put_entry(const Sheet *sheet, const View *view, size_t i, size_t j)
{
    const Entry entry = view_entry(view, i, j);
    const bool has_error = joins_previous(sheet, view, j + 1);
    const double error = has_error ? view_entry(view, i, j + 1).value : 0;
    char text[NUMBER_SIZE];
    if (isnan(entry.value) && sheet->format == SHEET_BARE)
        fputs("nan", sheet->stream);
    else if (isnan(entry.value))
        put_word(sheet, entry.word ? entry.word : "");
    else if (error > 0)
        put_number(sheet, format_with_error(text, entry.value, error));
    else if (!sheet->compact || (entry.value == floor(entry.value) && fabs(entry.value) < 1e9))
        put_number(sheet, format_real(text, entry.value));
    else {
        snprintf(text, sizeof text, "%.*g", has_error ? 10 : 5, entry.value);
        put_number(sheet, text);
    }
}

static const char *const separator[] = {
    [SHEET_BARE] = " ", [SHEET_CSV] = ",", [SHEET_TSV] = "\t", [SHEET_LATEX] = " & "};

/* The user's headings are left as they are, so that they can be LaTeX. */
static void put_headings(const Sheet *sheet, const View *view, const char *headings)
{
    size_t shown = 0, given = 1;
    for (size_t j = 0; j < view->columns; j++)
        shown += is_shown(sheet, view, j);
    for (const char *c = headings; c && *c; c++)
        given += *c == ',';
    if (headings && given != shown)
        cli_usage_error("there are %zu headings for %zu columns; give one for each", given, shown);

    if (sheet->format == SHEET_LATEX) {
        fputs("\\begin{tabular}{", sheet->stream);
        for (size_t j = 0; j < shown; j++)
            fputc('l', sheet->stream);
        fputs("}\n\\hline\n", sheet->stream);
    }
    for (const char *c = headings; c && *c; c++)
        fputs(*c == ',' ? separator[sheet->format] : (char[]){*c, '\0'}, sheet->stream);
    for (size_t j = 0, done = 0; !headings && j < view->columns; j++)
        if (is_shown(sheet, view, j)) {
            fputs(done++ ? separator[sheet->format] : "", sheet->stream);
            put_word(sheet, view->column[j].name);
        }
    fputs(sheet->format == SHEET_LATEX ? " \\\\\n\\hline\n" : "\n", sheet->stream);
}

static void put_rows(const Sheet *sheet, const View *view)
{
    for (size_t i = 0; i < view->rows; i++) {
        for (size_t j = 0, done = 0; j < view->columns; j++)
            if (is_shown(sheet, view, j)) {
                fputs(done++ ? separator[sheet->format] : "", sheet->stream);
                put_entry(sheet, view, i, j);
            }
        fputs(sheet->format == SHEET_LATEX ? " \\\\\n" : "\n", sheet->stream);
    }
}

static void require_same_columns(const View *a, const View *b)
{
    bool same = a->columns == b->columns;
    for (size_t j = 0; same && j < a->columns; j++)
        same = strcmp(a->column[j].name, b->column[j].name) == 0;
    if (!same)
        cli_fail("%s has other columns than %s; choose some with --select", b->table->header.origin,
                 a->table->header.origin);
}

void sheet_write(const View *views, size_t count, SheetFormat format, const char *headings,
                 const Destination *destination)
{
    if (format == SHEET_NSPT) {
        write_segments(views, count, destination);
        return;
    }
    for (size_t t = 1; t < count; t++)
        require_same_columns(views, &views[t]);
    Output *output = output_open(destination->path);
    const Sheet sheet = {output_stream(output), format,
                         destination->notation == NOTATION_AUTO
                             ? format == SHEET_LATEX
                             : destination->notation == NOTATION_COMPACT};
    if (format != SHEET_BARE && (headings || views->table->named || format == SHEET_LATEX))
        put_headings(&sheet, views, headings);
    for (size_t t = 0; t < count; t++)
        put_rows(&sheet, &views[t]);
    if (format == SHEET_LATEX)
        fputs("\\hline\n\\end{tabular}\n", sheet.stream);
    output_close(output);
}

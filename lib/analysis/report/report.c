#include "report/report.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

bool is_figure(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".svg") == 0;
}

/* The characters of UTF-8 text. */
static size_t width_of(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += (*text & 0xC0) != 0x80;
    return width;
}

static void print_row(const Strings *cells, const size_t *width, FILE *stream)
{
    size_t blanks = 0;
    for (size_t c = 0; c < cells->count; c++) {
        blanks += 2;
        if (*cells->item[c]) {
            fprintf(stream, "%*s%s", (int)blanks, "", cells->item[c]);
            blanks = 0;
        }
        blanks += width[c] - width_of(cells->item[c]);
    }
    fputc('\n', stream);
}

static void print_table(const char *path, FILE *stream)
{
    Strings lines = strings_read(path), *row = xcalloc(lines.count, sizeof *row);
    size_t columns = 0;
    for (size_t i = 1; i < lines.count; i++) {
        row[i] = strings_split(lines.item[i], "\t");
        columns = row[i].count > columns ? row[i].count : columns;
    }
    size_t *width = xcalloc(columns, sizeof *width);
    for (size_t i = 1; i < lines.count; i++)
        for (size_t c = 0; c < row[i].count; c++)
            if (width_of(row[i].item[c]) > width[c])
                width[c] = width_of(row[i].item[c]);
    if (lines.count > 0)
        fprintf(stream, "\n%s\n\n", lines.item[0]);
    for (size_t i = 1; i < lines.count; i++) {
        print_row(&row[i], width, stream);
        strings_free(&row[i]);
    }
    free(width);
    free(row);
    strings_free(&lines);
}

static void print_wrapped(const char *text, const char *indent, FILE *stream)
{
    enum { LINE_WIDTH = 90 };
    Strings words = strings_split(text, " \t\n");
    size_t column = 0;
    for (size_t w = 0; w < words.count; w++) {
        const size_t width = width_of(words.item[w]);
        if (width == 0)
            continue;
        const bool fits = column > 0 && column + width < LINE_WIDTH;
        fprintf(stream, "%s%s%s",
                fits         ? " "
                : column > 0 ? "\n"
                             : "",
                fits || column == 0 ? "" : indent, words.item[w]);
        column = fits ? column + 1 + width : width;
    }
    fputs(column > 0 ? "\n" : "", stream);
    strings_free(&words);
}

static void print_cause(const Cause *cause, bool with_place, FILE *stream)
{
    fprintf(stream, "warning: %s%s", with_place ? cause->place : "", cause->text);
    if (cause->hint)
        fprintf(stream, " (see %s)", cause->hint);
    fprintf(stream, cause->lines.count > 1 ? " (%zu of this kind)\n" : "\n", cause->lines.count);
}

void report_print(const Report *report, FILE *stream)
{
    for (size_t c = 0; c < report->causes.count; c++)
        print_cause(&report->causes.item[c], false, stream);
    for (size_t i = 0; i < report->parts.count; i++)
        if (!is_figure(report->parts.item[i]))
            print_table(report->parts.item[i], stream);
    fputs(report->parts.count > 0 ? "\n" : "", stream);
    for (size_t i = 0; i < report->verdict.count; i++)
        print_wrapped(report->verdict.item[i], "  ", stream);
    fputs(report->verdict.count > 0 ? "\n" : "", stream);
    print_wrapped(report->note, "", stream);
    fputs(*report->note ? "\n" : "", stream);
}

void report_print_doubts(const Report *report, FILE *stream)
{
    enum { MOST_DOUBTS = 5 };
    const Causes *causes = &report->causes;
    for (size_t rank = 0, shown = 0; rank <= causes->hints; rank++)
        for (size_t c = 0; c < causes->count && shown < MOST_DOUBTS; c++) {
            const Cause *cause = &causes->item[c];
            Strings named = strings_split(cause->hint ? cause->hint : "", " ,");
            if (cause->rank == rank &&
                !(cause->hint && strings_have(&report->idle, named.item[0]))) {
                print_cause(cause, true, stream);
                shown++;
            }
            strings_free(&named);
        }
}

void report_print_causes(const Report *report, FILE *stream)
{
    for (size_t c = 0; c < report->causes.count; c++) {
        const Cause *cause = &report->causes.item[c];
        const char *end = strrchr(cause->text, ';');
        fprintf(stream, "%.*s\t%s", end ? (int)(end - cause->text) : MESSAGE_SIZE, cause->text,
                end ? end + 1 + strspn(end + 1, " ") : "");
        if (end && cause->hint)
            fprintf(stream, " (see %s)", cause->hint);
        fprintf(stream, "\t%zu", cause->lines.count);
        for (size_t i = 0; i < cause->lines.count; i++)
            fprintf(stream, "\t%s", cause->lines.item[i]);
        fputc('\n', stream);
    }
}

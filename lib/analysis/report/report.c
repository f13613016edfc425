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

static void print_wrapped(const char *text, FILE *stream)
{
    enum { LINE_WIDTH = 90 };
    Strings words = strings_split(text, " \t\n");
    size_t column = 0;
    for (size_t w = 0; w < words.count; w++) {
        const size_t width = width_of(words.item[w]);
        if (width == 0)
            continue;
        const bool fits = column > 0 && column + width < LINE_WIDTH;
        fprintf(stream, "%s%s", fits ? " " : column > 0 ? "\n" : "", words.item[w]);
        column = fits ? column + 1 + width : width;
    }
    fputs(column > 0 ? "\n\n" : "", stream);
    strings_free(&words);
}

void report_print(const Report *report, FILE *stream)
{
    for (size_t c = 0; c < report->causes.count; c++) {
        const Cause *cause = &report->causes.item[c];
        fprintf(stream, "warning: %s%s%s (%zu of this kind)\n", cause->cause,
                *cause->remedy ? "; " : "", cause->remedy, cause->lines.count);
    }
    for (size_t i = 0; i < report->parts; i++)
        if (!is_figure(report->part[i]))
            print_table(report->part[i], stream);
    fputs(report->parts > 0 ? "\n" : "", stream);
    for (size_t i = 0; i < report->verdict.count; i++)
        fprintf(stream, "%s\n%s", report->verdict.item[i],
                i + 1 == report->verdict.count ? "\n" : "");
    print_wrapped(report->note, stream);
}

void report_print_causes(const Report *report, FILE *stream)
{
    for (size_t c = 0; c < report->causes.count; c++) {
        const Cause *cause = &report->causes.item[c];
        fprintf(stream, "%s\t%s\t%zu", cause->cause, cause->remedy, cause->lines.count);
        for (size_t i = 0; i < cause->lines.count; i++)
            fprintf(stream, "\t%s", cause->lines.item[i]);
        fputc('\n', stream);
    }
}

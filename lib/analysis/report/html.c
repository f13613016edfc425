#include "report/html.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "files/input.h"
#include "report/prose.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n<style>\n"
    "body { font: 16px/1.45 sans-serif; color: #222; max-width: 60em; margin: 2em auto; "
    "padding: 0 1em }\n"
    "h2 { border-bottom: 1px solid #ccc; margin-top: 2em }\n"
    "table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 90% }\n"
    "th, td { padding: .1em .8em; text-align: left; white-space: nowrap }\n"
    "th { border-bottom: 1px solid #888 }\n"
    "tr:nth-child(even) { background: #f3f3f3 }\n"
    "figure { margin: 2em 0 }\n"
    "img { max-width: 100% }\n"
    ".result { font-size: 130%; font-weight: bold }\n"
    ".table { overflow-x: auto }\n"
    "li { margin: .4em 0 }\n"
    "li details { color: #555; font-size: 90% }\n"
    "#warnings { font-size: 150%; font-weight: bold; margin-top: 1.5em; cursor: pointer }\n"
    ".note { background: #fff4d6; padding: .8em }\n</style>\n";

/* So many bytes of text, between two pieces of markup. */
static void put_part(FILE *out, const char *before, const char *text, size_t bytes,
                     const char *after)
{
    static const char special[] = "&<>\"";
    static const char *const entity[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    fputs(before, out);
    for (size_t i = 0; i < bytes && text[i]; i++) {
        const char *at = strchr(special, text[i]);
        if (at)
            fputs(entity[at - special], out);
        else
            fputc(text[i], out);
    }
    fputs(after, out);
}

static void put(FILE *out, const char *before, const char *text, const char *after)
{
    put_part(out, before, text, strlen(text), after);
}

/* With indices such as _G, _12, ^4 and ^(2). */
static void put_formula(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    for (const char *c = text; *c; c++) {
        if ((*c != '_' && *c != '^') || !c[1]) {
            put_part(out, "", c, 1, "");
            continue;
        }
        const size_t digits = strspn(c + 1, "0123456789()"), number = strspn(c + 1, "0123456789");
        const size_t length = c[1] == '(' ? digits : number > 0 ? number : 1;
        put_part(out, *c == '_' ? "<sub>" : "<sup>", c + 1, length,
                 *c == '_' ? "</sub>" : "</sup>");
        c += length;
    }
    fputs(after, out);
}

/* The lines of the verdict after the first. */
static void put_remarks(FILE *out, const Strings *verdict)
{
    fputs("<ul>\n", out);
    for (size_t i = 1; i < verdict->count; i++) {
        const char *line = verdict->item[i], *colon = strchr(line, ':');
        const size_t label = colon ? (size_t)(colon + 1 - line) : 0;
        put_part(out, "<li><b>", line, label, "</b>");
        put(out, "", line + label, "</li>\n");
    }
    fputs("</ul>\n", out);
}

static void put_table(FILE *out, const char *path)
{
    Strings lines = strings_read(path);
    put(out, "<h3>", lines.count ? lines.item[0] : "", "</h3>\n<div class=\"table\"><table>\n");
    for (size_t i = 1; i < lines.count; i++) {
        Strings cells = strings_split(lines.item[i], "\t");
        fputs("<tr>", out);
        for (size_t c = 0; c < cells.count; c++)
            put(out, i == 1 ? "<th>" : "<td>", cells.item[c], i == 1 ? "</th>" : "</td>");
        fputs("</tr>\n", out);
        strings_free(&cells);
    }
    fputs("</table></div>\n", out);
    strings_free(&lines);
}

static void put_base64(FILE *out, const unsigned char *bytes, size_t count)
{
    static const char digit[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < count; i += 3) {
        unsigned group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < count ? bytes[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            fputc(i + k <= count ? digit[group >> (18 - 6 * k) & 63] : '=', out);
    }
}

/* The caption is the figure's description, which is markup already, and ends at the next tag. */
static void put_figure(FILE *out, const char *path)
{
    FILE *stream = input_open(path);
    char *svg = NULL;
    size_t capacity = 0;
    const ssize_t bytes = getdelim(&svg, &capacity, '\0', stream);
    if (ferror(stream))
        cli_fail("cannot read %s: %s", path, strerror(errno));
    input_close(stream);
    if (bytes > 0) {
        const char *description = strstr(svg, "<desc>");
        const char *caption = description ? description + strlen("<desc>") : "";
        put(out, "<figure><img alt=\"", path, "\" src=\"data:image/svg+xml;base64,");
        put_base64(out, (unsigned char *)svg, (size_t)bytes);
        fprintf(out, "\">\n<figcaption>%.*s", (int)strcspn(caption, "<"), caption);
        put(out, " <small>(", path, ")</small></figcaption></figure>\n");
    }
    free(svg);
}

static void put_causes(FILE *out, const Causes *causes)
{
    fputs(causes->count ? "<ul>\n" : "<p>None.</p>\n", out);
    for (size_t c = 0; c < causes->count; c++) {
        const Cause *cause = &causes->item[c];
        put(out, "<li>", cause->text, cause->hint ? "" : ".");
        if (cause->hint)
            put(out, " (see ", cause->hint, ").");
        fprintf(out, "\n<details><summary>%zu warning%s</summary><ul>\n", cause->lines.count,
                cause->lines.count == 1 ? "" : "s");
        for (size_t i = 0; i < cause->lines.count; i++)
            put(out, "<li>", cause->lines.item[i], "</li>\n");
        fputs("</ul></details></li>\n", out);
    }
    fputs(causes->count ? "</ul>\n" : "", out);
}

static void put_settings(FILE *out, const Strings *settings)
{
    fputs(settings->count ? "<h2>Input</h2>\n<table>\n" : "", out);
    for (size_t i = 0; i < settings->count; i++) {
        const char *line = settings->item[i];
        const size_t name = strcspn(line, "=");
        put_part(out, "<tr><td>", line, name, "</td>");
        put(out, "<td>", line + name + (line[name] == '='), "</td></tr>\n");
    }
    fputs(settings->count ? "</table>\n" : "", out);
}

/* The parts from `first` on for as long as they are figures, or tables. Returns the next one. */
static size_t put_parts(FILE *out, Operands parts, size_t first, bool figures)
{
    size_t i = first;
    for (; i < parts.count && is_figure(parts.item[i]) == figures; i++)
        (figures ? put_figure : put_table)(out, parts.item[i]);
    return i;
}

static void put_prose(FILE *out, const char *heading, char *text)
{
    put_formula(out, heading, text, "</p>\n");
    free(text);
}

void report_print_html(const Report *report, FILE *out)
{
    fputs(head, out);
    put(out, "<title>nspt: ", report->title, "</title>\n</head>\n<body>\n");
    put(out, "<h1>", report->title, "</h1>\n");
    if (report->series)
        put_prose(out, "<p>", prose_of_theory(report->series));
    if (report->verdict.count > 0)
        put_formula(out, "<p class=\"result\">", report->verdict.item[0], "</p>\n");
    size_t next = put_parts(out, report->parts, 0, true);
    put_remarks(out, &report->verdict);
    if (*report->note)
        put(out, "<p class=\"note\">", report->note, "</p>\n");
    fputs(next < report->parts.count ? "<h2>Results</h2>\n" : "", out);
    next = put_parts(out, report->parts, put_parts(out, report->parts, next, false), true);
    put_settings(out, &report->settings);
    if (report->series) {
        put_prose(out, "<h2>Method</h2>\n<p>", prose_of_method(report->series));
        put_prose(out, "<h2>What to cite</h2>\n<p>", prose_of_sources(report->series));
    }
    fputs("<details>\n<summary id=\"warnings\">Diagnostics</summary>\n<h3>Warnings</h3>\n", out);
    put_causes(out, &report->causes);
    while (next < report->parts.count)
        next = put_parts(out, report->parts, next, is_figure(report->parts.item[next]));
    fputs("</details>\n<p>Made with nspt " NSPT_VERSION ".</p>\n</body>\n</html>\n", out);
}

#include "table/row.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "table/columns.h"

#define BLANKS " \t"
#define DIGITS "0123456789"

static void make_room(Row *cells, const char *line)
{
    size_t needed = 2 * (strlen(line) + 1);
    if (needed <= cells->capacity)
        return;
    cells->capacity = needed;
    cells->text = xrealloc(cells->text, needed, sizeof *cells->text);
    cells->storage = xrealloc(cells->storage, needed, 1);
}

void row_free(Row *cells)
{
    free(cells->text);
    free(cells->storage);
    *cells = (Row){0};
}

/* Copies the text between a quote and its partner, where "" is one quote. Returns what follows. */
static const char *unquote(const char *in, char **out)
{
    for (in++; *in && (*in != '"' || *++in == '"'); in++)
        *(*out)++ = *in;
    return in;
}

/* Makes one cell of those that blanks cut from "1.0 +/- 0.1". */
static void join_errors(Row *cells, bool sign_has_column)
{
    size_t kept = 0;
    char *end = NULL; /* of the last cell that is kept, if that may be a number */
    bool awaits_error = false;
    for (size_t j = 0; j < cells->count; j++) {
        char *text = cells->text[j];
        size_t length = strlen(text);
        size_t sign_length = 0;
        const char *sign = find_plus_minus(text, &sign_length);
        if (sign_has_column && sign_length == length)
            sign = NULL;
        bool joins = end && (awaits_error || sign == text);
        awaits_error = sign && !sign[sign_length];
        if (joins) {
            end = (char *)memmove(end, text, length + 1) + length;
        } else {
            cells->text[kept++] = text;
            end = isalpha((unsigned char)*text) || sign == text ? NULL : text + length;
        }
    }
    cells->count = kept;
}

static void split_at(Row *cells, const char *line, char separator, size_t expected)
{
    const char one[] = {separator, '\0'};
    const char *ends = separator == ' ' ? BLANKS : one;
    size_t sign_length = 0;
    bool may_join = separator == ' ' && find_plus_minus(line, &sign_length);
    make_room(cells, line);
    char *out = cells->storage;
    cells->separator = separator;
    cells->count = 0;
    do {
        while (*line == ' ' || (*line == '\t' && separator != '\t'))
            line++;
        if (separator == ' ' && !*line)
            break;
        char *cell = out;
        if (*line == '"')
            line = unquote(line, &out);
        size_t length = strcspn(line, ends);
        memcpy(out, line, length);
        line += length;
        out += length;
        while (out > cell && isblank((unsigned char)out[-1]))
            out--;
        *out++ = '\0';
        while (*cell == ' ')
            cell++;
        cells->text[cells->count++] = cell;
    } while (*line++ && cells->count <= MAX_COLUMNS);
    while (cells->count > expected && !*cells->text[cells->count - 1])
        cells->count--;
    if (may_join && cells->count <= MAX_COLUMNS)
        join_errors(cells, cells->count == expected);
}

void row_split_at_blanks(Row *cells, const char *line)
{
    split_at(cells, line, ' ', 0);
}

/* True for "2 2,536 0,001", and false for "2, 2.536, 0.001" and "2,3". */
static bool has_only_decimal_commas(Row *cells, const char *line)
{
    row_split_at_blanks(cells, line);
    for (size_t j = 0; j < cells->count; j++) {
        const char *comma = strchr(cells->text[j], ',');
        if (comma && (comma == cells->text[j] || !isdigit((unsigned char)comma[1]) ||
                      !cell_is_numeric(cells->text[j])))
            return false;
    }
    return cells->count > 1;
}

static bool has_outside_quotes(const char *line, char wanted)
{
    bool quoted = false;
    for (; *line && (quoted || *line != wanted); line++)
        quoted ^= *line == '"';
    return *line;
}

void row_split(Row *cells, const char *line, size_t expected)
{
    char first = '\0';
    for (const char *separator = strpbrk(line, ";,\t") ? ";,\t " : " "; *separator; separator++) {
        if (*separator != ' ' && !has_outside_quotes(line, *separator))
            continue;
        if (*separator == ',' && has_only_decimal_commas(cells, line))
            continue;
        split_at(cells, line, *separator, expected);
        if (cells->count == expected || expected == 0)
            return;
        if (!first)
            first = *separator;
    }
    split_at(cells, line, first, expected);
}

void row_split_names(Row *cells, const char *names, size_t expected)
{
    row_split(cells, names, 0);
    size_t count = cells->count;
    if (count < 2 || strcmp(cells->text[count - 1], "...") != 0)
        return;
    const char *last = cells->text[count - 2];
    int stem = (int)strcspn(last, DIGITS);
    size_t number = strtoul(last + stem, NULL, 10);
    size_t size = strlen(names) + expected * (strlen(last) + NUMBER_SIZE) + 1;
    char *list = xcalloc(size, 1);
    size_t used = 0;
    for (size_t j = 0; j + 1 < count; j++)
        used += (size_t)snprintf(list + used, size - used, "%s;", cells->text[j]);
    for (size_t j = count - 1; j < expected && last[stem]; j++)
        used += (size_t)snprintf(list + used, size - used, "%.*s%zu;", stem, last, ++number);
    split_at(cells, list, ';', 0);
    free(list);
}

bool cell_number(const char *text, Number *number, DecimalMark *mark)
{
    if (scan_number(text, number)) {
        *mark = strchr(text, '.') ? MARK_POINT : MARK_NONE;
        return true;
    }
    char copy[NUMBER_SIZE];
    size_t length = strlen(text);
    const char *comma = strchr(text, ',');
    if (!comma || length >= sizeof copy || strchr(text, '.'))
        return false;
    memcpy(copy, text, length + 1);
    for (char *c = copy; (c = strchr(c, ','));)
        *c = '.';
    const char *digits = text + strspn(text, "+-");
    bool could_group = *digits != '0' && comma > digits && comma - digits <= 3 &&
                       strspn(comma + 1, DIGITS) == 3 && !strpbrk(comma, "eEdD*");
    *mark = could_group ? MARK_COMMA_OR_THOUSANDS : MARK_COMMA;
    return scan_number(copy, number);
}

bool cell_has_error(const char *text)
{
    Number number;
    DecimalMark mark = MARK_NONE;
    return cell_number(text, &number, &mark) && number.error >= 0;
}

static bool is_spreadsheet_error(const char *text)
{
    static const char *const errors[] = {"#N/A",  "#DIV/0!", "#NAME?", "#NULL!",
                                         "#NUM!", "#REF!",   "#VALUE!"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (strncmp(text, errors[i], strlen(errors[i])) == 0)
            return true;
    return false;
}

bool cell_is_numeric(const char *text)
{
    Number number;
    DecimalMark mark = MARK_NONE;
    if (cell_number(text, &number, &mark) || is_spreadsheet_error(text))
        return true;
    char *end = NULL;
    (void)strtod(text, &end);
    return end > text && !*end;
}

char *cell_name(const char *text)
{
    static const char *const synonyms[][2] = {
        {u8"\u03b2", "beta"}, {"r0/a", "r0"}, {"r0/a_error", "r0_error"}};
    char *name = xstrdup(text);
    char *out = name;
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c > ' ' && *c != '\x7f')
            *out++ = (char)tolower(*c);
        else if (out > name && out[-1] != '_')
            *out++ = '_';
    }
    *out = '\0';
    /* "beta = 6/g^2" defines a name, but "m = 0.1" and "m = 0.2" are two names. */
    char *equals = strchr(name, '=');
    if (equals && equals > name && !cell_is_numeric(equals + 1 + (equals[1] == '_')) &&
        !memchr(name, '(', equals - name))
        equals[equals[-1] == '_' ? -1 : 0] = '\0';
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++) {
        if (strcmp(name, synonyms[i][0]) == 0) {
            free(name);
            return xstrdup(synonyms[i][1]);
        }
    }
    return name;
}

char *comment_find(char *line)
{
    char *hash = strchr(line, '#');
    if (!hash)
        return NULL;
    char *start = line + strspn(line, BLANKS ",;");
    if (hash == start + (*start == '"'))
        return is_spreadsheet_error(hash) ? NULL : start;
    /* After cells, a comment follows a blank; "run #3" in a cell of a CSV file is not one. */
    for (; hash; hash = strchr(hash + 1, '#')) {
        bool delimited = line + strcspn(line, ",;\"") < hash;
        if (isblank((unsigned char)hash[-1]) && !is_spreadsheet_error(hash) &&
            (!delimited || (isblank((unsigned char)hash[1]) && !strchr(hash, '"'))))
            return hash;
        if (delimited)
            break;
    }
    return NULL;
}

void comment_restore(char *comment)
{
    /* "#,nc,=,3" is a comment that was spread over cells. */
    const char *after_hash = comment + (strncmp(comment, "\"#\"", 3) == 0 ? 3 : 1);
    bool spread = *after_hash && strchr(",;\t", *after_hash);
    char separator = spread ? *after_hash : '\0';
    char *out = comment;
    for (const char *in = comment; *in;) {
        if (*in == '"' && (spread || in == comment)) {
            in = unquote(in, &out);
        } else {
            *out++ = *in == separator ? ' ' : *in;
            in++;
        }
    }
    while (out > comment && strchr(BLANKS ",;", out[-1]))
        out--;
    /* Empty cells after it, each in quotes. */
    while (out - comment > 3 && out[-1] == '"' && out[-2] == '"' && strchr(",;\t", out[-3]))
        out -= 3;
    *out = '\0';
}

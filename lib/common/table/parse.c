#include "table/parse.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/alloc.h"
#include "files/lines.h"
#include "table/builder.h"
#include "table/names.h"

typedef struct {
    LineReader lines;
    Row cells;
    Builder builder;
    TableList *list;
    Error *error;
    const char *given_names;
    RowLimit limit;
    size_t rows; /* in all segments so far */
    char *names; /* the line most likely to name the columns, until the first row decides */
    int64_t names_line;
    Likelihood likelihood;
    bool declared;  /* by a "# columns" line */
    bool inherited; /* the keys come from the segment before, and may be replaced */
} Parser;

static bool refuse(const Parser *parser, const char *cause)
{
    return error_at(parser->error, parser->lines.file, parser->lines.number, "%s", cause);
}

static void remember_names(Parser *parser, const char *text, Likelihood likelihood)
{
    if (likelihood < parser->likelihood)
        return;
    free(parser->names);
    parser->names = xstrdup(text);
    parser->names_line = parser->lines.number;
    parser->likelihood = likelihood;
}

static bool end_segment(Parser *parser)
{
    Builder *builder = &parser->builder;
    TableList *list = parser->list;
    if (builder->table.rows > 0) {
        if (!builder_finish(builder, parser->error))
            return false;
        parser->rows += builder->table.rows;
        tables_append(list, builder->table);
        builder->table = (Table){0};
    }
    builder_free(builder);
    return true;
}

/* Keys that say what the rows mean, unlike a remark that happens to have an equals sign. */
static bool is_defining_key(const char *key)
{
    return header_key_role(key) == ROLE_DEFINING;
}

/* A segment with no kind line of its own goes on with the kind, keys and names of the last. */
static bool start_segment(Parser *parser, bool inherit)
{
    const Header *old = &parser->builder.table.header;
    Header header = inherit ? header_new(old->kind) : (Header){0};
    for (size_t i = 0; inherit && i < old->count; i++)
        if (header_key_role(old->entry[i].key) != ROLE_REMARK)
            header_set(&header, old->entry[i].key, "%s", old->entry[i].value);
    if (!end_segment(parser)) {
        header_free(&header);
        return false;
    }
    const LineReader *lines = &parser->lines;
    header.origin = lines->number > 1 ? xprintf("%s:%" PRId64, lines->file, lines->number)
                                      : xstrdup(lines->file);
    parser->builder.table = (Table){.header = header, .file = xstrdup(lines->file)};
    parser->inherited = inherit;
    if (!inherit) {
        parser->likelihood = NAMES_NONE;
        parser->declared = false;
    }
    return true;
}

static bool take_kind(Parser *parser, const char *text)
{
    Header *header = &parser->builder.table.header;
    if (!start_segment(parser, false))
        return false;
    header_parse_kind(text, header);
    if (strncmp(header->kind, "field", strlen("field")) == 0)
        return refuse(parser, "this is a binary field stream; pass it through nspt-measure first");
    if (header->version != 1)
        return refuse(parser, "this format version is not known; use a newer release of nspt");
    return true;
}

static bool take_entry(Parser *parser, HeaderEntry entry)
{
    const Table *table = &parser->builder.table;
    bool is_columns = strcmp(entry.key, "columns") == 0;
    /* Among the rows, an unknown key is a remark unless the header has it too. */
    const bool defines =
        is_defining_key(entry.key) ||
        (header_key_role(entry.key) == ROLE_UNKNOWN && header_get(&table->header, entry.key));
    if (table->rows > 0 && !is_columns && !defines)
        return true;
    if (table->rows > 0 && !start_segment(parser, true))
        return false;
    if (is_columns) {
        remember_names(parser, entry.value, NAMES_CERTAIN);
        parser->declared = true;
        return true;
    }
    if (table->header.count >= MAX_HEADER_KEYS || strlen(entry.value) > MAX_VALUE_LENGTH)
        return error_at(parser->error, table->file, parser->lines.number,
                        "the header is past the limit of %d keys of %d bytes", MAX_HEADER_KEYS,
                        MAX_VALUE_LENGTH);
    char *comma = strchr(entry.value, ',');
    if (comma && strcmp(entry.key, "tau") == 0 && cell_is_numeric(entry.value))
        *comma = '.';
    const char *earlier = header_get(&table->header, entry.key);
    if (earlier && !parser->inherited && is_defining_key(entry.key) &&
        !header_values_agree(entry.key, earlier, entry.value))
        return error_at(parser->error, table->file, parser->lines.number,
                        "ambiguous header: %s was already given as %.60s; keep one value",
                        entry.key, earlier);
    header_set(&parser->builder.table.header, entry.key, "%s", entry.value);
    if (!text_is_utf8(entry.value))
        cli_warn(TAG("encoding"),
                 "%s:%" PRId64 ": some characters become '?'; save the file as UTF-8 to keep them",
                 table->file, parser->lines.number);
    return true;
}

static bool take_comment(Parser *parser, char *text)
{
    Header probe = {0};
    HeaderEntry entry;
    comment_restore(text);
    if (header_parse_kind(text, &probe))
        return take_kind(parser, text);
    if (header_parse_entry(text, &entry))
        return take_entry(parser, entry);
    if (parser->builder.table.rows == 0 && *text) {
        row_split(&parser->cells, text + 1, 0);
        if (likelihood_of_names(&parser->cells) == NAMES_CERTAIN &&
            is_leading_name(parser->cells.text[0]))
            remember_names(parser, text + 1, NAMES_IN_COMMENT);
        else if (has_numbers_for_names(&parser->cells) && is_leading_name(parser->cells.text[0]))
            remember_names(parser, text + 1, NAMES_DOUBTFUL);
    }
    return true;
}

/* A title such as "nf = 2" is a header line whose # was left out. */
static bool take_title(Parser *parser, const char *text)
{
    char *comment = xprintf("#%s", text);
    HeaderEntry entry;
    comment_restore(comment);
    bool good = !header_parse_entry(comment, &entry) || !is_defining_key(entry.key) ||
                strchr(entry.value, ' ') || take_entry(parser, entry);
    free(comment);
    return good;
}

/* The number of cells in the remembered names, split to match a row if they can be. */
static size_t split_names(Parser *parser, size_t expected)
{
    if (parser->likelihood == NAMES_NONE)
        return 0;
    row_split(&parser->cells, parser->names, expected);
    return parser->cells.count;
}

/* The cells of a first row. Empty ones at its end are columns if there are names above them. Tabs
 * may only align it, and then the empty cells are not columns. */
static size_t split_first_row(Parser *parser, const char *text)
{
    Row *cells = &parser->cells;
    const size_t names = split_names(parser, 0);
    const char separator = cells->separator;
    row_split(cells, text, names);
    if (cells->count == names && cells->separator == separator && strchr(",;", separator))
        return names;
    row_split(cells, text, 0);
    size_t count = cells->count;
    if (cells->separator != '\t' || split_names(parser, count) == count)
        return count;
    row_split_at_blanks(cells, text);
    return cells->count;
}

static bool choose_columns(Parser *parser, const char *text)
{
    Row *cells = &parser->cells;
    size_t count = split_first_row(parser, text);
    /* A value with its error is one cell, which may stand under two names. */
    bool may_be_narrower = false;
    for (size_t j = 0; j < count; j++)
        may_be_narrower |= cell_has_error(cells->text[j]);
    bool fits = split_names(parser, count) == count;
    bool has_own_names = parser->likelihood == NAMES_CERTAIN ||
                         (parser->likelihood == NAMES_IN_COMMENT &&
                          (fits || (may_be_narrower && cells->count > count)));
    if (has_own_names || (fits && !parser->given_names))
        return builder_set_columns(&parser->builder, cells, true, parser->names_line,
                                   parser->error);
    if (parser->given_names)
        row_split_names(cells, parser->given_names, count);
    else
        row_split(cells, text, count);
    if (cells->count < count || (cells->count > count && !may_be_narrower))
        return error_at(
            parser->error, parser->lines.file, parser->lines.number,
            "--columns gives %zu names, but this row has %zu cells; name each column once",
            cells->count, count);
    return builder_set_columns(&parser->builder, cells, parser->given_names, parser->lines.number,
                               parser->error);
}

/* A job writes whole lines, so its last number may have lost digits if the line has no end. Files
 * from an editor or spreadsheet often lack that end, and are trusted if no cell is missing. */
static bool is_cut_short(const Parser *parser)
{
    const Table *table = &parser->builder.table;
    const Row *cells = &parser->cells;
    if (strcmp(table->header.kind, "history") != 0 && table_find(table, "step") < 0)
        return false;
    return (parser->declared && cells->separator == ' ') || cells->count < table->columns ||
           !cell_is_numeric(cells->text[cells->count - 1]);
}

static bool take_row(Parser *parser, bool terminated)
{
    if (parser->limit.rows > 0 && parser->rows + parser->builder.table.rows == parser->limit.rows)
        return error_at(parser->error, parser->lines.file, parser->lines.number,
                        "%s may have %zu rows at most", parser->limit.what, parser->limit.rows);
    if (terminated || !is_cut_short(parser))
        return builder_add_row(&parser->builder, &parser->cells, parser->lines.number,
                               parser->error);
    cli_warn(TAG("cut-short"),
             "%s:%" PRId64 ": this row has no line end, so it may be cut short; it is left out",
             parser->lines.file, parser->lines.number);
    return true;
}

static const char *first_filled(const Row *cells)
{
    for (size_t j = 0; j < cells->count; j++)
        if (*cells->text[j])
            return cells->text[j];
    return NULL;
}

static bool repeats_names(Parser *parser, const char *text)
{
    Row row = {0};
    row_split(&row, text, 0);
    bool same = split_names(parser, row.count) == row.count;
    for (size_t j = 0; same && j < row.count; j++)
        same = strcasecmp(row.text[j], parser->cells.text[j]) == 0;
    row_free(&row);
    return same;
}

/* A damaged first row must be refused, not passed over as a title. */
static bool is_about_as_wide_as_names(Parser *parser, size_t count)
{
    size_t slack = parser->likelihood == NAMES_CERTAIN;
    size_t names = split_names(parser, count);
    return parser->likelihood >= NAMES_POSSIBLE && count + slack >= names && count <= names + slack;
}

/* Printed by pandas or R, a matrix has no cell above its row labels, so an empty one is put there.
 */
static void add_corner(Parser *parser, const char *text)
{
    Row row = {0};
    row_split(&row, text, 0);
    if (row.count > 1 && split_names(parser, row.count - 1) == row.count - 1 &&
        strcmp(parser->cells.text[0], row.text[0]) == 0) {
        char *names = xprintf("\"\"%c%s", parser->cells.separator, parser->names);
        free(parser->names);
        parser->names = names;
    }
    row_free(&row);
}

/* A line above the first row: a title, the names, or that row. */
static bool take_opening_line(Parser *parser, const char *text, bool terminated)
{
    Row *cells = &parser->cells;
    size_t count = cells->count;
    Likelihood likelihood = likelihood_of_names(cells);
    bool is_row = cell_is_numeric(first_filled(cells));
    const bool numbered = has_numbers_for_names(cells), delimited = cells->separator != ' ';
    if (parser->likelihood <= NAMES_POSSIBLE &&
        ((!parser->given_names && counts_columns(cells)) ||
         (numbered && count > 2 && has_leading_name(cells)))) {
        remember_names(parser, text, NAMES_POSSIBLE);
        return true;
    }
    if (!is_row && likelihood == NAMES_NONE && parser->likelihood == NAMES_POSSIBLE)
        add_corner(parser, text);
    if (parser->declared && likelihood == NAMES_CERTAIN)
        return repeats_names(parser, text) ||
               refuse(parser, "ambiguous names: these differ from the '# columns' line; keep one");
    if (parser->declared)
        is_row = true;
    else if (likelihood == NAMES_NONE && !is_row && !strchr(text, '='))
        is_row = is_about_as_wide_as_names(parser, count);
    if (!is_row && numbered)
        remember_names(parser, text, delimited ? NAMES_POSSIBLE : NAMES_DOUBTFUL);
    if (!is_row && likelihood == NAMES_NONE)
        return take_title(parser, text);
    if (!is_row) {
        remember_names(parser, text, likelihood);
        return true;
    }
    if (!choose_columns(parser, text))
        return false;
    row_split(cells, text, parser->builder.table.columns);
    return take_row(parser, terminated);
}

static bool take_cells(Parser *parser, const char *text, bool terminated)
{
    Table *table = &parser->builder.table;
    row_split(&parser->cells, text, table->columns);
    const char *first = first_filled(&parser->cells);
    if (!first)
        return true;
    if (table->columns == 0)
        return take_opening_line(parser, text, terminated);
    if (cell_is_numeric(first))
        return take_row(parser, terminated);
    row_split(&parser->cells, text, 0);
    if (likelihood_of_names(&parser->cells) != NAMES_CERTAIN) {
        row_split(&parser->cells, text, table->columns);
        return take_row(parser, terminated);
    }
    /* New names. One nameless row above them was a title that began with a number. */
    if (parser->likelihood < NAMES_IN_COMMENT && table->rows == 1)
        table->rows = 0;
    remember_names(parser, text, NAMES_CERTAIN);
    return start_segment(parser, true);
}

/* Where cat has put a kind line straight after a line with no end, or NULL. */
static char *find_joined_header(char *line)
{
    Header probe = {0};
    char *hash = strrchr(line, '#');
    bool follows_text = hash && hash > line + strspn(line, " \t,;\"");
    return follows_text && header_parse_kind(hash, &probe) ? hash : NULL;
}

static bool take_line(Parser *parser, char *line, bool terminated)
{
    char *comment = comment_find(line);
    if (!comment)
        return take_cells(parser, line, terminated);
    if (comment == line + strspn(line, " \t,;"))
        return take_comment(parser, comment);
    *comment = '\0';
    return take_cells(parser, line, true);
}

static bool take_all(Parser *parser)
{
    LineReader *lines = &parser->lines;
    LineStatus status = LINE_READ;
    while ((status = lines_next(lines, parser->error)) == LINE_READ) {
        char *joined = find_joined_header(lines->text);
        if (joined)
            *joined = '\0';
        if (!take_line(parser, lines->text, lines->terminated && !joined))
            return false;
        if (joined) {
            *joined = '#';
            if (!take_kind(parser, joined))
                return false;
        }
    }
    return status == LINE_END && end_segment(parser);
}

bool tables_parse(FILE *stream, const char *file, const char *given_names, RowLimit limit,
                  TableList *list, Error *error)
{
    Parser parser = {.lines = lines_open(stream, file),
                     .given_names = given_names,
                     .limit = limit,
                     .list = list,
                     .error = error};
    size_t first = list->count;
    bool good = start_segment(&parser, false) && take_all(&parser);
    if (good && list->count == first)
        good = error_set(error, "%s: %s; check the step that wrote it", file,
                         parser.lines.number == 0 ? "it is empty" : "it has no rows of numbers");
    free(parser.names);
    builder_free(&parser.builder);
    row_free(&parser.cells);
    lines_close(&parser.lines);
    return good;
}

#include "table/table.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "files/input.h"
#include "table/parse.h"
#include "table/row.h"

const char *table_given_names;

static void require_kind(const Header *header, const char *kind)
{
    if (kind && *header->kind && strcmp(header->kind, kind) != 0)
        cli_fail("%s: this is a table of kind '%s', but '%s' is needed here; nspt-formats(5) says "
                 "which tool writes it",
                 header->origin, header->kind, kind);
}

/* Applied while reading, since a small archive may unpack to any size. A history has no limit. */
static RowLimit limit_of(const char *kind)
{
    static const struct {
        const char *kind;
        RowLimit limit;
    } limits[] = {{"series", {MAX_COEFFICIENTS, "a series"}},
                  {"sums", {MAX_LIST, "a table of sums"}},
                  {"mc", {MAX_MC_ROWS, "a table of Monte Carlo data"}}};
    for (size_t i = 0; kind && i < sizeof limits / sizeof *limits; i++)
        if (strcmp(kind, limits[i].kind) == 0)
            return limits[i].limit;
    return (RowLimit){0};
}

/* The rows of a history that does not number them are steps 1, 2, 3 and so on. */
static void add_steps(Table *table)
{
    Column step = {.name = xstrdup("step"), .values = xcalloc(table->rows, sizeof(double))};
    for (size_t i = 0; i < table->rows; i++)
        step.values[i] = (double)i + 1;
    table->column = xrealloc(table->column, table->columns + 1, sizeof *table->column);
    memmove(table->column + 1, table->column, table->columns++ * sizeof *table->column);
    table->column[0] = step;
    cli_warn(TAG("no-step"),
             "%s: there is no column step, so each row is taken as one update; if the rows are "
             "further apart, add that column",
             table->header.origin);
}

static void read_file(const char *path, const char *kind, RowLimit limit, TableList *list)
{
    FILE *stream = input_open(path);
    size_t first = list->count;
    Error error;
    if (!tables_parse(stream, input_name(path), table_given_names, limit, list, &error))
        cli_fail("%s", error.text);
    input_close(stream);
    for (Table *table = list->table + first; table < list->table + list->count; table++) {
        require_kind(&table->header, kind);
        if (kind && strcmp(kind, "history") == 0 && table->named && table_find(table, "step") < 0)
            add_steps(table);
    }
}

TableList tables_read(char *const *paths, size_t count, const char *kind)
{
    TableList list = {0};
    if (count == 0)
        read_file(NULL, kind, limit_of(kind), &list);
    for (size_t i = 0; i < count; i++)
        read_file(paths[i], kind, limit_of(kind), &list);
    return list;
}

/* Whether each cell of column j names another column, and no column of numbers is left over. If so,
 * `place` gives the row that names each column, counted from 1, or 0 if none does. */
static bool holds_labels(const Table *table, size_t j, size_t *place)
{
    memset(place, 0, table->columns * sizeof *place);
    for (size_t i = 0; i < table->rows; i++) {
        char number[NUMBER_SIZE];
        const char *word = table_word(table, j, i);
        char *name = cell_name(word ? word : format_real(number, table->column[j].values[i]));
        ptrdiff_t named = *name ? table_find(table, name) : -1;
        free(name);
        if (named < 0 || (size_t)named == j || place[named] > 0)
            return false;
        place[named] = i + 1;
    }
    for (size_t k = 0; k < table->columns; k++)
        if (k != j && place[k] == 0 && !table->column[k].bad_text)
            return false;
    return true;
}

static void remove_labels(Table *table)
{
    size_t *place = xcalloc(table->columns, sizeof *place);
    size_t j = 0;
    while (j < table->columns && !holds_labels(table, j, place))
        j++;
    if (j < table->columns) {
        Column *kept = xcalloc(table->rows, sizeof *kept);
        for (size_t k = 0; k < table->columns; k++) {
            if (place[k] > 0) {
                kept[place[k] - 1] = table->column[k];
                table->column[k] = (Column){0};
            }
        }
        columns_free(table->column, table->columns);
        table->column = kept;
        table->columns = table->rows;
    }
    free(place);
}

static Table read_one(const char *path, const char *kind, RowLimit limit)
{
    TableList list = {0};
    read_file(path, kind, limit, &list);
    if (list.count > 1)
        cli_fail("%s: a second table starts here; give one table at a time",
                 list.table[1].header.origin);
    Table table = list.table[0];
    free(list.table);
    if (!kind && table.named && table.rows < table.columns)
        remove_labels(&table);
    return table;
}

Table table_read(const char *path, const char *kind)
{
    return read_one(path, kind, kind ? limit_of(kind) : (RowLimit){MAX_MC_ROWS, "this table"});
}

Table table_read_matrix(const char *path)
{
    return read_one(path, NULL, (RowLimit){MAX_COEFFICIENTS, "a series or a matrix"});
}

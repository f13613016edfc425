#include "table/table.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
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

static void read_file(const char *path, const char *kind, TableList *list)
{
    FILE *stream = input_open(path);
    size_t first = list->count;
    Error error;
    if (!tables_parse(stream, input_name(path), table_given_names, list, &error))
        cli_fail("%s", error.text);
    input_close(stream);
    for (size_t i = first; i < list->count; i++)
        require_kind(&list->table[i].header, kind);
}

TableList tables_read(char *const *paths, size_t count, const char *kind)
{
    TableList list = {0};
    if (count == 0)
        read_file(NULL, kind, &list);
    for (size_t i = 0; i < count; i++)
        read_file(paths[i], kind, &list);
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

Table table_read(const char *path, const char *kind)
{
    TableList list = {0};
    read_file(path, kind, &list);
    if (list.count > 1)
        cli_fail("%s: a second table starts here; give one table at a time",
                 list.table[1].header.origin);
    Table table = list.table[0];
    free(list.table);
    if (!kind && table.named && table.rows < table.columns)
        remove_labels(&table);
    return table;
}

#include "io/table.h"

#include <stdlib.h>
#include <string.h>

#include "io/lines.h"
#include "io/parse.h"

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

Table table_read(const char *path, const char *kind)
{
    TableList list = {0};
    read_file(path, kind, &list);
    if (list.count > 1)
        cli_fail("%s: a second table starts here; give one table at a time",
                 list.table[1].header.origin);
    Table table = list.table[0];
    free(list.table);
    return table;
}

#include "report/extract.h"

#include <stdlib.h>

#include "files/files.h"
#include "report/verdict.h"
#include "table/table.h"

void extract_write(const Extract *extract, Operands files, const char *path)
{
    int layout = 0;
    if (parse_choice(extract->table, "verdict|" TABULATED_NAMES, &layout) ||
        (layout > 0 && files.count == 0))
        cli_usage_error("give one of verdict|" TABULATED_NAMES ", and then its files");
    if (!extract->lattices)
        cli_usage_error("--lattices L[,L...] must be given");
    if (extract->published.count != 0 && extract->published.count != 2)
        cli_usage_error("--published takes a value and its error");
    TableList tables = files.count > 0 ? (TableList){0} : tables_read(NULL, 0, NULL);
    for (char *const *file = files.item; file < files.item + files.count; file++) {
        TableList own = {0};
        if (layout == 0 && !file_is_empty(*file))
            own = tables_read(file, 1, NULL);
        else
            tables_append(&own, file_is_empty(*file) ? (Table){0} : table_read(*file, NULL));
        for (size_t t = 0; t < own.count; t++)
            tables_append(&tables, own.table[t]);
        free(own.table);
    }
    Table reference = extract->reference ? table_read(extract->reference, NULL) : (Table){0};
    Tabulated in = {tables.count,
                    tables.table,
                    strings_split(extract->lattices, ","),
                    extract->reference ? &reference : NULL,
                    extract->published,
                    extract->symbol ? extract->symbol : "p",
                    causes_read(extract->warnings, NULL)};
    Output *output = output_open(path);
    if (layout == 0)
        verdict_print(&in, output_stream(output));
    else
        tabulate(layout - 1, &in, output_stream(output));
    output_close(output);
    causes_free(&in.causes);
    strings_free(&in.lattices);
    table_free(&reference);
    tables_free(&tables);
}

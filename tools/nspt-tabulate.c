/* The results on several lattices to one table for people, beside published ones. */
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "files/files.h"
#include "report/tabulate.h"
#include "table/table.h"

int main(int argc, char **argv)
{
    const char *lattices = NULL, *reference_path = NULL, *path = NULL;
    int layout = 0;
    Tabulated in = {0};
    const Option options[] = {
        {"lattices", "L[,L...]", "the name of each file's lattice", .text = &lattices,
         .required = true},
        {"reference", "FILE", "published results, to set beside these", .text = &reference_path},
        {"published", "X,ERROR", "a condensate, for the end of the budget", .reals = &in.published},
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {"nspt-tabulate", "TABLE FILE...",
                             "Make one of the tables of a report: " TABULATED_NAMES ".",
                             "nspt-tabulate --lattices 6,8 sums L6/sums.txt L8/sums.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    if (files.count < 2 || parse_choice(files.item[0], TABULATED_NAMES, &layout))
        cli_usage_error("give one of " TABULATED_NAMES ", and then its files");
    if (in.published.count != 0 && in.published.count != 2)
        cli_usage_error("--published takes a value and its error");

    in.count = files.count - 1;
    Table *table = xcalloc(in.count, sizeof *table), reference = {0};
    for (size_t k = 0; k < in.count; k++)
        if (!file_is_empty(files.item[k + 1]))
            table[k] = table_read(files.item[k + 1], NULL);
    if (reference_path) {
        reference = table_read(reference_path, NULL);
        in.reference = &reference;
    }
    in.table = table;
    in.lattices = strings_split(lattices, ",");

    Output *output = output_open(path);
    tabulate(layout, &in, output_stream(output));
    output_close(output);

    strings_free(&in.lattices);
    table_free(&reference);
    for (size_t k = 0; k < in.count; k++)
        table_free(&table[k]);
    free(table);
    return STATUS_OK;
}

/* The tables of a study to its result in words. */
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "files/files.h"
#include "report/verdict.h"
#include "table/table.h"

int main(int argc, char **argv)
{
    const char *lattices = NULL, *warnings = NULL, *path = NULL;
    Findings findings = {.symbol = "p"};
    const Option options[] = {
        {"lattices", "L[,L...]", "those of the study", .text = &lattices, .required = true},
        {"symbol", "TEXT", "of the coefficients (default p)", .text = &findings.symbol},
        {"warnings", "FILE", "the messages of the tools", .text = &warnings},
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {"nspt-verdict", "[TABLE...]",
                             "State a result, its precision and its limits, in four lines.",
                             "nspt-verdict --lattices 8 series.txt sums.txt budget.txt", options};
    const Operands files = options_parse(&command, argc, argv);

    char **filled = (char **)xcalloc(files.count, sizeof *filled);
    size_t count = 0;
    for (size_t i = 0; i < files.count; i++)
        if (!file_is_empty(files.item[i]))
            filled[count++] = files.item[i];
    if (count == 0 && files.count > 0)
        cli_fail("%s: it is empty, and there is no other series", files.item[0]);
    TableList tables = tables_read(filled, count, NULL);
    findings.wants_infinite = count < files.count;
    findings.tables = &tables;
    findings.lattices = strings_split(lattices, ",");
    findings.causes = causes_read(warnings, NULL);

    Output *output = output_open(path);
    verdict_print(&findings, output_stream(output));
    output_close(output);

    causes_free(&findings.causes);
    strings_free(&findings.lattices);
    tables_free(&tables);
    free((void *)filled);
    return STATUS_OK;
}

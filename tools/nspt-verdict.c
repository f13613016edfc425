/* The earlier name of nspt-report --table verdict. */
#include "report/extract.h"

int main(int argc, char **argv)
{
    const char *path = NULL;
    Extract extract = {.table = "verdict"};
    const Option options[] = {
        LATTICES_OPTION(&extract),
        SYMBOL_OPTION(&extract),
        {"warnings", "FILE", "the messages of the tools", .text = &extract.warnings},
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {"nspt-verdict", "[TABLE...]",
                             "The same as nspt-report --table verdict.",
                             "nspt-verdict --lattices 8 series.txt sums.txt budget.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    extract_write(&extract, files, path);
    return STATUS_OK;
}

/* The earlier name of nspt-report --table. */
#include "report/extract.h"

int main(int argc, char **argv)
{
    const char *path = NULL;
    Extract extract = {0};
    const Option options[] = {
        LATTICES_OPTION(&extract),
        REFERENCE_OPTIONS(&extract),
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {"nspt-tabulate", "TABLE FILE...",
                             "The same as nspt-report --table TABLE.",
                             "nspt-tabulate --lattices 6,8 sums L6/sums.txt L8/sums.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    extract.table = files.count > 0 ? files.item[0] : "";
    extract_write(&extract, (Operands){files.count - 1, files.item + 1}, path);
    return STATUS_OK;
}

/* Sets a series beside reference values, and checks their differences against bounds. */
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "coefficients/compare.h"

int main(int argc, char **argv)
{
    const char *reference_path = NULL, *exact = "", *checks = "";
    Destination to = {0};
    const Option options[] = {
        {"reference", "FILE", "a series of the same theory", .text = &reference_path},
        {"exact", "N:X[,...]", "values that replace those of the reference", .text = &exact},
        {"check", "N:SIGMAS:PERCENT[,...]", "bounds on the difference; the two parts add",
         .text = &checks},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-compare", "[SERIES]",
        "Print a series beside a reference, with their differences in percent and in errors.",
        "nspt-compare --reference published.txt --exact 0:2 --check 0:3:0,2:3:1 series.txt",
        options};
    const Operands files = options_parse(&command, argc, argv);
    const char *path = files.count ? files.item[0] : "-";
    if (reference_path && strcmp(reference_path, "-") == 0 && strcmp(path, "-") == 0)
        cli_usage_error("the series and --reference cannot both be standard input; name a file");
    Comparison *order = comparison_new();
    comparison_parse_exact(order, exact);
    comparison_parse_checks(order, checks);

    Coefficients series = coefficients_read(path), reference = {0};
    if (reference_path)
        reference = coefficients_read(reference_path);
    comparison_fill(order, &series, reference_path ? &reference : NULL);
    header_set_kind(&series.header, "comparison");
    comparison_write(order, &series.header, &to);

    coefficients_free(&reference);
    coefficients_free(&series);
    free(order);
    return STATUS_OK;
}

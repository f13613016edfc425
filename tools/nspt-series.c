/* The logarithm, product or ratio of series, and their change of coupling. */
#include <stdlib.h>

#include "cli/options.h"
#include "coefficients/algebra.h"
#include "coefficients/covariance.h"

#define OPERATION_NAMES "convert|log|self-energy|product|ratio"
enum { CONVERT, LOG, SELF_ENERGY, PRODUCT, RATIO };

static Coefficients read_series(const char *path)
{
    Coefficients series = coefficients_read(path);
    covariance_check(&series);
    return series;
}

static double *read_cross(const char *path, const Coefficients *a, const Coefficients *b)
{
    Table table = table_read(path, NULL);
    if (table.rows != a->count || table.columns != b->count)
        cli_fail("%s: the cross-covariance needs %zu rows of %zu numbers, for the orders of the "
                 "first and second series",
                 table.file, a->count, b->count);
    double *cross = table_matrix(&table);
    table_free(&table);
    return cross;
}

static Coefficients combine(const Coefficients *a, const char *path, Combination how,
                            const char *cross_path, bool independent)
{
    Coefficients b = read_series(path);
    double *cross = cross_path ? read_cross(cross_path, a, &b) : NULL;
    how.cross = cross;
    Coefficients result = series_combine(a, &b, how);
    if (!cross && !independent)
        cli_warn(TAG("taken-independent"),
                 "the errors take the two series as independent, which is wrong if they share a "
                 "run; give --cross or --independent, or use the column bound");
    free(cross);
    coefficients_free(&b);
    return result;
}

int main(int argc, char **argv)
{
    int coupling = -1, operation = CONVERT;
    bool independent = false;
    const char *cross = NULL;
    Combination how = {0};
    Destination to = {0};
    const Option options[] = {
        {"coupling", COUPLING_NAMES, "write a series in 1/beta, g0^2 or alpha",
         .choice = &coupling},
        {"loops", NULL, "combine 1 - A with 1 - B, and write 1 minus that", .flag = &how.loops},
        {"cross", "FILE", "the matrix of covariances of A with B", .text = &cross},
        {"independent", NULL, "A and B come from different runs", .flag = &independent},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-series", OPERATION_NAMES " [SERIES...]",
        "Print a function of one or two series, with its covariance.",
        "nspt-average --prefix f polyakov.txt | nspt-series --coupling alpha self-energy\n"
        "nspt-series --independent ratio L8.txt L12.txt",
        options};
    const Operands words = options_parse(&command, argc, argv);
    if (words.count == 0 || parse_choice(words.item[0], OPERATION_NAMES, &operation))
        cli_usage_error("the first operand must be one of " OPERATION_NAMES);
    const bool binary = operation >= PRODUCT;
    if (binary ? words.count != 3 : words.count > 2)
        cli_usage_error("%s takes %s series", words.item[0], binary ? "two" : "one");
    if (binary ? cross && independent : cross || independent || how.loops)
        cli_usage_error(
            "only product and ratio take --loops, and one of --cross and --independent");
    if (operation == CONVERT && coupling < 0)
        cli_usage_error("convert needs --coupling");
    how.divide = operation == RATIO;

    Coefficients series = read_series(words.count > 1 ? words.item[1] : NULL);
    if (operation != CONVERT) {
        Coefficients result = binary ? combine(&series, words.item[2], how, cross, independent)
                                     : series_log(&series, operation == SELF_ENERGY);
        coefficients_free(&series);
        series = result;
    }
    if (coupling >= 0) {
        Coefficients result = series_convert(&series, (Coupling)coupling);
        coefficients_free(&series);
        series = result;
    }
    coefficients_write(&series, &to);
    coefficients_free(&series);
    return STATUS_OK;
}

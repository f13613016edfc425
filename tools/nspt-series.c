/* Functions of series, and their change of coupling. */
#include <stdlib.h>

#include "cli/options.h"
#include "coefficients/algebra.h"
#include "coefficients/coupling.h"
#include "coefficients/covariance.h"
#include "coefficients/derived.h"
#include "coefficients/expansion.h"
#include "coefficients/formula.h"
#include "coefficients/scan.h"
#include "coefficients/signal.h"
#include "ope/controls.h"

#define OPERATION_NAMES \
    "convert|use-known|log|self-energy|product|ratio|creutz|potential|flow-coupling|scan"
enum {
    CONVERT,
    USE_KNOWN,
    LOG,
    SELF_ENERGY,
    PRODUCT,
    RATIO,
    CREUTZ,
    POTENTIAL,
    FLOW_COUPLING,
    SCAN,
    FORMULA
};

static Coefficients read_series(const char *path, bool may_be_joint)
{
    Table table = table_read(path, "series");
    Coefficients series = coefficients_of_input(&table, may_be_joint);
    table_free(&table);
    series_begin_at_zero(&series);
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
    Coefficients b = read_series(path, false);
    covariance_check(&b);
    double *cross = cross_path ? read_cross(cross_path, a, &b) : NULL;
    how.cross = cross;
    Coefficients result = series_combine(a, &b, how);
    if (!cross && !independent)
        cli_warn(
            TAG("taken-independent"),
            "the errors take the two series as independent, which is wrong if they share a "
            "run; give --independent, or average both at once with --prefix and use --formula");
    free(cross);
    coefficients_free(&b);
    return result;
}

static Coefficients function_of(const Coefficients *a, int operation, const char *formula)
{
    switch (operation) {
    case CREUTZ:
        return series_creutz(a);
    case POTENTIAL:
        return series_potential(a);
    case FLOW_COUPLING:
        return series_flow_coupling(a);
    case FORMULA:
        return series_formula(a, formula);
    default:
        return series_log(a, operation == SELF_ENERGY);
    }
}

static void replace(Coefficients *series, Coefficients result)
{
    coefficients_free(series);
    *series = result;
}

int main(int argc, char **argv)
{
    int coupling = -1, operation = FORMULA;
    bool independent = false;
    const char *cross = NULL, *formula = NULL, *fits = NULL;
    double scale = 0;
    Combination how = {0};
    Destination to = {0};
    const Option options[] = {
        {"formula", "TEXT", "in place of the operation: a formula in the members of a joint series",
         .text = &formula},
        {"coupling", COUPLING_NAMES, "write a series in 1/beta, g0^2, alpha or the MS-bar alpha",
         .choice = &coupling},
        {"scale", "X", "a mu of the MS-bar alpha (default 1, or a/sqrt(8 t) for the flow coupling)",
         .real = &scale, .positive = true, .max = 1e30},
        {"loops", NULL, "combine 1 - A with 1 - B, and write 1 minus that", .flag = &how.loops},
        {"cross", "FILE", "the matrix of covariances of A with B", .text = &cross},
        {"independent", NULL, "A and B come from different runs", .flag = &independent},
        {"fits", "FILE", "also write the points and curves of a scan", .text = &fits},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-series", OPERATION_NAMES " [SERIES...]",
        "Print a function of series, with its covariance.",
        "nspt-average --prefix all loops.txt | nspt-series --coupling alpha creutz\n"
        "nspt-series --formula '-log((1-w2x2)/(1-w1x2))' joint.txt\n"
        "nspt-series --independent ratio L8.txt L12.txt",
        options};
    Operands files = options_parse(&command, argc, argv);
    if (!formula &&
        (files.count-- == 0 || parse_choice(*files.item++, OPERATION_NAMES, &operation)))
        cli_usage_error("the first operand must be one of " OPERATION_NAMES ", or give --formula");
    if (operation == SCAN ? coupling >= 0 || scale > 0 || cross || independent || how.loops
                          : fits != NULL)
        cli_usage_error("--fits is for scan, which takes no other option of an operation");
    if (operation == SCAN) {
        Coefficients polynomials = series_scan(files.item, files.count, fits);
        coefficients_write(&polynomials, &to);
        coefficients_free(&polynomials);
        return STATUS_OK;
    }
    const bool binary = operation == PRODUCT || operation == RATIO;
    if (binary ? files.count != 2 : files.count > 1)
        cli_usage_error("%s takes %s series",
                        formula ? "--formula has no operation, and" : files.item[-1],
                        binary ? "two" : "one");
    if (binary ? cross && independent : cross || independent || how.loops)
        cli_usage_error(
            "only product and ratio take --loops, and one of --cross and --independent");
    if (operation == CONVERT && coupling < 0)
        cli_usage_error("convert needs --coupling");
    if (scale > 0 && coupling != COUPLING_MSBAR)
        cli_usage_error("--scale needs --coupling msbar");
    how.divide = operation == RATIO;

    const char *path = files.count > 0 ? files.item[0] : NULL;
    Coefficients series = operation <= USE_KNOWN ? coefficients_read_joint(path)
                                                 : read_series(path, operation > RATIO);
    covariance_check(&series);
    if (operation == USE_KNOWN)
        controls_apply(&series);
    else if (operation != CONVERT)
        replace(&series, binary ? combine(&series, files.item[1], how, cross, independent)
                                : function_of(&series, operation, formula));
    if (coupling >= 0)
        replace(&series, series_convert(&series, (Coupling)coupling, scale));
    if (operation != CONVERT)
        signal_mark(&series);
    coefficients_write(&series, &to);
    coefficients_free(&series);
    return STATUS_OK;
}

/* Extrapolates Monte Carlo plaquettes and scales to zero fermion mass. */
#include <stdlib.h>

#include "cli/options.h"
#include "files/files.h"
#include "ope/chiral.h"
#include "table/writer.h"

static void write_limits(TableWriter *writer, const ChiralRow *rows, size_t count)
{
    writer_columns(
        writer, "beta w11 w11_error r0 r0_error w11_degree w11_points w11_chi2dof "
                "w11_spread r0_degree r0_points r0_chi2dof r0_spread w11_fit_error r0_fit_error");
    for (const ChiralRow *row = rows; row < rows + count; row++) {
        const ChiralLimit *limit = row->limit;
        writer_real(writer, row->beta);
        for (Quantity q = 0; q < QUANTITIES; q++)
            writer_reals(writer, (double[]){limit[q].value, limit[q].error}, 2);
        for (Quantity q = 0; q < QUANTITIES; q++)
            writer_reals(writer,
                         (double[]){limit[q].degree, (double)limit[q].points, limit[q].chi2dof,
                                    limit[q].spread},
                         4);
        for (Quantity q = 0; q < QUANTITIES; q++)
            writer_real(writer, limit[q].fit_error);
    }
    writer_close(writer);
}

static void write_fits(TableWriter *writer, const ChiralRow *rows, size_t count)
{
    writer_columns(writer, "quantity beta mass value error used c0 c1 c2 c3");
    for (Quantity q = 0; q < QUANTITIES; q++) {
        for (const ChiralRow *row = rows; row < rows + count; row++) {
            const MassScan *scan = &row->scan[q];
            for (size_t i = 0; i < scan->count; i++) {
                const double point[] = {row->beta, scan->mass[i], scan->value[i], scan->error[i],
                                        i < row->limit[q].points};
                writer_word(writer, quantity_name(q));
                writer_reals(writer, point, sizeof point / sizeof *point);
                writer_reals(writer, row->limit[q].coefficient, CHIRAL_MAX_DEGREE + 1);
            }
        }
    }
    writer_close(writer);
}

static void write_curves(TableWriter *writer, const ChiralRow *rows, size_t count)
{
    enum { PARTS = 30 };
    writer_columns(writer, "r0 beta mass value error");
    for (Quantity q = 0; q < QUANTITIES; q++)
        for (const ChiralRow *row = rows; row < rows + count; row++)
            for (int k = 0; k <= PARTS; k++) {
                const double mass = row->scan[q].mass[row->limit[q].points - 1] * k / PARTS;
                double error = 0;
                const double value = chiral_curve(&row->limit[q], mass, &error);
                writer_reals(writer, (double[]){q, row->beta, mass, value, error}, 5);
            }
    writer_close(writer);
}

int main(int argc, char **argv)
{
    int recipe = RECIPE_BEST;
    int64_t max_degree = CHIRAL_MAX_DEGREE;
    double threshold = 2;
    Destination to = {0};
    Destination fits_to = {.notation = NOTATION_PLAIN}, curves_to = fits_to;
    const Option options[] = {
        {"recipe", "best|envelope",
         "the fit of least chi2/dof, or the range of all good fits (default best)",
         .choice = &recipe},
        {"max-degree", "N", "highest degree of the polynomials (default 3)", .integer = &max_degree,
         .min = 1, .max = CHIRAL_MAX_DEGREE},
        {"threshold", "X", "highest chi2/dof of a good fit (default 2)", .real = &threshold,
         .positive = true},
        {"fits", "FILE", "also write the points and the best polynomials to FILE",
         .text = &fits_to.path},
        {"curves", "FILE", "also write those polynomials and their errors at many masses",
         .text = &curves_to.path},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-chiral", "[TABLE]",
        "Extrapolate w11 and r0/a to zero fermion mass at each beta. The table "
        "has the columns beta mass w11 w11_error r0 r0_error.",
        "nspt-chiral masses.csv --output monte-carlo.txt", options};
    Operands files = options_parse(&command, argc, argv);
    require_separate_destinations(&to, &fits_to, "--fits");
    require_separate_destinations(&to, &curves_to, "--curves");
    files_require_separate((NamedFile[]){{"fits", fits_to.path}, {"curves", curves_to.path}}, 2);

    Table table = table_read(files.count ? files.item[0] : NULL, "mc");
    size_t count = 0;
    ChiralSettings settings = {(Recipe)recipe, (int)max_degree, threshold};
    ChiralRow *rows = chiral_extrapolate(&table, settings, &count);

    Header header = header_derive("chiral-fits", &table.header);
    header_remove(&header, "mass");
    header_set(&header, "recipe", "%s", recipe == RECIPE_BEST ? "best" : "envelope");
    header_set(&header, "max-degree", "%d", settings.max_degree);
    header_set_real(&header, "threshold", threshold);
    if (fits_to.path)
        write_fits(writer_open(&fits_to, &header), rows, count);
    header_set_kind(&header, "chiral-curves");
    if (curves_to.path)
        write_curves(writer_open(&curves_to, &header), rows, count);
    header_set_kind(&header, "mc");
    write_limits(writer_open(&to, &header), rows, count);

    header_free(&header);
    free(rows);
    table_free(&table);
    return STATUS_OK;
}

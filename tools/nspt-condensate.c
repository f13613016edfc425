/* Subtracts perturbative sums from Monte Carlo plaquettes to give the gluon condensate. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "ope/condensate.h"
#include "table/writer.h"

static void write_points(const Destination *to, const Header *header, const Condensate *condensate)
{
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "beta value error ambiguity ambiguity_error falling used a4 scaled "
                           "scaled_error");
    for (size_t i = 0; i < condensate->count; i++) {
        const CondensatePoint *p = &condensate->point[i];
        const double row[] = {p->beta,    p->value, p->error, p->ambiguity,     p->ambiguity_error,
                              p->falling, p->used,  p->a4,    p->a4 * p->value, p->a4 * p->error};
        writer_reals(writer, row, sizeof row / sizeof *row);
    }
    writer_close(writer);
}

static void write_curves(const Destination *to, const Header *header, const Condensate *condensate,
                         const CondensateEstimate *estimates)
{
    enum { STEPS = 40 };
    double widest = 0;
    for (size_t i = 0; i < condensate->count; i++)
        widest = fmax(widest, condensate->point[i].a4);
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "a6 a4 value error");
    for (Estimator k = ESTIMATOR_SLOPE; k < ESTIMATORS; k++)
        for (int i = 0; i <= STEPS && estimates[k].fitted; i++) {
            double row[] = {k == ESTIMATOR_SLOPE_A6, 1.1 * widest * i / STEPS, 0, 0};
            row[2] = condensate_curve(&estimates[k], row[1], &row[3]);
            writer_reals(writer, row, sizeof row / sizeof *row);
        }
    writer_close(writer);
}

static void write_summary(const Destination *to, const Header *header,
                          const CondensateEstimate *estimates)
{
    TableWriter *writer = writer_open(to, header);
    writer_columns(writer, "estimator value error chi2dof dof ambiguity falling error_correlated "
                           "intercept a6");
    for (Estimator k = 0; k < ESTIMATORS; k++) {
        if (!estimates[k].fitted)
            continue;
        const CondensateEstimate *e = &estimates[k];
        const double row[] = {e->value,     e->error,   e->chi2dof,          (double)e->dof,
                              e->ambiguity, e->falling, e->error_correlated, e->intercept,
                              e->a6};
        writer_word(writer, estimator_name(k));
        writer_reals(writer, row, sizeof row / sizeof *row);
    }
    writer_close(writer);
}

int main(int argc, char **argv)
{
    const char *mc_path = NULL;
    bool summary = false;
    double cg_error = 0.06;
    double beta_min = 0;
    double beta_max = INFINITY;
    Theory theory = UNKNOWN_THEORY;
    Destination to = {0}, curves = {.notation = NOTATION_PLAIN};
    const Option options[] = {
        {"mc", "FILE", "Monte Carlo table: beta w11 w11_error r0 r0_error", .text = &mc_path,
         .required = true},
        {"summary", NULL, "print the three estimators, not each beta", .flag = &summary},
        {"cg-error", "X", "relative error for the truncation of C_G (default 0.06)",
         .real = &cg_error, .max = 1},
        {"beta-min", "B", "lowest beta in the average and the slope (default: the third largest)",
         .real = &beta_min, .positive = true},
        {"beta-max", "B", "highest beta in any estimator (default: the largest)", .real = &beta_max,
         .positive = true},
        {"curves", "FILE", "write the two scaling fits with their errors to FILE",
         .text = &curves.path},
        THEORY_OPTIONS(&theory),
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {"nspt-condensate", "[SUMS]",
                             "Subtract the sums of nspt-resum from Monte Carlo plaquettes, and "
                             "give the gluon condensate "
                             "<O_G> r0^4 with its ambiguity.",
                             "nspt-resum --beta 5.415,5.5,5.6 series.txt |\n"
                             "    nspt-condensate --mc monte-carlo.txt --summary",
                             options};
    Operands files = options_parse(&command, argc, argv);
    const char *sums_path = files.count ? files.item[0] : "-";
    if (strcmp(mc_path, "-") == 0 && strcmp(sums_path, "-") == 0)
        cli_usage_error("the sums and --mc cannot both be standard input; name a file");
    require_separate_destinations(&to, &curves, "--curves");
    if (beta_min > beta_max)
        cli_usage_error("--beta-min is above --beta-max");

    Table mc = table_read(mc_path, "mc");
    Table sums = table_read(sums_path, "sums");
    Header header = header_derive("condensate", &sums.header);
    theory_learn(&theory, &sums.header);
    theory_learn(&theory, &mc.header);
    theory_record(theory, sums.header.origin, &header);
    header_set_real(&header, "cg-error", cg_error);
    if (beta_min > 0)
        header_set_real(&header, "beta-min", beta_min);
    if (isfinite(beta_max))
        header_set_real(&header, "beta-max", beta_max);

    Condensate condensate = condensate_subtract(&sums, &mc, theory, cg_error);
    condensate_select(&condensate, beta_min, beta_max);
    CondensateEstimate estimates[ESTIMATORS] = {0};
    for (Estimator k = 0; k < ESTIMATORS && (summary || curves.path); k++)
        estimates[k] = condensate_estimate(&condensate, k);
    if (summary)
        write_summary(&to, &header, estimates);
    else
        write_points(&to, &header, &condensate);
    header_set_kind(&header, "condensate-curves");
    if (curves.path)
        write_curves(&curves, &header, &condensate, estimates);

    free(condensate.point);
    header_free(&header);
    table_free(&sums);
    table_free(&mc);
    return STATUS_OK;
}

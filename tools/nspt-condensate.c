/* Subtracts perturbative sums from Monte Carlo plaquettes to give the gluon condensate. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "ope/condensatereport.h"

/* The options choose the range. Without them the Monte Carlo data may, if any sum lies in theirs.
 */
static void choose_range(Condensate *condensate, const Header *mc, double beta_min, double beta_max,
                         Header *header)
{
    double low = 0, high = INFINITY;
    header_real(mc, "beta-min", &low);
    header_real(mc, "beta-max", &high);
    if (beta_min == 0 && isinf(beta_max) && condensate_select(condensate, low, high)) {
        beta_min = low;
        beta_max = high;
    }
    if (!condensate_select(condensate, beta_min, beta_max))
        cli_fail("no beta lies from --beta-min to --beta-max; the sums run from %g to %g",
                 condensate->point[0].beta, condensate->point[condensate->count - 1].beta);
    if (beta_min > 0)
        header_set_real(header, "beta-min", beta_min);
    if (isfinite(beta_max))
        header_set_real(header, "beta-max", beta_max);
}

/* An error of NaN was not given. The paper's 6 % stays wherever beta_2 is not known. */
static Truncation choose_truncation(Theory theory, bool all_known, double error, Header *header)
{
    const int terms = all_known ? beta_terms_known(theory) : 2;
    const Truncation cg = {terms, isnan(error) && terms == 2 ? 0.06 : error};
    if (!isnan(cg.error))
        header_set_real(header, "cg-error", cg.error);
    if (all_known)
        header_set(header, "cg-terms", "%d", terms);
    return cg;
}

int main(int argc, char **argv)
{
    const char *mc_path = NULL, *beside = NULL;
    int weights = WEIGHTS_FIT, all_known = 0;
    RealList known = {0};
    bool summary = false;
    double cg_error = NAN;
    double beta_min = 0;
    double beta_max = INFINITY;
    Theory theory = UNKNOWN_THEORY;
    Destination to = {0}, curves = {.notation = NOTATION_PLAIN};
    const Option options[] = {
        {"mc", "FILE", "Monte Carlo table: beta w11 w11_error r0 r0_error", .text = &mc_path,
         .required = true},
        {"summary", NULL, "print the three estimators with their error budget, not each beta",
         .flag = &summary},
        {"beside", "FILE", "sums on another lattice, for the error from the volume",
         .text = &beside},
        {"expect", "VALUE,ERROR", "print each sum beside the one that this condensate implies",
         .reals = &known, .max = INFINITY},
        {"weights", WEIGHTS_NAMES,
         "which value the errors of r0 and C_G are shares of (default fit)", .choice = &weights},
        {"cg", "paper|known", "C_G to beta_1, or to all known terms (default paper)",
         .choice = &all_known},
        {"cg-error", "X",
         "relative error for the truncation of C_G (default 0.06, or its term in beta_2)",
         .real = &cg_error, .max = 1},
        {"beta-min", "B",
         "lowest beta in the average and the slope (default: the data's, or the third largest)",
         .real = &beta_min, .positive = true},
        {"beta-max", "B", "highest beta in any estimator (default: the data's, or the largest)",
         .real = &beta_max, .positive = true},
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
    if (known.count > 0 && (known.count != 2 || summary))
        cli_usage_error(
            "--expect takes a condensate and its error, such as 3.15,0.18, and no --summary");

    Table mc = table_read(mc_path, "mc");
    Table sums = table_read(sums_path, "sums");
    Header header = header_derive("condensate", &sums.header);
    theory_learn(&theory, &sums.header);
    theory_learn(&theory, &mc.header);
    theory_record(theory, sums.header.origin, &header);
    const Truncation cg = choose_truncation(theory, all_known, cg_error, &header);
    header_set_choice(&header, "weights", WEIGHTS_NAMES, weights);

    Condensate condensate = condensate_subtract(&sums, &mc, theory, cg);
    condensate_warn_of_falling(&condensate, known.count > 0);
    choose_range(&condensate, &mc.header, beta_min, beta_max, &header);
    if (beside) {
        Table other = table_read(beside, "sums");
        condensate_beside(&condensate, &sums, &other);
        table_free(&other);
    }
    CondensateEstimate estimates[ESTIMATORS] = {0};
    for (Estimator k = 0; k < ESTIMATORS && (summary || curves.path); k++)
        estimates[k] = condensate_estimate(&condensate, k, (Weights)weights);
    if (summary)
        condensate_write_summary(&to, &header, estimates);
    else if (known.count > 0) {
        header_set_kind(&header, "plaquettes");
        header_set_reals(&header, "expect", known.item, 2);
        condensate_write_comparison(&to, &header, &condensate,
                                    (Datum){known.item[0], known.item[1]});
    } else
        condensate_write_points(&to, &header, &condensate);
    header_set_kind(&header, "condensate-curves");
    if (curves.path)
        condensate_write_curves(&curves, &header, &condensate, estimates);

    free(condensate.point);
    header_free(&header);
    table_free(&sums);
    table_free(&mc);
    return STATUS_OK;
}

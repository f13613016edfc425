/* Sums a series to its minimal term, or estimates its value, at each of several couplings. */
#include <string.h>

#include "cli/options.h"
#include "coefficients/covariance.h"
#include "coefficients/expansion.h"
#include "ope/controls.h"
#include "ope/resum.h"
#include "ope/values.h"
#include "theory/observable.h"

/* A series longer than any run gets fewer samples, where many couplings would take minutes. */
static size_t default_samples(size_t orders, size_t couplings)
{
    return orders > MAX_ORDER && couplings > 10 ? 1000000 / couplings : 100000;
}

int main(int argc, char **argv)
{
    RealList betas = {0};
    const char *betas_path = NULL;
    int rule = RULE_FIRST;
    bool use_known = false, evaluate = false, of_sums = false;
    Evaluation how = {0};
    int64_t samples = 0;
    Resummation job = {.theory = UNKNOWN_THEORY, .seed = 1};
    Destination to = {0};
    Destination samples_to = {.notation = NOTATION_PLAIN};
    const Option options[] = {
        {"beta", "B[,B...]", "couplings (default: five with a minimal term near n = 28)",
         .reals = &betas, .positive = true},
        {"beta-from", "FILE", "take the couplings from a table, such as the Monte Carlo data",
         .text = &betas_path},
        {"evaluate", NULL,
         "give the best value of any series, or of each member, with a whole error",
         .flag = &evaluate},
        {"plaquette", "FILE", "with its series, --evaluate also tries the boosted coupling",
         .text = &how.plaquette},
        {"mc", "FILE", "Monte Carlo values of that plaquette", .text = &how.mc},
        {"order", "N", "the highest power of 1/beta that --evaluate may use", .integer = &how.order,
         .min = 1, .max = 1e6},
        {"weak", NULL, "take that table's weak couplings, where the series may end too early",
         .flag = &job.weak},
        {"use-known", NULL, "correct all orders by the misses of the analytic ones",
         .flag = &use_known},
        {"rule", RULE_NAMES, "which minimum of the terms ends the sum (default first)",
         .choice = &rule, .given = &of_sums},
        {"samples", "N", "bootstrap samples (default 100000)", .integer = &samples, .min = 2,
         .max = 1e8, .given = &of_sums},
        {"seed", "S", "seed of the bootstrap (default 1)", .unsigned64 = &job.seed,
         .given = &of_sums},
        {"samples-output", "FILE", "also write nbar and the sum of every sample to FILE",
         .text = &samples_to.path},
        THEORY_OPTIONS(&job.theory),
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-resum", "[SERIES]",
        "Sum the series p_n beta^-(n+1) up to its minimal term, with the ambiguity of that sum and "
        "a bootstrap of both the order and the sum. Or estimate the value of any series.",
        "nspt-higham series.txt | nspt-resum --rule predicted --beta 5.415,5.5,5.6", options};
    Operands files = options_parse(&command, argc, argv);
    const char *series_path = files.count ? files.item[0] : "-";
    require_separate_destinations(&to, &samples_to, "--samples-output");
    if (betas_path && betas.count > 0)
        cli_usage_error("--beta and --beta-from both give the couplings; leave one out");
    if (job.weak && !betas_path)
        cli_usage_error("--weak chooses among the couplings of a table; add --beta-from");
    if (betas_path && strcmp(betas_path, "-") == 0 && strcmp(series_path, "-") == 0)
        cli_usage_error("the series and --beta-from cannot both be standard input; name a file");
    if (!evaluate && (how.plaquette || how.mc || how.order > 0))
        cli_usage_error("--plaquette, --mc and --order are for --evaluate; add it");
    if (evaluate && (of_sums || use_known || samples_to.path || job.theory.nc != NOT_GIVEN ||
                     job.theory.nf != NOT_GIVEN || job.theory.representation != NOT_GIVEN))
        cli_usage_error("--evaluate takes no rule, bootstrap, theory or --use-known; leave it out");
    if (evaluate && !betas_path && betas.count == 0)
        cli_usage_error("--evaluate needs the couplings; give --beta or --beta-from");
    if (how.mc && !how.plaquette)
        cli_usage_error("--mc needs the series of the plaquette too; add --plaquette");

    if (betas_path)
        couplings_of_table(betas_path, job.weak, &betas);
    if (evaluate) {
        values_write(series_path, &how, &betas, &to);
        return STATUS_OK;
    }
    job.series = coefficients_read(series_path);
    series_begin_at_zero(&job.series);
    coefficients_require_orders(&job.series, 0);
    observable_require_beta(&job.series.header);
    covariance_check(&job.series);
    job.rule = (Rule)rule;
    resum_learn(&job, job.rule == RULE_PREDICTED || betas.count == 0 || job.weak || use_known);
    if (use_known)
        controls_apply(&job.series);
    if (betas.count == 0)
        couplings_of_theory(&job, &betas);
    job.samples = samples > 0 ? (size_t)samples : default_samples(job.series.count, betas.count);
    resum_write(&job, &betas, &to, &samples_to);
    coefficients_free(&job.series);
    return STATUS_OK;
}

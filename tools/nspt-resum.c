/* Sums a series to its minimal term, at each of several couplings. */
#include <inttypes.h>

#include "cli/options.h"
#include "coefficients/coefficients.h"
#include "coefficients/covariance.h"
#include "ope/expansion.h"
#include "table/writer.h"
#include "theory/observable.h"

static void write_sum(TableWriter *writer, const MinimalSum *sum, const SumBootstrap *bootstrap)
{
    writer_reals(writer, (double[]){sum->beta, sum->sum, sum->error}, 3);
    writer_integer(writer, (int64_t)sum->nbar);
    writer_reals(writer, (double[]){sum->term, sum->ambiguity, sum->ambiguity_error}, 3);
    writer_integer(writer, sum->falling);
    writer_real(writer, bootstrap->share);
    writer_integer(writer, bootstrap->nbar_low);
    writer_integer(writer, bootstrap->nbar_high);
    writer_reals(writer, (double[]){bootstrap->mean, bootstrap->deviation}, 2);
}

static void write_samples(TableWriter *writer, double beta, const SumBootstrap *bootstrap)
{
    for (size_t s = 0; s < bootstrap->samples; s++) {
        writer_real(writer, beta);
        writer_integer(writer, bootstrap->nbar[s]);
        writer_real(writer, bootstrap->sum[s]);
    }
}

/* A series longer than any run gets fewer samples, where many couplings would take minutes. */
static int64_t default_samples(size_t orders, size_t couplings)
{
    return orders > MAX_ORDER && couplings > 10 ? 1000000 / (int64_t)couplings : 100000;
}

int main(int argc, char **argv)
{
    RealList betas = {0};
    int rule = RULE_FIRST;
    int64_t samples = 0;
    uint64_t seed = 1;
    Destination to = {0};
    Destination samples_to = {.notation = NOTATION_PLAIN};
    const Option options[] = {
        {"beta", "B[,B...]", "couplings", .reals = &betas, .positive = true, .required = true},
        {"rule", "first|global", "which minimum of the terms ends the sum (default first)",
         .choice = &rule},
        {"samples", "N", "bootstrap samples (default 100000)", .integer = &samples, .min = 2,
         .max = 1e8},
        {"seed", "S", "seed of the bootstrap (default 1)", .unsigned64 = &seed},
        {"samples-output", "FILE", "also write nbar and the sum of every sample to FILE",
         .text = &samples_to.path},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-resum", "[SERIES]",
        "Sum the series p_n beta^-(n+1) up to its minimal term, with the ambiguity of that sum and "
        "a bootstrap of both the order and the sum.",
        "nspt-higham series.txt | nspt-resum --beta 5.3,5.35,5.415,5.5,5.6", options};
    Operands files = options_parse(&command, argc, argv);
    require_separate_destinations(&to, &samples_to, "--samples-output");

    Coefficients series = coefficients_read(files.count ? files.item[0] : NULL);
    coefficients_require_orders(&series, 0);
    observable_require_standard(&series.header);
    covariance_check(&series);
    if (samples == 0)
        samples = default_samples(series.count, betas.count);
    MinimalSum sums[MAX_LIST];
    for (size_t i = 0; i < betas.count; i++) {
        sums[i] = minimal_sum(&series, betas.item[i], (Rule)rule);
        minimal_sum_warn(&sums[i]);
    }

    Header header = header_derive("bootstrap", &series.header);
    header_set(&header, "rule", "%s", rule == RULE_FIRST ? "first" : "global");
    header_set(&header, "samples", "%" PRId64, samples);
    header_set(&header, "bootstrap-seed", "%" PRIu64, seed);
    TableWriter *sample_writer = samples_to.path ? writer_open(&samples_to, &header) : NULL;
    if (sample_writer)
        writer_columns(sample_writer, "beta nbar sum");
    header_set_kind(&header, "sums");
    TableWriter *writer = writer_open(&to, &header);
    writer_columns(writer, "beta sum error nbar term ambiguity ambiguity_error falling "
                           "nbar_share nbar_low nbar_high bootstrap bootstrap_error");
    for (size_t i = 0; i < betas.count; i++) {
        SumBootstrap bootstrap =
            sum_bootstrap(&series, &sums[i], (Rule)rule, (size_t)samples, seed);
        write_sum(writer, &sums[i], &bootstrap);
        if (sample_writer)
            write_samples(sample_writer, sums[i].beta, &bootstrap);
        sum_bootstrap_free(&bootstrap);
    }
    if (sample_writer)
        writer_close(sample_writer);
    writer_close(writer);
    header_free(&header);
    coefficients_free(&series);
    return STATUS_OK;
}

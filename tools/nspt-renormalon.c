/* The growth of a series' coefficients, beside what the leading renormalon predicts. */
#include "cli/options.h"
#include "io/coefficients.h"
#include "io/writer.h"
#include "ope/expansion.h"
#include "ope/running.h"

static void write_ratios(TableWriter *writer, const Coefficients *series, Theory theory)
{
    bool warned = false;
    writer_columns(writer, "n value error lo nlo weak");
    for (size_t i = 1; i < series->count; i++) {
        int n = series->n[i];
        if (series->value[i - 1] == 0) {
            cli_warn("n = %d is left out, because the coefficient before it is zero", n);
            continue;
        }
        GrowthRatio ratio = growth_ratio(series, i);
        if (ratio.weak && !warned)
            cli_warn("n = %d is the first ratio whose denominator is within three errors of zero; "
                     "the errors of rows with weak = 1 are not reliable",
                     n);
        warned |= ratio.weak;
        const double row[] = {n,
                              ratio.value,
                              ratio.error,
                              renormalon_limit(theory),
                              renormalon_ratio(theory, n),
                              ratio.weak};
        writer_reals(writer, row, sizeof row / sizeof *row);
    }
}

int main(int argc, char **argv)
{
    Theory theory = {NOT_GIVEN, NOT_GIVEN};
    Destination to = {0};
    const Option options[] = {
        THEORY_OPTIONS(&theory), OUTPUT_OPTION(&to), NOTATION_OPTION(&to), {0}};
    const Command command = {"nspt-renormalon", "[SERIES]",
                             "Print p_n/(n p_(n-1)) with correlated errors, beside the leading and "
                             "next-to-leading predictions of the renormalon.",
                             "nspt-higham series.txt | nspt-renormalon", options};
    Operands files = options_parse(&command, argc, argv);

    Coefficients series = coefficients_read(files.count ? files.item[0] : NULL);
    coefficients_require_orders(&series, series.n[0]);
    if (series.count < 2)
        cli_fail("%s: a ratio needs at least two orders", series.header.origin);
    expansion_prepare(&series);
    Header header = header_derive("ratios", &series.header);
    theory_learn(&theory, &series.header);
    theory_record(theory, series.header.origin, &header);

    TableWriter *writer = writer_open(&to, &header);
    write_ratios(writer, &series, theory);
    writer_close(writer);
    header_free(&header);
    coefficients_free(&series);
    return STATUS_OK;
}

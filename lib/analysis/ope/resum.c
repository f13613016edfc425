#include "ope/resum.h"

#include <gsl/gsl_sort.h>
#include <inttypes.h>
#include <math.h>

#include "ope/bootstrap.h"
#include "ope/growth.h"
#include "ope/montecarlo.h"
#include "theory/observable.h"

void resum_learn(Resummation *job, bool needed)
{
    Header *header = &job->series.header;
    theory_learn(&job->theory, header);
    job->dimension =
        observable_first_power(header) == 1 ? observable_dimension(header) : DIMENSION_UNKNOWN;
    if (needed && job->dimension == DIMENSION_UNKNOWN)
        cli_fail("%s: the minimal term is predicted only for the unflowed plaquette and the "
                 "self-energy; give --beta, and another --rule",
                 header->origin);
    if (needed)
        theory_record(job->theory, header->origin, header);
    else if (job->theory.nc == NOT_GIVEN || job->theory.nf == NOT_GIVEN ||
             beta_coefficient(job->theory, 0) <= 0)
        job->dimension = DIMENSION_UNKNOWN;
}

void couplings_of_table(const char *path, bool weak, RealList *betas)
{
    Table table = table_read(path, NULL);
    const double *beta = table_column(&table, "beta");
    double limit = weak ? 0 : INFINITY;
    header_real(&table.header, "beta-max", &limit);
    for (size_t row = 0; row < table.rows; row++) {
        size_t i = 0;
        while (i < betas->count && !same_beta(betas->item[i], beta[row]))
            i++;
        if (beta[row] <= 0 || i == MAX_LIST)
            table_fail(&table, row, "beta must be positive, with %d values at most", MAX_LIST);
        if (i == betas->count && (beta[row] > limit) == weak)
            betas->item[betas->count++] = beta[row];
    }
    if (betas->count == 0)
        cli_fail("%s: no beta lies %s the header's beta-max; give --beta", table.file,
                 weak ? "above" : "at or below");
    gsl_sort(betas->item, 1, betas->count);
    table_free(&table);
}

void couplings_of_theory(const Resummation *job, RealList *betas)
{
    for (int nbar = 24; nbar <= 32; nbar += 2) {
        const double beta = predicted_beta(job->theory, DIMENSION_PLAQUETTE, nbar);
        if (!(beta > 0))
            cli_fail("%s: the coupling of this theory hardly runs, so no beta suggests itself; "
                     "give --beta",
                     job->series.header.origin);
        betas->item[betas->count++] = beta;
    }
    /* With many flavours those lie in strong coupling, where p_0/beta alone is half a plaquette. */
    const double p0 = (pow((double)job->theory.nc, 2) - 1) / 4;
    if (betas->item[0] >= 2 * p0)
        return;
    cli_warn(
        TAG("strong-coupling"),
        "the renormalon puts the minimal term at n = 24 only at beta = %g, where the series says "
        "nothing, so the sums are at weaker couplings; give --beta for others",
        betas->item[0]);
    for (size_t i = 0; i < betas->count; i++)
        betas->item[i] = p0 * (2.5 + 0.25 * (double)i);
}

static bool has_prediction(const Resummation *job)
{
    return job->dimension != DIMENSION_UNKNOWN;
}

static size_t count_rules(const Resummation *job)
{
    return has_prediction(job) ? RULES : RULE_PREDICTED;
}

static Terms terms_at(const Resummation *job, double beta)
{
    return terms_new(&job->series, beta,
                     has_prediction(job) ? predicted_order(job->theory, job->dimension, beta)
                                         : NOT_PREDICTED);
}

/* Before any output, so that a failure leaves none. */
static void check_sums(const Resummation *job, const RealList *betas)
{
    for (size_t i = 0; i < betas->count; i++) {
        Terms terms = terms_at(job, betas->item[i]);
        const MinimalSum sum = minimal_sum(&terms, job->rule);
        if (!isfinite(sum.sum) || !isfinite(sum.error))
            cli_fail("%s: the sum overflows at beta = %g; check beta", job->series.header.origin,
                     terms.beta);
        if (observable_dimension(&job->series.header) == DIMENSION_PLAQUETTE &&
            (sum.sum < 0 || sum.sum > 1))
            cli_warn(
                TAG("impossible-sum"),
                "beta = %g: the sum is %.3g, and a mean plaquette lies between 0 and 1, so the "
                "series says nothing at this coupling; take a larger beta",
                terms.beta, sum.sum);
        if (!job->weak || sum.reason != END_LAST_ORDER)
            minimal_sum_warn(&terms, &sum);
        terms_free(&terms);
    }
}

static void write_columns(TableWriter *writer, const Resummation *job)
{
    static const char *const rule[RULES] = {"first", "global", "predicted"};
    writer_columns(writer, "beta sum error nbar term ambiguity ambiguity_error falling nbar_share "
                           "nbar_low nbar_high bootstrap bootstrap_error lost rule_shift");
    for (size_t k = 0; k < count_rules(job); k++)
        writer_columns(writer, "nbar_%s sum_%s falling_%s", rule[k], rule[k], rule[k]);
    if (has_prediction(job))
        writer_columns(writer, "tail tail_error");
    if (coefficients_diagnostic(&job->series, "bias"))
        writer_columns(writer, "bias");
    if (coefficients_diagnostic(&job->series, "shift_l"))
        writer_columns(writer, "volume_shift");
    writer_columns(writer, "flags");
}

static void write_row(TableWriter *writer, const Resummation *job, const Terms *terms,
                      const MinimalSum *sums, const SumBootstrap *b)
{
    const MinimalSum *s = &sums[job->rule];
    const double row[] = {
        terms->beta,        s->sum,       s->error,
        (double)s->nbar,    s->term,      s->ambiguity,
        s->ambiguity_error, s->falling,   b->share,
        b->nbar_low,        b->nbar_high, b->mean,
        b->deviation,       s->lost,      rule_shift(sums, count_rules(job), job->rule)};
    writer_reals(writer, row, sizeof row / sizeof *row);
    for (size_t k = 0; k < count_rules(job); k++)
        writer_reals(writer, (double[]){(double)sums[k].nbar, sums[k].sum, sums[k].falling}, 3);
    double tail[2];
    tail[0] = sum_tail(terms, s, &tail[1]);
    if (has_prediction(job))
        writer_reals(writer, tail, 2);
    if (coefficients_diagnostic(&job->series, "bias"))
        writer_real(writer, sum_of_column(terms, s->nbar, "bias"));
    if (coefficients_diagnostic(&job->series, "shift_l"))
        writer_real(writer, volume_shift(terms, s->nbar));
    writer_integer(writer, coefficients_flags(&job->series, 0, s->nbar));
}

void resum_write(const Resummation *job, const RealList *betas, const Destination *to,
                 const Destination *samples_to)
{
    check_sums(job, betas);
    Header header = header_derive("bootstrap", &job->series.header);
    header_set_choice(&header, "rule", RULE_NAMES, (int)job->rule);
    header_set(&header, "samples", "%zu", job->samples);
    header_set(&header, "bootstrap-seed", "%" PRIu64, job->seed);
    TableWriter *samples = samples_to->path ? writer_open(samples_to, &header) : NULL;
    if (samples)
        writer_columns(samples, "beta nbar sum");
    header_set_kind(&header, "sums");
    TableWriter *writer = writer_open(to, &header);
    write_columns(writer, job);
    for (size_t i = 0; i < betas->count; i++) {
        Terms terms = terms_at(job, betas->item[i]);
        MinimalSum sums[RULES] = {0};
        for (Rule k = 0; k < count_rules(job); k++)
            sums[k] = minimal_sum(&terms, k);
        SumBootstrap b =
            sum_bootstrap(&terms, sums[job->rule].nbar, job->rule, job->samples, job->seed);
        write_row(writer, job, &terms, sums, &b);
        for (size_t s = 0; samples && s < b.samples; s++)
            writer_reals(samples, (double[]){terms.beta, b.nbar[s], b.sum[s]}, 3);
        sum_bootstrap_free(&b);
        terms_free(&terms);
    }
    if (samples)
        writer_close(samples);
    writer_close(writer);
    header_free(&header);
}

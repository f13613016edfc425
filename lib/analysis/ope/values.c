#include "ope/values.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "coefficients/coupling.h"
#include "coefficients/covariance.h"
#include "coefficients/expansion.h"
#include "ope/estimate.h"
#include "ope/montecarlo.h"
#include "theory/observable.h"
#include "theory/running.h"

enum { METHOD_SUM, METHOD_PADE, METHOD_BOOSTED, METHODS };

typedef struct {
    Coefficients series, plaquette; /* the latter may have no rows, as may the table */
    Table mc;
} Inputs;

typedef struct {
    double beta, pole, plaquette;
    Estimate by[METHODS], value;
    int method, member;
    unsigned flags;
} Value;

static Coefficients in_beta(Coefficients series)
{
    series_begin_at_zero(&series);
    covariance_check(&series);
    if (observable_coupling(&series.header) == COUPLING_BETA)
        return series;
    const Coefficients converted = series_convert(&series, COUPLING_BETA, 0);
    coefficients_free(&series);
    return converted;
}

/* The masses and the clover terms are not compared: those of the series may be a valence quark's.
 */
static void read_plaquette(Inputs *in, const Evaluation *how)
{
    in->plaquette = in_beta(coefficients_read(how->plaquette));
    const Header *header = &in->plaquette.header;
    if (!is_thin_plaquette(header))
        cli_fail("%s: the boosted coupling needs the series of the plaquette, unsmeared",
                 header->origin);
    observable_require_standard(header);
    coefficients_require_orders(&in->plaquette, 0);
    Theory theory = UNKNOWN_THEORY;
    theory_learn(&theory, &in->series.header);
    theory_learn(&theory, header);
    if (!key_is(&in->series.header, "gauge-action", key_value(header, "gauge-action")))
        cli_fail("%s has another gauge action than the series; give a plaquette of its theory",
                 header->origin);
    if (!how->mc)
        return;
    in->mc = table_read(how->mc, NULL);
    keys_require_same(header, &in->mc.header, KEY_THEORY);
}

/* Among methods that disagree, none is known to be right, so the least error must reach them all.
 */
static int recommend(const Estimate *by, int methods, Estimate *value)
{
    int best = METHOD_SUM;
    for (int m = 1; m < methods; m++)
        best = estimate_error(&by[m]) < estimate_error(&by[best]) ? m : best;
    *value = by[best];
    for (int m = 0; m < methods; m++)
        value->missing =
            fmax(value->missing, fabs(value->value - by[m].value) - estimate_error(&by[m]));
    if (isinf(value->missing))
        value->value = value->noise = NAN;
    return best;
}

static Datum measured_plaquette(const Inputs *in, double beta)
{
    for (size_t row = 0; row < in->mc.rows; row++)
        if (same_beta(table_column(&in->mc, "beta")[row], beta)) {
            mc_require_theory(&in->mc, row, &in->plaquette.header);
            return mc_datum(&in->mc, row, QUANTITY_W11);
        }
    return (Datum){NAN, NAN};
}

static void add_boosted(Value *row, const Inputs *in, const Varied *terms)
{
    const size_t count = in->plaquette.count < MOST_SUMMED ? in->plaquette.count : MOST_SUMMED;
    const Varied loop = varied_terms(&in->plaquette, 0, count, row->beta);
    const Estimates own = estimates_of(&loop);
    Estimate sum;
    recommend((Estimate[]){own.sum, own.pade}, 2, &sum);
    const Datum mc = measured_plaquette(in, row->beta);
    const bool follows = isnan(mc.value);
    if (follows && in->mc.rows > 0 && row->member == 0)
        cli_warn(TAG("unused-option"),
                 "--mc has no plaquette at beta = %g, so its series is summed", row->beta);
    if (fabs(mc.value - sum.value) + estimate_error(&sum) < fabs(1 - mc.value - sum.value) - 0.02)
        cli_warn(TAG("swapped-plaquette"),
                 "beta = %g: w11 is %g, but the series gives %.3g; give <Re Tr U>/Nc", row->beta,
                 mc.value, 1 - sum.value);
    row->plaquette = follows ? 1 - sum.value : mc.value;
    if (row->plaquette > 0) {
        const double error = hypot(sum.missing, fmax(sum.noise - own.sum.noise, 0));
        const Varied boosted =
            follows ? varied_boosted(terms, &loop, row->plaquette, error, (size_t)own.sum.order)
                    : varied_boosted(terms, &loop, mc.value, mc.error, 0);
        row->by[METHOD_BOOSTED] = estimates_of(&boosted).sum;
        free(boosted.term);
    }
    free(loop.term);
}

static Value value_at(const Inputs *in, size_t start, size_t count, double beta)
{
    const Coefficients *series = &in->series;
    const Varied terms = varied_terms(series, start, count, beta);
    const Estimates plain = estimates_of(&terms);
    Value row = {.beta = beta,
                 .pole = plain.reach > 0 ? plain.reach * beta : NAN,
                 .plaquette = NAN,
                 .by = {plain.sum, plain.pade, {.value = NAN, .noise = NAN, .missing = NAN}},
                 .member = series->member ? series->member[start] : 0};
    if (in->plaquette.count > 0)
        add_boosted(&row, in, &terms);
    row.method = recommend(row.by, METHODS, &row.value);
    const size_t last = (size_t)(row.value.order - terms.first);
    row.flags = coefficients_flags(series, start, start + last) |
                (row.method == METHOD_BOOSTED ? coefficients_flags(&in->plaquette, 0, last) : 0);
    char *place = xprintf(series->member ? "beta = %g, member %d" : "beta = %g", beta, row.member);
    if (plain.blocked)
        cli_warn(
            TAG("pade-pole"),
            "%s: the Pade approximants have a pole at beta = %.3g and are left out; the series "
            "diverges here, or nearly so",
            place, row.pole);
    if (isnan(row.value.value))
        cli_warn(TAG("no-value"),
                 "%s: the missing orders have no estimate; that needs three terms that fall",
                 place);
    free(place);
    free(terms.term);
    return row;
}

static void write_row(TableWriter *writer, const Value *row)
{
    const Estimate *value = &row->value, *pade = &row->by[METHOD_PADE];
    writer_reals(writer,
                 (double[]){row->beta, value->value, estimate_error(value), value->noise,
                            value->missing, row->method},
                 6);
    for (const Estimate *e = row->by; e < row->by + METHODS; e++)
        writer_reals(writer,
                     (double[]){e->value, e->noise, e->missing, isnan(e->value) ? NAN : e->order},
                     4);
    writer_reals(writer,
                 (double[]){isnan(pade->value) ? NAN : (double)pade->poles,
                            isnan(pade->value) ? NAN : (double)pade->spurious, row->pole,
                            row->plaquette, row->flags, row->member},
                 6);
}

void values_write(const char *path, const Evaluation *how, const RealList *betas,
                  const Destination *to)
{
    Inputs in = {.series = in_beta(coefficients_read_joint(path))};
    const Coefficients *series = &in.series;
    if (how->plaquette)
        read_plaquette(&in, how);
    const int64_t asked = how->order - observable_first_power(&series->header) + 1;
    if (how->order > 0 && asked < 1)
        cli_fail("%s: the series begins above --order; raise it", series->header.origin);
    const size_t most = how->order > 0 && asked < MOST_SUMMED ? (size_t)asked : MOST_SUMMED;
    Value *row = NULL;
    size_t rows = 0;
    for (size_t start = 0, end = 0; start < series->count; start = end) {
        while (end < series->count &&
               (!series->member || series->member[end] == series->member[start]))
            end++;
        coefficients_require_orders(
            &(Coefficients){.header = series->header, .count = end - start, .n = series->n + start},
            0);
        for (size_t i = 0; i < betas->count; i++) {
            row = xgrow(row, rows, sizeof *row);
            row[rows++] =
                value_at(&in, start, end - start < most ? end - start : most, betas->item[i]);
        }
    }
    Header header = header_derive("values", &series->header);
    TableWriter *writer = writer_open(to, &header);
    writer_columns(writer,
                   "beta value error statistical missing method sum sum_error sum_missing "
                   "sum_order pade pade_error pade_missing pade_order boosted boosted_error "
                   "boosted_missing boosted_order poles spurious pole w11 flags member");
    for (size_t i = 0; i < rows; i++)
        write_row(writer, &row[i]);
    writer_close(writer);
    header_free(&header);
    free(row);
    table_free(&in.mc);
    coefficients_free(&in.plaquette);
    coefficients_free(&in.series);
}

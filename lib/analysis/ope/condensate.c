#include "ope/condensate.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "coefficients/flags.h"
#include "theory/gaugeaction.h"
#include "theory/observable.h"

/* Data from other lattices need only agree in the action. */
static void require_same_action(const Header *sums, const Header *other)
{
    keys_require_same(sums, other, KEY_THEORY | KEY_UNKNOWN);
    keys_warn_of_difference(sums, other, KEY_LONE);
    if (!is_thin_plaquette(other))
        cli_fail(
            "%s: the header has another observable, a flow time or smearing; give the plaquette",
            other->origin);
}

static void check_headers(const Header *sums, const Header *mc)
{
    if (!is_thin_plaquette(sums))
        cli_fail("%s: the header has another observable, a flow time or smearing; give sums of the "
                 "plaquette",
                 sums->origin);
    require_wilson_action(sums, "the Wilson coefficient C_G of the plaquette");
    require_same_action(sums, mc);

    double tau = 0;
    const char *text = header_get(sums, "tau");
    if (text && !parse_real(text, &tau) && tau != 0)
        cli_warn(TAG("finite-tau"),
                 "%s: the series is at tau = %g, and its step-size error passes into the "
                 "condensate; use nspt-tauextrap",
                 sums->origin, tau);
    text = header_get(sums, "mass");
    if (text && !header_get(mc, "mass") && strtod(text, NULL) != 0)
        cli_warn(
            TAG("finite-mass"),
            "%s: the series has massive fermions, but the subtraction holds in the chiral limit",
            sums->origin);
}

/* The one row of a table that has this beta, or -1. */
static ptrdiff_t row_at_beta(const Table *table, double wanted, const char *remedy)
{
    const double *beta = table_column(table, "beta");
    ptrdiff_t found = -1;
    for (size_t i = 0; i < table->rows; i++) {
        if (!same_beta(beta[i], wanted))
            continue;
        if (found >= 0)
            table_fail(table, i, "beta = %g is also on line %" PRId64 "; %s", wanted,
                       table_line(table, (size_t)found), remedy);
        found = (ptrdiff_t)i;
    }
    return found;
}

static double optional_cell(const Table *table, const char *name, size_t row)
{
    const double *column = table_optional(table, name);
    return column ? column[row] : 0;
}

/* NaN for a column that is absent, and for a cell that is no number. */
static double known_cell(const Table *table, const char *name, size_t row)
{
    const ptrdiff_t column = table_find(table, name);
    return column < 0 ? NAN : table->column[column].values[row];
}

static double sum_ambiguity(const Table *sums, size_t row)
{
    if (table_find(sums, "ambiguity") >= 0 || table_find(sums, "term") < 0)
        return table_column(sums, "ambiguity")[row];
    return sqrt(M_PI * table_column(sums, "nbar")[row] / 2) * fabs(table_column(sums, "term")[row]);
}

/* P and w11 = 1 - P are both near one half, so only the size of the subtraction tells them apart.
 */
static void warn_if_swapped(const Table *mc, size_t row, double beta, double w11, double sum)
{
    double subtraction = 1 - w11 - sum;
    if (fabs(subtraction) > 0.05 * fabs(sum) && fabs(w11 - sum) < 0.5 * fabs(subtraction))
        cli_warn(TAG("swapped-plaquette"),
                 "%s:%" PRId64 ": at beta = %g the subtraction is %.2g, which is too large; P was "
                 "probably given for w11, which must be 1 - P",
                 mc->file, table_line(mc, row), beta, subtraction);
}

static CondensatePoint subtract(const Table *sums, size_t row, const Table *mc, Theory theory,
                                Truncation cg)
{
    double beta = table_column(sums, "beta")[row];
    double sum = table_column(sums, "sum")[row];
    double sum_error = table_column(sums, "error")[row];
    if (beta <= 0 || sum_error < 0)
        table_fail(sums, row, "beta must be positive and the error not negative");
    row_at_beta(sums, beta, "give the sums of one series, each once");
    ptrdiff_t found = row_at_beta(mc, beta, "for several masses, use nspt-chiral first");
    if (found < 0)
        table_fail(sums, row,
                   "beta = %.10g has no Monte Carlo row in %s; add one, or leave this "
                   "beta out",
                   beta, mc->file);
    mc_require_theory(mc, (size_t)found, &sums->header);
    Datum w11 = mc_datum(mc, (size_t)found, QUANTITY_W11);
    Datum r0 = mc_datum(mc, (size_t)found, QUANTITY_R0);
    if (isnan(w11.value) || isnan(r0.value))
        table_fail(mc, (size_t)found, "beta = %g needs both w11 and r0; fill them in", beta);
    warn_if_swapped(mc, (size_t)found, beta, w11.value, sum);

    double inverse_cg = 0, last = 0;
    for (int k = 0; k < cg.terms; k++)
        inverse_cg += last = cg_term(theory, k) / pow(beta, k);
    const double cg_error = isnan(cg.error) ? fabs(last / inverse_cg) : cg.error;
    CondensatePoint point = {
        .beta = beta,
        .w11 = w11,
        .r0 = r0,
        .sum = sum,
        .tail = {optional_cell(sums, "tail", row), optional_cell(sums, "tail_error", row)},
        .shift = {[SHIFT_STATISTICS] = sum_error,
                  [SHIFT_TAU] = known_cell(sums, "bias", row),
                  [SHIFT_VOLUME] = known_cell(sums, "volume_shift", row),
                  [SHIFT_RULE] = known_cell(sums, "rule_shift", row),
                  [SHIFT_AMBIGUITY] = sum_ambiguity(sums, row)},
        .factor = 12 * (double)theory.nc / (M_PI * M_PI) * inverse_cg,
        .cg_error = cg_error,
        .a4 = pow(r0.value, -4),
        .falling = optional_cell(sums, "falling", row) != 0,
        .flags = flags_of_cell(known_cell(sums, "flags", row)),
    };
    const double factor = point.factor / point.a4, scale_error = 4 * r0.error / r0.value;
    point.value = factor * (1 - w11.value - sum);
    point.error =
        hypot(factor * hypot(w11.error, sum_error), hypot(scale_error, cg_error) * point.value);
    point.ambiguity = factor * point.shift[SHIFT_AMBIGUITY];
    point.ambiguity_error = hypot(factor * optional_cell(sums, "ambiguity_error", row),
                                  hypot(scale_error, cg_error) * point.ambiguity);
    if (!isfinite(point.error + point.ambiguity_error))
        table_fail(sums, row, "the condensate is not finite; check this row and r0");
    return point;
}

static int by_beta(const void *a, const void *b)
{
    double difference = ((const CondensatePoint *)a)->beta - ((const CondensatePoint *)b)->beta;
    return (difference > 0) - (difference < 0);
}

/* The ambiguity could turn the sign of a small condensate, but no further. */
static void warn_if_negative(const Condensate *condensate, const Table *mc)
{
    for (const CondensatePoint *p = condensate->point; p < condensate->point + condensate->count;
         p++)
        if (p->value < -3 * p->error - 2 * p->ambiguity) {
            cli_warn(
                TAG("negative-condensate"),
                "%s: at beta = %g the condensate is %.3g, and so has the wrong sign; check that "
                "the data have the action, the flavours and the beta of the series",
                mc->file, p->beta, p->value);
            return;
        }
}

Condensate condensate_subtract(const Table *sums, const Table *mc, Theory theory, Truncation cg)
{
    check_headers(&sums->header, &mc->header);
    Condensate condensate = {sums->rows, xcalloc(sums->rows, sizeof(CondensatePoint))};
    for (size_t i = 0; i < sums->rows; i++)
        condensate.point[i] = subtract(sums, i, mc, theory, cg);
    flags_warn(sums, "beta", 0);
    qsort(condensate.point, condensate.count, sizeof *condensate.point, by_beta);
    warn_if_negative(&condensate, mc);
    return condensate;
}

void condensate_warn_of_falling(const Condensate *condensate, bool with_tails)
{
    size_t falling = 0;
    for (const CondensatePoint *p = condensate->point; p < condensate->point + condensate->count;
         p++)
        falling += p->falling && !(with_tails && p->tail.error > 0);
    if (falling > 0)
        cli_warn(
            TAG("still-falling"),
            "at %zu of %zu values of beta the terms were still falling, or noise, where the sum "
            "ends; "
            "rows with falling = 1 hold the rest of the series and are not a physical condensate",
            falling, condensate->count);
}

void condensate_beside(Condensate *condensate, const Table *sums, const Table *other)
{
    const char *ours = header_get(&sums->header, "lattice");
    const char *theirs = header_get(&other->header, "lattice");
    if (ours && theirs && header_values_agree("lattice", ours, theirs))
        cli_fail("%s and %s have the same lattice, so they do not show the volume",
                 sums->header.origin, other->header.origin);
    require_same_action(&sums->header, &other->header);
    flags_warn(other, "beta", 0);
    for (CondensatePoint *p = condensate->point; p < condensate->point + condensate->count; p++) {
        const ptrdiff_t row = row_at_beta(other, p->beta, "give the sums of one series, each once");
        if (row < 0)
            cli_fail("%s has no sum at beta = %g; sum both lattices at the same couplings",
                     other->file, p->beta);
        const bool falling = optional_cell(other, "falling", (size_t)row) != 0;
        p->shift[SHIFT_VOLUME] =
            falling == p->falling ? table_column(other, "sum")[row] - p->sum : NAN;
    }
}

bool condensate_select(Condensate *condensate, double beta_min, double beta_max)
{
    size_t used = 0;
    for (size_t i = condensate->count; i-- > 0;) {
        CondensatePoint *point = &condensate->point[i];
        point->used_a6 = point->beta <= beta_max;
        point->used = point->used_a6 && (beta_min > 0 ? point->beta >= beta_min : used < 3);
        used += point->used;
    }
    return used > 0;
}

Datum expected_sum(const CondensatePoint *point, Datum known, double *part)
{
    const double unit = point->a4 / point->factor;
    const double relative = hypot(4 * point->r0.error / point->r0.value, point->cg_error);
    *part = known.value * unit;
    return (Datum){1 - point->w11.value - *part,
                   hypot(point->w11.error, hypot(known.error * unit, relative * *part))};
}

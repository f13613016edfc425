#include "report/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "coefficients/flags.h"
#include "table/number.h"
#include "theory/keys.h"

/* A series, and the tables that followed it. */
typedef struct {
    const Table *series, *sums;
    size_t rows;         /* of the series, or of its first member */
    Row budget;          /* of the average, if its sums reach their minimal terms */
    const char *lattice; /* NULL at infinite volume */
} Place;

static size_t rows_with(const Table *table, const char *name, double value)
{
    size_t count = 0;
    for (size_t i = 0; i < table->rows; i++)
        count += row_number((Row){table, i}, name) == value;
    return count;
}

/* A table from elsewhere names no kind, and is known by a column. */
static bool is_kind(const Table *table, const char *kind, const char *column)
{
    return *table->header.kind ? strcmp(table->header.kind, kind) == 0
                               : table_find(table, column) >= 0;
}

/* The finite series are those of the last lattices. Returns how many places there are. */
static size_t find_places(const Tabulated *in, Place *place)
{
    size_t count = 0, finite = 0;
    for (const Table *table = in->table; table < in->table + in->count; table++) {
        const bool sums = is_kind(table, "sums", "nbar");
        if (table->rows == 0 || is_kind(table, "comparison", "passed"))
            continue;
        if (!sums && !is_kind(table, "condensate", "estimator")) {
            const double member = row_number((Row){table, 0}, "member");
            place[count++] = (Place){
                table, .rows = isnan(member) ? table->rows : rows_with(table, "member", member)};
            finite += !key_is(&table->header, "lattice", "infinite");
            keys_require_same(&place->series->header, &table->header, KEY_THEORY);
            continue;
        }
        if (count == 0)
            cli_fail("%s follows no series; give each series before its sums", table->file);
        keys_require_same(&place[count - 1].series->header, &table->header, KEY_THEORY | KEY_BOX);
        const Row average = row_with_word(table, "estimator", "average");
        if (sums)
            place[count - 1].sums = table;
        else if (row_number(average, "falling") == 0)
            place[count - 1].budget = average;
    }
    if (count == 0 || finite > in->lattices.count)
        cli_fail("there are %zu series on %zu lattices; give one for each, or for the last", finite,
                 in->lattices.count);
    for (Place *at = place; at < place + count; at++)
        if (!key_is(&at->series->header, "lattice", "infinite"))
            require_lattice(at->series,
                            at->lattice = in->lattices.item[in->lattices.count - finite--]);
    return count;
}

static void print_place(const Place *place, FILE *stream)
{
    fprintf(stream, place->lattice ? "at L = %s" : "at infinite volume", place->lattice);
}

static double cell(const Place *place, size_t i, const char *name)
{
    return i < place->rows ? table_column(place->series, name)[i] : 0;
}

/* How many orders from the lowest have at most this relative error. One that is near zero is
 * measured against its two neighbours. */
static size_t known_to(const Place *place, double share)
{
    size_t known = 0;
    for (size_t i = 0; i < place->rows; i++) {
        const double error = cell(place, i, "error") / share;
        if (error <= fabs(cell(place, i, "value")))
            known = i + 1;
        else if (known < i ||
                 error > sqrt(fabs(cell(place, i - 1, "value") * cell(place, i + 1, "value"))))
            break;
    }
    return known;
}

/* The first three orders with an error, and the last one that is known to 10 %. */
static void print_coefficients(const Place *place, const char *symbol, FILE *stream)
{
    const char *members = header_get(&place->series->header, "members");
    const bool mass = key_is(&place->series->header, "observable", "critical-mass");
    size_t measured = 0;
    for (size_t i = 0; i < place->rows; i++) {
        char text[NUMBER_SIZE];
        const double error = cell(place, i, "error");
        measured += error > 0;
        if (measured > 3 ? i + 1 == known_to(place, 0.1)
                         : error > 0 || (measured == 0 && i + 1 == place->rows))
            fprintf(stream, mass ? "%s_c^(%.0f) = %s, " : "%s_%.0f = %s, ", symbol,
                    cell(place, i, "n"), format_with_error(text, cell(place, i, "value"), error));
    }
    if (members && place->rows < place->series->rows)
        fprintf(stream, "for the member %.*s, ", (int)strcspn(members, ","), members);
    print_place(place, stream);
    fputs(".\n", stream);
}

/* At infinite volume, or else on the last lattice that has one. Returns that place, or NULL. */
static const Place *print_condensate(const Place *place, size_t count, FILE *stream)
{
    for (const Place *at = place + count; at-- > place;) {
        char text[NUMBER_SIZE];
        if (!at->budget.table)
            continue;
        fprintf(stream, "<O_G> r_0^4 = %s ",
                format_with_error(text, row_number(at->budget, "value"),
                                  row_number(at->budget, "total")));
        print_place(at, stream);
        fprintf(stream, ", with an ambiguity of %#.2g.\n", row_number(at->budget, "ambiguity"));
        return at;
    }
    return NULL;
}

static void print_precision(const Place *place, FILE *stream)
{
    fputs("Precision: ", stream);
    print_place(place, stream);
    fprintf(stream, " the series runs to n = %.0f. Errors are within ",
            cell(place, place->rows - 1, "n"));
    for (int percent = 1; percent <= 10; percent += 9) {
        const size_t known = known_to(place, percent / 100.0);
        fprintf(stream, known > 0 ? "%d %% up to n = %.0f" : "%d %% at no order", percent,
                cell(place, known - 1, "n"));
        fputs(percent == 1 ? ", and " : ".\n", stream);
    }
}

static void print_endings(const Table *sums, FILE *stream)
{
    double low = INFINITY, high = 0;
    for (Row row = {sums, 0}; row.index < sums->rows; row.index++) {
        low = fmin(low, row_number(row, "nbar"));
        high = fmax(high, row_number(row, "nbar"));
    }
    fprintf(stream, low < high ? " The sums end at n = %.0f to %.0f" : " The sums end at n = %.0f",
            low, high);
    const size_t short_of = rows_with(sums, "falling", 1),
                 unseen = rows_with(sums, "falling_first", 1);
    if (short_of > 0)
        fprintf(stream, ", which at %zu of %zu betas is no minimal term.", short_of, sums->rows);
    else if (!key_is(&sums->header, "rule", "predicted"))
        fputs(", at their minimal terms.", stream);
    else
        fprintf(stream,
                ", where the renormalon predicts the minimal term; the terms themselves show a "
                "minimum at %zu of %zu betas.",
                sums->rows - unseen, sums->rows);
    if (rows_with(sums, "lost", 1) > 0)
        fprintf(stream, " At %zu the last term is mostly noise.", rows_with(sums, "lost", 1));
}

static void print_limits(const Place *place, size_t lattices, bool fit_failed, FILE *stream)
{
    fprintf(stream,
            !place->lattice ? "Limits: the infinite volume is a fit to %zu lattices"
            : fit_failed    ? "Limits: the %zu lattices cannot fix the infinite volume"
                            : "Limits: the volume is finite",
            lattices);
    fputs(key_is(&place->series->header, "model", "included")
              ? ", and the errors include its model."
          : isnan(row_number(place->budget, "volume"))
              ? ", and no error allows for that."
              : ", and only the error of the condensate allows for that.",
          stream);
    if (place->sums)
        print_endings(place->sums, stream);
    if (place->budget.table ? isnan(row_number(place->budget, "tau_bias"))
                            : table_find(place->series, "bias") >= 0 &&
                                  isnan(row_number((Row){place->series, place->rows - 1}, "bias")))
        fputs(" The bias in tau is not known.", stream);
    fputc('\n', stream);
}

/* The number of rows if none has it. */
static size_t first_with(const Place *place, unsigned flag)
{
    size_t i = 0;
    while (i < place->rows && !(flags_of_cell(row_number((Row){place->series, i}, "flags")) & flag))
        i++;
    return i;
}

/* Returns whether there were any. */
static bool print_flags(const Place *place, FILE *stream)
{
    bool any = false;
    for (unsigned flag = 1; flag < 1U << MOST_FLAGS; flag *= 2) {
        const size_t i = first_with(place, flag);
        if (i < place->rows)
            fprintf(stream, "%s%s (first at n = %.0f)", any ? ", and " : "the series comes from ",
                    doubt_cause(flag), cell(place, i, "n"));
        any |= i < place->rows;
    }
    return any;
}

static void print_trust(const Tabulated *in, const Place *place, FILE *stream)
{
    size_t passed = 0, failed = 0, warnings = 0;
    for (size_t t = 0; t < in->count; t++) {
        passed += rows_with(&in->table[t], "passed", 1);
        failed += rows_with(&in->table[t], "passed", 0);
    }
    fputs("Trust: ", stream);
    if (passed + failed > 0)
        fprintf(stream, "%zu of %zu check%s %s; ", failed ? failed : passed, passed + failed,
                passed + failed == 1 ? "" : "s", failed ? "FAILED" : "passed");
    const bool flagged = print_flags(place, stream);
    const Cause *commonest = in->causes.item;
    for (size_t c = 0; c < in->causes.count; c++) {
        warnings += in->causes.item[c].lines.count;
        if (in->causes.item[c].lines.count > commonest->lines.count)
            commonest = &in->causes.item[c];
    }
    if (commonest)
        fprintf(stream, "%s%zu warning%s from %zu cause%s, above all [%s]", flagged ? "; " : "",
                warnings, warnings == 1 ? "" : "s", in->causes.count,
                in->causes.count == 1 ? "" : "s", commonest->tag);
    fputs(flagged || commonest ? ".\n" : "the series has no flags.\n", stream);
}

void verdict_print(const Tabulated *in, FILE *stream)
{
    Place *place = xcalloc(in->count, sizeof *place);
    const size_t count = find_places(in, place);
    bool leaps = false;
    for (const Place *at = place; at < place + count; at++)
        leaps |= first_with(at, FLAG_LEAP) < at->rows;
    if (leaps)
        fputs("Not safe, since the time steps may be far too long: ", stream);
    const Place *last = &place[count - 1], *chosen = print_condensate(place, count, stream);
    if (!chosen)
        print_coefficients(chosen = last, in->symbol, stream);
    bool fit_failed = false;
    for (size_t t = 0; t < in->count; t++)
        fit_failed |= in->table[t].rows == 0 && last->lattice;
    print_precision(chosen, stream);
    print_limits(chosen, in->lattices.count, fit_failed, stream);
    print_trust(in, chosen, stream);
    free(place);
}

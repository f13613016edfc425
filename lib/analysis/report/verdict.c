#include "report/verdict.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "report/cells.h"
#include "table/number.h"
#include "theory/keys.h"

/* A series, and the tables that followed it. */
typedef struct {
    const Table *series, *sums;
    Row budget; /* of the average, if its sums reach their minimal terms */
    bool infinite;
    const char *lattice;
} Place;

static size_t rows_with(const Table *table, const char *name, double value)
{
    size_t count = 0;
    for (size_t i = 0; i < table->rows; i++)
        count += row_number((Row){table, i}, name) == value;
    return count;
}

/* A place is one theory in one box, and all places have the theory of the first. */
static void check_place(const Place *place, const Place *first)
{
    const Header *header = &place->series->header;
    keys_require_same(&first->series->header, header, KEY_THEORY);
    if (place->sums)
        keys_require_same(header, &place->sums->header, KEY_THEORY | KEY_BOX);
    if (place->budget.table)
        keys_require_same(header, &place->budget.table->header, KEY_THEORY | KEY_BOX);
    if (place->infinite)
        return;
    char *label = xprintf("lattice=%s", place->lattice);
    keys_expect(header, label);
    free(label);
}

/* The finite series are those of the last lattices. Returns how many places there are. */
static size_t find_places(const Findings *findings, Place *place)
{
    size_t count = 0, finite = 0;
    for (size_t t = 0; t < findings->tables->count; t++) {
        const Table *table = &findings->tables->table[t];
        const bool sums = table_find(table, "nbar") >= 0;
        if (table_find(table, "passed") >= 0)
            continue;
        if (!sums && table_find(table, "estimator") < 0) {
            place[count] =
                (Place){table, .infinite = key_is(&table->header, "lattice", "infinite")};
            finite += !place[count++].infinite;
        } else if (count == 0) {
            cli_fail("%s follows no series; give each series before its sums", table->file);
        } else if (sums) {
            place[count - 1].sums = table;
        } else {
            const Row average = row_with_word(table, "estimator", "average");
            if (row_number(average, "falling") == 0)
                place[count - 1].budget = average;
        }
    }
    if (count == 0 || finite > findings->lattices.count)
        cli_fail("there are %zu series on %zu lattices; give one for each, or for the last", finite,
                 findings->lattices.count);
    for (size_t k = 0; k < count; k++) {
        if (!place[k].infinite)
            place[k].lattice = findings->lattices.item[findings->lattices.count - finite--];
        check_place(&place[k], place);
    }
    return count;
}

static void print_place(const Place *place, FILE *stream)
{
    fprintf(stream, place->infinite ? "at infinite volume" : "at L = %s", place->lattice);
}

/* How many orders from the lowest have at most this relative error. */
static size_t known_to(const Table *series, double share)
{
    const double *value = table_column(series, "value"), *error = table_column(series, "error");
    size_t i = 0;
    while (i < series->rows && error[i] <= share * fabs(value[i]))
        i++;
    return i;
}

/* The first three orders with an error, and the last one that is known to 10 %. */
static void print_coefficients(const Place *place, const char *symbol, FILE *stream)
{
    const Table *series = place->series;
    const double *n = table_column(series, "n"), *value = table_column(series, "value"),
                 *error = table_column(series, "error");
    const bool mass = key_is(&series->header, "observable", "critical-mass");
    size_t measured = 0;
    for (size_t i = 0; i < series->rows; i++) {
        char text[NUMBER_SIZE];
        measured += error[i] > 0;
        if (measured > 3 ? i + 1 == known_to(series, 0.1)
                         : error[i] > 0 || (measured == 0 && i + 1 == series->rows))
            fprintf(stream, mass ? "%s_c^(%.0f) = %s, " : "%s_%.0f = %s, ", symbol, n[i],
                    format_with_error(text, value[i], error[i]));
    }
    print_place(place, stream);
    fputs(".\n", stream);
}

/* At infinite volume and on the last lattice that has one. Returns the first of those, or NULL. */
static const Place *print_condensate(const Place *place, size_t count, FILE *stream)
{
    const Place *first = NULL;
    for (size_t k = count; k-- > 0;) {
        const Place *at = &place[k];
        char text[NUMBER_SIZE];
        if (!at->budget.table)
            continue;
        fprintf(stream, "%s%s ", first ? ", and " : "<O_G> r_0^4 = ",
                format_with_error(text, row_number(at->budget, "value"),
                                  row_number(at->budget, "total")));
        print_place(at, stream);
        first = first ? first : at;
        if (!at->infinite)
            break;
    }
    if (first)
        fprintf(stream, ", with an ambiguity of %.2g.\n", row_number(first->budget, "ambiguity"));
    return first;
}

static void print_precision(const Place *place, FILE *stream)
{
    const double *n = table_column(place->series, "n");
    fputs("Precision: ", stream);
    print_place(place, stream);
    fprintf(stream, " the series runs to n = %.0f. Errors are within ", n[place->series->rows - 1]);
    for (int percent = 1; percent <= 10; percent += 9) {
        const size_t known = known_to(place->series, percent / 100.0);
        if (known > 0)
            fprintf(stream, "%d %% up to n = %.0f", percent, n[known - 1]);
        else
            fprintf(stream, "%d %% at no order", percent);
        fputs(percent == 1 ? ", and " : ".\n", stream);
    }
}

static void print_limits(const Place *place, size_t lattices, bool fit_failed, FILE *stream)
{
    fputs("Limits: ", stream);
    if (place->infinite)
        fprintf(stream, "the infinite volume is a fit to %zu lattices", lattices);
    else if (fit_failed)
        fprintf(stream, "the %zu lattices cannot fix the infinite volume", lattices);
    else
        fputs("the volume is finite", stream);
    fputs(isnan(row_number(place->budget, "volume"))
              ? ", and no error allows for that."
              : ", and only the error of the condensate allows for that.",
          stream);
    const Table *sums = place->sums;
    if (sums && rows_with(sums, "falling", 1) > 0)
        fprintf(stream, " At %zu of %zu betas the sum ends at no minimal term.",
                rows_with(sums, "falling", 1), sums->rows);
    else if (sums)
        fputs(" Every sum reaches its minimal term.", stream);
    if (sums && rows_with(sums, "lost", 1) > 0)
        fprintf(stream, " At %zu the last term is mostly noise.", rows_with(sums, "lost", 1));
    if (place->budget.table && isnan(row_number(place->budget, "tau_bias")))
        fputs(" The bias in tau is not known.", stream);
    fputc('\n', stream);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void print_trust(const Findings *findings, FILE *stream)
{
    size_t passed = 0, failed = 0, warnings = 0;
    for (size_t t = 0; t < findings->tables->count; t++) {
        passed += rows_with(&findings->tables->table[t], "passed", 1);
        failed += rows_with(&findings->tables->table[t], "passed", 0);
    }
    fputs("Trust: ", stream);
    if (passed + failed > 0)
        fprintf(stream, "%zu of %zu check%s %s; ", failed ? failed : passed, passed + failed,
                plural(passed + failed), failed ? "FAILED" : "passed");
    const Causes *causes = &findings->causes;
    const Cause *commonest = causes->item;
    for (size_t c = 0; c < causes->count; c++) {
        warnings += causes->item[c].lines.count;
        if (causes->item[c].lines.count > commonest->lines.count)
            commonest = &causes->item[c];
    }
    if (commonest)
        fprintf(stream, "%zu warning%s from %zu cause%s, above all [%s].\n", warnings,
                plural(warnings), causes->count, plural(causes->count), commonest->tag);
    else
        fputs("no warnings.\n", stream);
}

void verdict_print(const Findings *findings, FILE *stream)
{
    Place *place = xcalloc(findings->tables->count, sizeof *place);
    const size_t count = find_places(findings, place);
    const Place *last = &place[count - 1], *chosen = print_condensate(place, count, stream);
    if (!chosen)
        print_coefficients(chosen = last, findings->symbol, stream);
    print_precision(chosen, stream);
    print_limits(chosen, findings->lattices.count, findings->wants_infinite && !last->infinite,
                 stream);
    print_trust(findings, stream);
    free(place);
}

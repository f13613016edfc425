#include "report/tabulate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "report/sidebyside.h"
#include "theory/keys.h"

/* Loops over the rows of table k. */
#define EACH_ROW(row, in, k) \
    for (Row row = {&(in)->table[k], 0}; (row).index < (row).table->rows; (row).index++)

static bool any_known(const Table *table, const char *name)
{
    for (Row row = {table, 0}; row.index < table->rows; row.index++)
        if (!isnan(row_number(row, name)))
            return true;
    return false;
}

static double if_set(Row row, const char *name)
{
    return row_is_set(row, name) ? row_number(row, name) : NAN;
}

static void put_star(FILE *out, Row row, const char *name)
{
    fputs(row_is_set(row, name) ? "*" : "", out);
}

static void put_or_unknown(FILE *out, const char *format, double value)
{
    put_number(out, format, value);
    fputs(isnan(value) ? "not known" : "", out);
}

/* A column for each lattice that has rows. */
static void put_lattices(FILE *out, const Tabulated *in)
{
    for (size_t k = 0; k < in->count; k++)
        if (in->table[k].rows > 0)
            fprintf(out, "\tL = %s", in->lattices.item[k]);
}

/* The reference's first row for lattice k, and for this beta unless that is NaN. */
static Row published_row(const Tabulated *in, size_t k, double beta)
{
    double size = NAN;
    parse_real(in->lattices.item[k], &size);
    Row row = row_with((Row){in->reference, 0}, "l", size);
    while (row.table && !isnan(beta) && row_number(row, "beta") != beta)
        row = row_with((Row){row.table, row.index + 1}, "l", size);
    return row;
}

static void put_check(FILE *out, Row row)
{
    if (isnan(row_number(row, "passed")))
        return;
    fprintf(out, "\t%s (%g sigma", row_is_set(row, "passed") ? "ok" : "FAIL",
            row_number(row, "check_sigmas"));
    if (row_is_set(row, "check_percent"))
        fprintf(out, " + %g %%", row_number(row, "check_percent"));
    fputc(')', out);
}

static void coefficients(const Tabulated *in, FILE *out)
{
    const Table *series = &in->table[in->count - 1];
    const bool compared = any_known(in->table, "reference"), fitted = any_known(series, "chi2dof");
    const char *source = in->reference ? header_get(&in->reference->header, "lattice") : NULL;
    fprintf(out, "Plaquette coefficients, L = %s%s%s\nn\tp_n%s%s%s\n", in->lattices.item[0],
            source ? ", beside the reference on " : "", source ? source : "",
            compared ? "\treference\tdifference\tsigmas" : "",
            fitted ? "\tchi2/dof\tof this order alone" : "",
            any_known(in->table, "passed") ? "\tcheck" : "");
    EACH_ROW (row, in, 0) {
        const Row fit = row_with((Row){series, 0}, "n", row_number(row, "n"));
        fprintf(out, "%g", row_number(row, "n"));
        put_column(out, row, "value");
        fputs(fitted && row_number(fit, "error") == 0 ? " (fixed)" : "", out);
        if (compared) {
            put_column(out, row, "reference");
            put_number(out, "%+.2f %%", row_number(row, "percent"));
            put_number(out, "%+.1f", row_is_set(row, "error") ? row_number(row, "pull") : NAN);
        }
        if (fitted) {
            put_number(out, "%.2f", if_set(fit, "chi2dof"));
            put_number(out, "%.2f", if_set(fit, "separate_chi2dof"));
        }
        put_check(out, row);
        fputc('\n', out);
    }
}

/* A column for each of the reference's, which are those of -m_c unless it is a series. A NaN for n
 * gives their headings. */
static void end_mass(const Tabulated *in, double n, FILE *out)
{
    const Table *reference = in->reference;
    const Row row = row_with((Row){reference, 0}, "n", n);
    const bool series = reference && table_find(reference, "value") >= 0;
    if (series && isnan(n))
        fputs("\treference", out);
    else if (series && row.table)
        put_estimate(out, -row_number(row, "value"), row_number(row, "error"));
    for (size_t j = 0; reference && !series && j < reference->columns; j++) {
        const char *name = reference->column[j].name;
        if (strcmp(name, "n") == 0 || strstr(name, "error"))
            continue;
        if (isnan(n))
            fprintf(out, "\treference %s", name);
        else if (row.table)
            put_column(out, row, name);
    }
    fputc('\n', out);
}

/* Each coefficient comes from the runs in which it was no input. */
static void critical_mass(const Tabulated *in, FILE *out)
{
    fprintf(out,
            "The critical mass, L = %s (the error has the three parts that follow it)\n"
            "n\t-m_c\tstatistics\tsubsets\tresidues",
            in->lattices.item[0]);
    end_mass(in, NAN, out);
    fprintf(out, "1\t%.6g\tanalytic\t\t",
            -row_number(row_with((Row){in->table, 0}, "n", 1), "input"));
    end_mass(in, 1, out);
    for (size_t k = 0; k < in->count; k++)
        EACH_ROW (row, in, k) {
            if (row_is_set(row, "input"))
                continue;
            fprintf(out, "%g", row_number(row, "n"));
            put_estimate(out, -row_number(row, "value"), row_number(row, "error"));
            put_number(out, "%.2g", row_number(row, "largest"));
            put_number(out, "%.2g", row_number(row, "spread"));
            put_number(out, "%.2g", row_number(row, "residue"));
            end_mass(in, row_number(row, "n"), out);
        }
}

static void masses(const Tabulated *in, FILE *out)
{
    if (in->table->rows == 0)
        return;
    fprintf(out, "The critical mass, L = %s\nn\t-m_c\terror\tratio to the last\t%s",
            in->lattices.item[0],
            table_find(in->table, "shift") >= 0 ? "shift of the fit" : "correction for the sea");
    end_mass(in, NAN, out);
    double last = NAN;
    EACH_ROW (row, in, 0) {
        const double value = row_number(row, "value"), error = row_number(row, "error");
        fprintf(out, "%g", row_number(row, "n"));
        put_estimate(out, -value, error);
        put_number(out, "%.2f %%", 100 * fabs(error / value));
        put_number(out, "%.2f", value / last);
        put_number(out, "%.2g",
                   row_is_set(row, "sea") ? -row_number(row, "sea") : if_set(row, "shift"));
        end_mass(in, row_number(row, "n"), out);
        last = value;
    }
}

static void put_sum(FILE *out, Row row)
{
    put_column(out, row, "sum");
    put_number(out, "%g", row_number(row, "nbar"));
    put_star(out, row, "falling");
    put_number(out, "%.2e", row_number(row, "term"));
}

static void sums(const Tabulated *in, FILE *out)
{
    fprintf(out,
            "The sums up to the order nbar (* no minimal term: the series ends too early, or in "
            "noise)\n"
            "L\tbeta\tsum\tnbar\tterm%s\n",
            in->reference ? "\tpaper's sum\tnbar\tterm" : "");
    for (size_t k = 0; k < in->count; k++)
        EACH_ROW (row, in, k) {
            const Row published = published_row(in, k, row_number(row, "beta"));
            fprintf(out, "%s\t%.15g", in->lattices.item[k], row_number(row, "beta"));
            put_sum(out, row);
            if (published.table)
                put_sum(out, published);
            fputc('\n', out);
        }
}

static void rules(const Tabulated *in, FILE *out)
{
    static const char *const column[][3] = {
        {"nbar_first", "falling_first", "sum_first"},
        {"nbar_global", "falling_global", "sum_global"},
        {"nbar_predicted", "falling_predicted", "sum_predicted"}};
    fputs("The last order under each rule, and the move of the sum (* no minimal term)\n"
          "L\tbeta\tfirst\tmove\tglobal\tmove\tpredicted\tmove\terror from the rule\n",
          out);
    for (size_t k = 0; k < in->count; k++)
        EACH_ROW (row, in, k) {
            fprintf(out, "%s\t%.15g", in->lattices.item[k], row_number(row, "beta"));
            for (size_t r = 0; r < sizeof column / sizeof *column; r++) {
                put_number(out, "%g", row_number(row, column[r][0]));
                put_star(out, row, column[r][1]);
                put_number(out, "%+.1e", row_number(row, column[r][2]) - row_number(row, "sum"));
            }
            put_number(out, "%.1e", row_number(row, "rule_shift"));
            fputc('\n', out);
        }
}

static void condensate(const Tabulated *in, FILE *out)
{
    fprintf(out,
            "The condensate <O_G> r0^4 and its ambiguity (* the sum has no minimal term)\n"
            "L\tbeta\tcondensate\tambiguity\tin the average%s\n",
            in->reference ? "\tpaper's ambiguity" : "");
    for (size_t k = 0; k < in->count; k++)
        EACH_ROW (row, in, k) {
            char *name = xprintf("ambiguity(%.15g)", row_number(row, "beta"));
            fprintf(out, "%s\t%.15g", in->lattices.item[k], row_number(row, "beta"));
            put_column(out, row, "value");
            put_star(out, row, "falling");
            put_column(out, row, "ambiguity");
            fputs(row_number(row, "used") == 0 ? "\tleft out" : "\tyes", out);
            if (in->reference)
                put_column(out, published_row(in, k, NAN), name);
            fputc('\n', out);
            free(name);
        }
}

/* Where a sum has no minimal term, the estimate is the rest of the series and no condensate. */
static void estimates(const Tabulated *in, FILE *out)
{
    fprintf(
        out,
        "Estimates of <O_G> r0^4, with their whole errors\nL\testimator\tcondensate\tchi2/dof%s\n",
        in->reference ? "\twith independent betas, as in the paper\tpaper" : "");
    for (size_t k = 0; k < in->count; k++)
        EACH_ROW (row, in, k) {
            fprintf(out, "%s\t%s", in->lattices.item[k], row_word(row, "estimator"));
            if (row_is_set(row, "falling")) {
                fputs("\tnone: a sum has no minimal term\n", out);
                continue;
            }
            put_estimate(out, row_number(row, "value"),
                         row_number(row, isnan(row_number(row, "total")) ? "error" : "total"));
            put_number(out, "%.2f", row_is_set(row, "dof") ? row_number(row, "chi2dof") : NAN);
            if (in->reference) {
                put_column(out, row, "value");
                put_column(out, published_row(in, k, NAN), row_word(row, "estimator"));
            }
            fputc('\n', out);
        }
}

static void budget(const Tabulated *in, FILE *out)
{
    static const char *const part[][2] = {
        {"value", "condensate"},
        {"statistics", "statistics"},
        {"monte_carlo", "Monte Carlo data"},
        {"cg", "C_G"},
        {"error_correlated", "these three together"},
        {"tau_bias", "tau"},
        {"volume", "volume"},
        {"rule_shift", "the rule"},
        {"total", "all that are known"},
        {"ambiguity", "ambiguity, kept apart"},
    };
    Row *average = xcalloc(in->count, sizeof *average);
    fputs("The error budget of <O_G> r0^4 (* a sum has no minimal term, so this is no physical "
          "condensate)\npart",
          out);
    for (size_t k = 0; k < in->count; k++) {
        average[k] = row_with_word(&in->table[k], "estimator", "average");
        if (average[k].table)
            fprintf(out, "\tL = %s", in->lattices.item[k]);
        put_star(out, average[k], "falling");
    }
    for (size_t p = 0; p < sizeof part / sizeof *part; p++) {
        fprintf(out, "\n%s", part[p][1]);
        for (size_t k = 0; k < in->count; k++)
            if (average[k].table)
                put_or_unknown(out, "%.3f", row_number(average[k], part[p][0]));
    }
    if (in->published.count == 2) {
        fputs("\npublished", out);
        put_estimate(out, in->published.item[0], in->published.item[1]);
    }
    fputc('\n', out);
    free(average);
}

static void normalisation(const Tabulated *in, FILE *out)
{
    double top = 0;
    for (size_t k = 0; k < in->count; k++)
        EACH_ROW (row, in, k)
            top = fmax(top, row_number(row, "n"));
    fputs("The normalisation N of the leading renormalon, from each order\nn", out);
    put_lattices(out, in);
    for (int n = 1; n <= top && n < MAX_LIST; n++) {
        fprintf(out, "\n%d", n);
        for (size_t k = 0; k < in->count; k++)
            if (in->table[k].rows > 0)
                put_column(out, row_with((Row){&in->table[k], 0}, "n", n), "norm");
    }
    fputc('\n', out);
}

/* The columns after the lattices are those of the last one. */
static void weak_coupling(const Tabulated *in, FILE *out)
{
    const double unit = 1e-5;
    size_t last = in->count - 1;
    while (last > 0 && in->table[last].rows == 0)
        last--;
    fputs("The sum less the Monte Carlo plaquette without its condensate, in units of 1e-5\n"
          "beta\tMonte Carlo",
          out);
    put_lattices(out, in);
    fputs("\tits sigmas\testimated tail\ttau bias\tvolume\n", out);
    EACH_ROW (row, in, last) {
        fprintf(out, "%.15g", row_number(row, "beta"));
        put_column(out, row, "expected");
        for (size_t k = 0; k < in->count; k++) {
            const Row own = row_with((Row){&in->table[k], 0}, "beta", row_number(row, "beta"));
            if (in->table[k].rows > 0)
                put_estimate(out, row_number(own, "difference") / unit,
                             row_number(own, "difference_error") / unit);
        }
        put_number(out, "%+.1f", row_number(row, "pull"));
        put_estimate(out, row_number(row, "tail") / unit, row_number(row, "tail_error") / unit);
        put_or_unknown(out, "%.1f", row_number(row, "tau_bias") / unit);
        put_or_unknown(out, "%.1f", row_number(row, "volume") / unit);
        fputc('\n', out);
    }
}

void require_lattice(const Table *table, const char *lattice)
{
    char *label = xprintf("lattice=%s", lattice);
    keys_expect(&table->header, label);
    free(label);
}

/* Each file must be of the lattice that it is listed for, and of the theory of the first. */
static void check_keys(const Tabulated *in, bool of_one_lattice)
{
    for (size_t k = 0; k < in->count; k++) {
        require_lattice(&in->table[k], in->lattices.item[of_one_lattice ? 0 : k]);
        /* An empty file, as of an infinite volume that could not be fitted, names no theory. */
        if (!of_one_lattice && in->table[k].columns > 0)
            keys_require_same(&in->table->header, &in->table[k].header, KEY_THEORY);
    }
    /* A reference comes from other runs, so its box and its dynamics may differ. */
    if (in->reference && of_one_lattice)
        keys_require_same(&in->reference->header, &in->table->header, KEY_THEORY | KEY_OBSERVABLE);
    else if (in->reference)
        keys_warn_of_difference(&in->reference->header, &in->table->header,
                                KEYS_LIMIT & ~(unsigned)KEY_BOX);
}

void tabulate(int layout, const Tabulated *in, FILE *out)
{
    /* In the order of TABULATED_NAMES, with a column that tells the input from other tables. */
    static const struct {
        void (*print)(const Tabulated *, FILE *);
        const char *column;
        bool of_one_lattice;
    } layouts[] = {{coefficients, "value", true},
                   {critical_mass, "input", true},
                   {sums, "nbar", false},
                   {rules, "nbar", false},
                   {condensate, "ambiguity", false},
                   {estimates, "estimator", false},
                   {budget, "estimator", false},
                   {normalisation, "n", false},
                   {weak_coupling, "expected", false},
                   {masses, "n", true},
                   {put_theories, "value", true},
                   {put_values, "missing", true},
                   {put_members, "member", true}};
    const bool of_one_lattice = layouts[layout].of_one_lattice;
    if (in->lattices.count != (of_one_lattice ? 1 : in->count))
        cli_usage_error("--lattices must name one%s", of_one_lattice ? "" : " for each file");
    for (size_t k = 0; k < in->count; k++)
        if (in->table[k].rows > 0 && table_find(&in->table[k], layouts[layout].column) < 0)
            cli_fail("%s has no column %s, so it is not what this table is made from; see "
                     "nspt-report(1)",
                     in->table[k].file, layouts[layout].column);
    if (layouts[layout].print != put_theories)
        check_keys(in, of_one_lattice);

    /* A title explains the star only if a cell has one. */
    char *whole = NULL;
    size_t size = 0;
    FILE *draft = open_memstream(&whole, &size);
    if (draft)
        layouts[layout].print(in, draft);
    if (!draft || fclose(draft) != 0)
        cli_fail("out of memory");
    const char *cells = whole + strcspn(whole, "\n"), *legend = strstr(whole, " (* ");
    fprintf(out, "%.*s%s", (int)((legend && !strchr(cells, '*') ? legend : cells) - whole), whole,
            cells);
    free(whole);
}

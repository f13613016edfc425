#include "coefficients/compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "theory/keys.h"

Comparison *comparison_new(void)
{
    Comparison *order = xcalloc(MAX_COEFFICIENTS, sizeof *order);
    for (size_t n = 0; n < MAX_COEFFICIENTS; n++)
        order[n] = (Comparison){NAN, NAN, NAN, NAN, NAN, NAN};
    return order;
}

/* Cuts the next item off a list: an order, and `count` numbers with a colon before each. */
static bool next_item(char **rest, int64_t *n, double *number, size_t count)
{
    char *item = strsep(rest, ",");
    bool good = !parse_integer(strsep(&item, ":"), n) && *n >= 0 && *n < MAX_COEFFICIENTS;
    for (size_t i = 0; i < count; i++)
        good = good && item && !parse_real(strsep(&item, ":"), &number[i]);
    return good && !item;
}

void comparison_parse_exact(Comparison *order, const char *text)
{
    char *copy = xstrdup(text);
    for (char *rest = *copy ? copy : NULL; rest;) {
        int64_t n = 0;
        double value = 0;
        if (!next_item(&rest, &n, &value, 1) || !isnan(order[n].reference))
            cli_usage_error(
                "--exact is '%.60s'; give ORDER:VALUE pairs such as 0:2,1:1.22, each order once",
                text);
        order[n].reference = value;
        order[n].reference_error = 0;
    }
    free(copy);
}

void comparison_parse_checks(Comparison *order, const char *text)
{
    char *copy = xstrdup(text);
    for (char *rest = *copy ? copy : NULL; rest;) {
        int64_t n = 0;
        double bound[2] = {0};
        if (!next_item(&rest, &n, bound, 2) || bound[0] < 0 || bound[1] < 0 ||
            !isnan(order[n].sigmas))
            cli_usage_error("--check is '%.60s'; give ORDER:SIGMAS:PERCENT, such as 0:3:0,1:3:0.5, "
                            "each order once",
                            text);
        order[n].sigmas = bound[0];
        order[n].percent = bound[1];
    }
    free(copy);
}

void comparison_fill(Comparison *order, const Coefficients *series, const Coefficients *reference)
{
    for (size_t i = 0; i < series->count; i++) {
        order[series->n[i]].value = series->value[i];
        order[series->n[i]].error = series->error[i];
    }
    if (!reference)
        return;
    keys_require_same(&series->header, &reference->header,
                      KEYS_LIMIT & ~(unsigned)(KEY_BOX | KEY_LONE));
    for (size_t i = 0; i < reference->count; i++) {
        Comparison *c = &order[reference->n[i]];
        if (isnan(c->reference)) {
            c->reference = reference->value[i];
            c->reference_error = reference->error[i];
        }
    }
}

static double finite_or_nan(double x)
{
    return isfinite(x) ? x : NAN;
}

void comparison_write(const Comparison *order, const Header *header, const Destination *to)
{
    TableWriter *writer = writer_open(to, header);
    writer_columns(
        writer,
        "n value error reference reference_error percent pull check_sigmas check_percent passed");
    for (int n = 0; n < MAX_COEFFICIENTS; n++) {
        const Comparison *c = &order[n];
        const double difference = c->value - c->reference,
                     error = hypot(c->error, c->reference_error);
        const double bound = c->sigmas * error + c->percent * fabs(c->reference) / 100;
        const bool checked = !isnan(c->sigmas), passed = fabs(difference) <= bound;
        if (checked && isnan(difference))
            cli_warn(TAG("check-failed"),
                     "the check of n = %d fails, because the %s lacks that order", n,
                     isnan(c->value) ? "series" : "reference");
        else if (checked && !passed)
            cli_warn(TAG("check-failed"),
                     "n = %d differs from its reference by %.3g, and the check allows %.3g", n,
                     difference, bound);
        const double row[] = {n,
                              c->value,
                              c->error,
                              c->reference,
                              c->reference_error,
                              finite_or_nan(100 * difference / c->reference),
                              finite_or_nan(difference / error),
                              c->sigmas,
                              c->percent,
                              checked ? (double)passed : NAN};
        if (checked || !isnan(c->value))
            writer_reals(writer, row, sizeof row / sizeof *row);
    }
    writer_close(writer);
}

#include "critmass/collect.h"

#include <stdlib.h>

#include "cli/alloc.h"
#include "theory/keys.h"

static Coefficients read_result(const Table *table)
{
    if (!key_is(&table->header, "observable", "critical-mass"))
        cli_fail("%s: this is no critical mass; give the outputs of nspt-critmass",
                 table->header.origin);
    table_column(table, "input");
    Coefficients result = coefficients_from_table(table);
    coefficients_require_orders(&result, 1);
    static const char *const of_one_order[] = {"mass", "sea-mass", "next-mass", "theta", NULL};
    for (const char *const *key = of_one_order; *key; key++)
        header_remove(&result.header, *key);
    return result;
}

/* The result whose row i was not an input, or NULL. */
static const Coefficients *determining(const Coefficients *result, size_t count, size_t i)
{
    const Coefficients *found = NULL;
    for (const Coefficients *r = result; r < result + count; r++) {
        if (i >= r->count || coefficients_diagnostic(r, "input")[i] != 0)
            continue;
        if (found)
            cli_fail("%s and %s both determine order %zu; leave one out", found->header.origin,
                     r->header.origin, i + 1);
        found = r;
    }
    return found;
}

Coefficients masses_collect(char *const *paths, size_t count)
{
    TableList tables = tables_read(paths, count, "series");
    Coefficients *result = xcalloc(tables.count, sizeof *result);
    size_t orders = 0;
    for (size_t t = 0; t < tables.count; t++) {
        const Header *header = &result[t].header;
        result[t] = read_result(&tables.table[t]);
        orders = result[t].count > orders ? result[t].count : orders;
        for (const Coefficients *r = result; r < result + t; r++)
            keys_require_same(&r->header, header, keys_of_results(&r->header, header));
    }

    Coefficients masses = coefficients_new(orders, false);
    masses.header = header_derive("series", &result->header);
    for (size_t i = 0; i < orders; i++) {
        const Coefficients *from = determining(result, tables.count, i);
        if (!from && i > 0)
            cli_fail("order %zu is only an input of these runs; add the result that determined it",
                     i + 1);
        masses.n[i] = (int)i + 1;
        masses.value[i] = from ? from->value[i] : coefficients_diagnostic(result, "input")[0];
        masses.error[i] = from ? from->error[i] : 0;
        coefficients_flag(&masses, i, from ? coefficients_flags(from, i, i) : 0);
    }
    for (size_t t = 0; t < tables.count; t++) {
        keys_combine(&masses.header, &result[t].header);
        coefficients_free(&result[t]);
    }
    free(result);
    tables_free(&tables);
    return masses;
}

#include "report/sidebyside.h"

#include "theory/keys.h"

void put_theories(const Tabulated *in, FILE *out)
{
    fprintf(out, "The coefficients %s_n in each theory, at L = %s\nn", in->symbol,
            in->lattices.item[0]);
    for (const Table *table = in->table; table < in->table + in->count; table++)
        fprintf(out, "\tSU(%s), Nf = %s", key_value(&table->header, "nc"),
                key_value(&table->header, "nf"));
    for (Row row = {in->table, 0}; row.index < in->table->rows; row.index++) {
        fprintf(out, "\n%g", row_number(row, "n"));
        for (const Table *table = in->table; table < in->table + in->count; table++)
            put_column(out, row_with((Row){table, 0}, "n", row_number(row, "n")), "value");
    }
    fputc('\n', out);
}

/* A column for each member, and a row for each value of the column `key`. */
static void by_member(const Tabulated *in, const char *title, const char *key, FILE *out)
{
    const char *members = header_get(&in->table->header, "members");
    Strings names = strings_split(members ? members : "value", ",");
    fprintf(out, "%s, L = %s\n%s", title, in->lattices.item[0], key);
    for (size_t k = 0; k < names.count; k++)
        fprintf(out, "\t%s", names.item[k]);
    strings_free(&names);
    for (Row first = {in->table, 0}; first.index < in->table->rows; first.index++) {
        const double x = row_number(first, key);
        if (row_number(first, "member") > 0)
            break;
        fprintf(out, "\n%g", x);
        for (Row row = first; row.table; row = row_with((Row){row.table, row.index + 1}, key, x))
            put_column(out, row, "value");
    }
    fputc('\n', out);
}

void put_values(const Tabulated *in, FILE *out)
{
    by_member(in, "Values, whose errors include the missing orders", "beta", out);
}

void put_members(const Tabulated *in, FILE *out)
{
    by_member(in, "The coefficients of each member", "n", out);
}

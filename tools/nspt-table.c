/* Any table that the tools can read, to chosen rows and columns of it in a clean format. */
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"
#include "table/sheet.h"
#include "table/table.h"
#include "theory/keys.h"
#include "theory/name.h"

/* A reference comes from other runs, so its box and its dynamics may differ. */
static void compare(const TableList *tables, const char *path)
{
    const unsigned classes = KEYS_LIMIT & ~(unsigned)KEY_BOX;
    TableList others = tables_read((char *[]){(char *)path}, 1, NULL);
    Header other = keys_join("", &others, classes);
    const Table *table = tables->table;
    while (table + 1 < tables->table + tables->count &&
           !keys_difference(&other, &table->header, classes))
        table++;
    keys_warn_of_difference(&other, &table->header, classes);
    header_free(&other);
    tables_free(&others);
}

static void name_theories(const TableList *tables, const char *path)
{
    Output *output = output_open(path);
    for (size_t t = 0; t < tables->count; t++) {
        char *name = theory_name(&tables->table[t].header);
        fprintf(output_stream(output), "%s\n", name);
        free(name);
    }
    output_close(output);
}

int main(int argc, char **argv)
{
    const char *names = NULL, *conditions = NULL, *headings = NULL, *expected = NULL, *other = NULL;
    const char *orders = NULL;
    IntegerList wanted = {0};
    bool name_theory = false;
    int format = SHEET_NSPT;
    Destination to = {0};
    const Option options[] = {
        {"select", "NAME[,NAME...]", "columns or header keys to print (default: all columns)",
         .text = &names},
        {"where", "TEST[,TEST...]", "keep the rows that pass, such as n<=10,tau=0.1",
         .text = &conditions},
        {"orders", "auto|N[,N...]", "keep the rows of these n, or of a sample of six",
         .text = &orders},
        {"format", SHEET_FORMATS, "bare is numbers alone (default nspt)", .choice = &format},
        {"headings", "TEXT[,TEXT...]", "in place of the names in csv, tsv and latex",
         .text = &headings},
        {"expect", "'KEY=VALUE...'", "refuse a table whose header says otherwise",
         .text = &expected},
        {"compare", "FILE", "warn if FILE is of another theory or observable", .text = &other},
        {"name-theory", NULL, "print only the theory of each table, in words",
         .flag = &name_theory},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-table", "[FILE...]", "Select rows and columns of tables, and convert them.",
        "nspt-table --select n,value,error --format latex series.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    if (headings && (format == SHEET_NSPT || format == SHEET_BARE))
        cli_usage_error("--headings needs --format csv, tsv or latex");
    if (orders && strcmp(orders, "auto") != 0 && parse_integer_list(orders, &wanted))
        cli_usage_error("--orders takes auto, or whole numbers with commas between them");

    TableList tables = tables_read(files.item, files.count, NULL);
    for (size_t t = 0; t < tables.count && expected; t++)
        keys_expect(&tables.table[t].header, expected);
    if (other)
        compare(&tables, other);
    View *views = views_select(&tables, names, conditions);
    if (orders)
        views_keep_orders(views, tables.count, &wanted);
    if (name_theory)
        name_theories(&tables, to.path);
    else
        sheet_write(views, tables.count, format, headings, &to);
    views_free(views, tables.count);
    tables_free(&tables);
    return STATUS_OK;
}

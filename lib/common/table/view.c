#include "table/view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "table/row.h"

/* A long whole number, such as a seed, stays a word, since a double would lose its last digits. */
static Entry entry_of_text(const char *text)
{
    double value = NAN;
    if (!text || !*text)
        return (Entry){NAN, NULL};
    if (strspn(text, "0123456789") > 15 || parse_real(text, &value))
        return (Entry){NAN, text};
    return (Entry){value, NULL};
}

static Entry entry_at(const Table *table, const ViewColumn *column, size_t row)
{
    if (column->position < 0)
        return column->constant;
    const char *word = table_word(table, (size_t)column->position, row);
    return (Entry){table->column[column->position].values[row], word && *word ? word : NULL};
}

Entry view_entry(const View *view, size_t row, size_t column)
{
    return entry_at(view->table, &view->column[column], view->row[row]);
}

static ViewColumn column_named(const Table *table, const char *name)
{
    return (ViewColumn){xstrdup(name), table_find(table, name),
                        entry_of_text(header_get(&table->header, name))};
}

static void require_name(const TableList *tables, const char *name)
{
    for (size_t t = 0; t < tables->count; t++)
        if (table_find(&tables->table[t], name) >= 0 || header_get(&tables->table[t].header, name))
            return;
    table_column(&tables->table[0], name); /* fails, and lists the names that there are */
}

static void add_column(View *view, ViewColumn column)
{
    view->column = xrealloc(view->column, view->columns + 1, sizeof *view->column);
    view->column[view->columns++] = column;
}

static void select_column(View *views, const TableList *tables, char *item)
{
    const bool optional = item[strlen(item) - 1] == '?';
    item[strlen(item) - optional] = '\0';
    char *name = cell_name(item);
    if (!optional)
        require_name(tables, name);
    for (size_t t = 0; t < tables->count; t++)
        add_column(&views[t], column_named(&tables->table[t], name));
    free(name);
}

/* '<', '=' or '>' for a against b, '!' for words that differ, and '?' for a gap. */
static char relation_of(Entry a, Entry b)
{
    if (!a.word && isnan(a.value))
        return '?';
    if (a.word || b.word)
        return a.word && b.word && strcmp(a.word, b.word) == 0 ? '=' : '!';
    if (a.value < b.value)
        return '<';
    return a.value > b.value ? '>' : '=';
}

/* The values of a defining key are compared by their meaning, so that 4 is the lattice 4x4x4x4. */
static bool means(const char *name, Entry entry, const char *text)
{
    char number[NUMBER_SIZE];
    return header_key_role(name) == ROLE_DEFINING && (entry.word || !isnan(entry.value)) &&
           header_values_agree(name, entry.word ? entry.word : format_real(number, entry.value),
                               text);
}

static void select_rows(View *views, const TableList *tables, char *condition)
{
    static const struct {
        const char *sign, *relations;
    } tests[] = {{"!=", "!<>"}, {"<=", "<="}, {">=", ">="}, {"<", "<"}, {">", ">"}, {"=", "="}};
    const size_t count = sizeof tests / sizeof *tests;
    char *sign = condition + strcspn(condition, "!<>=");
    size_t k = 0;
    while (k < count && strncmp(sign, tests[k].sign, strlen(tests[k].sign)) != 0)
        k++;
    const char *text = sign + strspn(sign, "!<>= ");
    const Entry wanted = entry_of_text(text);
    const bool by_size = *sign == '<' || *sign == '>';
    if (k == count || sign == condition || !*text || (wanted.word && by_size))
        cli_usage_error("'%s' is no condition; write one such as n<=10 or estimator=average",
                        condition);
    *sign = '\0';
    char *name = cell_name(condition);
    require_name(tables, name);
    for (View *view = views; view < views + tables->count; view++) {
        const ViewColumn column = column_named(view->table, name);
        size_t kept = 0;
        const char *unread = NULL;
        for (size_t i = 0; i < view->rows; i++) {
            const Entry entry = entry_at(view->table, &column, view->row[i]);
            if (by_size && !unread && entry.word && strpbrk(entry.word, "0123456789"))
                unread = entry.word;
            if (strchr(tests[k].relations,
                       means(name, entry, text) ? '=' : relation_of(entry, wanted)))
                view->row[kept++] = view->row[i];
        }
        if (unread)
            cli_warn(TAG("not-a-number"),
                     "%s: %s holds text such as '%.60s', and those rows pass no test of size; "
                     "write plain numbers, with no thousands separator",
                     view->table->file, name, unread);
        view->rows = kept;
        free(column.name);
    }
    free(name);
}

static void for_each_item(const char *list, void (*apply)(View *, const TableList *, char *),
                          View *views, const TableList *tables)
{
    char *copy = xstrdup(list ? list : ""), *rest = NULL;
    for (char *item = strtok_r(copy, ",", &rest); item; item = strtok_r(NULL, ",", &rest))
        apply(views, tables, item);
    free(copy);
}

View *views_select(const TableList *tables, const char *names, const char *conditions)
{
    View *views = xcalloc(tables->count, sizeof *views);
    for (size_t t = 0; t < tables->count; t++) {
        const Table *table = &tables->table[t];
        views[t] = (View){table, .rows = table->rows, .row = xcalloc(table->rows, sizeof(size_t))};
        for (size_t i = 0; i < table->rows; i++)
            views[t].row[i] = i;
        for (size_t j = 0; !names && j < table->columns; j++)
            add_column(&views[t],
                       (ViewColumn){xstrdup(table->column[j].name), .position = (ptrdiff_t)j});
    }
    for_each_item(names, select_column, views, tables);
    if (views[0].columns == 0)
        cli_usage_error("no column is selected; name one or more");
    for_each_item(conditions, select_rows, views, tables);

    for (View *view = views; view < views + tables->count; view++) {
        bool only_keys = true;
        for (size_t j = 0; j < view->columns; j++)
            only_keys = only_keys && view->column[j].position < 0;
        if (only_keys && view->rows > 1)
            view->rows = 1;
    }
    return views;
}

static bool is_listed(const IntegerList *list, double n)
{
    for (size_t k = 0; k < list->count; k++)
        if ((double)list->item[k] == n)
            return true;
    return false;
}

void views_keep_orders(View *views, size_t count, const IntegerList *wanted)
{
    bool found = false;
    double highest = 0;
    for (const View *view = views; view < views + count; view++)
        for (size_t i = 0; i < view->rows; i++) {
            const double n = table_column(view->table, "n")[view->row[i]];
            found = found || is_listed(wanted, n);
            highest = fmax(highest, fmin(n, INT32_MAX));
        }
    IntegerList sample = {6, {0, 1, 2}};
    for (int k = 1; k <= 3; k++)
        sample.item[2 + k] = (int64_t)(2.5 + (highest - 2) * k / 3);
    for (View *view = views; view < views + count; view++) {
        size_t kept = 0;
        for (size_t i = 0; i < view->rows; i++)
            if (is_listed(found ? wanted : &sample, table_column(view->table, "n")[view->row[i]]))
                view->row[kept++] = view->row[i];
        view->rows = kept;
    }
}

void views_free(View *views, size_t count)
{
    for (View *view = views; view < views + count; view++) {
        for (size_t j = 0; j < view->columns; j++)
            free(view->column[j].name);
        free(view->column);
        free(view->row);
    }
    free(views);
}

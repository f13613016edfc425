#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "exchange/jsonfile.h"
#include "exchange/labels.h"
#include "exchange/pyerrors.h"
#include "files/input.h"
#include "table/row.h"

typedef struct {
    const json_t *source, *means;
    size_t columns;
    json_t *replicas;   /* the rows of each, by name */
    const json_t *rows; /* of the replica in hand, or NULL */
    size_t next;        /* the first of them that has not been taken */
} Structure;

typedef struct {
    const char *name;
    Structure *structure;
    size_t place;    /* in the structure */
    json_t *headers; /* of its tag, or NULL */
} Observable;

typedef struct {
    const char *file, *ensemble;
    size_t structures, columns;
    Structure *structure;
    json_t *replicas; /* the set of their names */
} Import;

/* Observables with the same headers, which can stand in one table. */
typedef struct {
    size_t count;
    Observable *observable;
} Group;

static void require(const Import *in, bool holds, const char *what)
{
    if (!holds)
        cli_fail("%s: this is not in the format of pyerrors, in which %s", in->file, what);
}

static bool is_count(const json_t *number, double above)
{
    double value = json_real_value(number);
    return json_is_real(number) && value >= 0 && value < above && value == floor(value);
}

static double configuration_of(const json_t *rows, size_t i)
{
    const json_t *row = json_array_get(rows, i);
    return row ? json_real_value(json_array_get(row, 0)) : INFINITY;
}

/* A Corr fills the time slices that it lacks with NaN. */
static bool is_padding(const Structure *s, size_t place)
{
    const char *type = json_string_value(json_object_get(s->source, "type"));
    return jsonfile_is_nan(json_array_get(s->means, place)) && type && strcmp(type, "Corr") == 0;
}

/* For a function f of means, the deviations of a replica average to f(its means) - f(all means),
 * and these do not cancel. This takes their common part off the column, whose mean is then the
 * value. */
static void centre_column(const Import *in, const Structure *s, const json_t *replicas, size_t a)
{
    const double value = json_real_value(json_array_get(s->means, a));
    double sum = 0, size = 0, rows = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t r = 0; r < json_array_size(replicas); r++) {
            const json_t *deltas = json_object_get(json_array_get(replicas, r), "deltas");
            for (size_t i = 0; i < json_array_size(deltas); i++) {
                json_t *cell = json_array_get(json_array_get(deltas, i), a + 1);
                if (pass == 1) {
                    json_real_set(cell, json_real_value(cell) - sum / rows);
                    continue;
                }
                sum += json_real_value(cell) - value;
                size += fabs(json_real_value(cell));
                rows++;
            }
        }
        if (!(fabs(sum) > 1e-10 * size))
            return;
    }
    cli_warn(TAG("derived-observable"),
             "%s: observable %zu is a function of means, so its rows are only its linear "
             "approximation; import the measurements, and take the function with nspt-series",
             in->file, in->columns + a + 1);
}

/* Checks the rows, and turns their deviations into the numbers themselves. */
static void restore(const Import *in, const Structure *s, const json_t *replica)
{
    const json_t *rows = json_object_get(replica, "deltas");
    require(in, json_array_size(rows) > 0, "a replica has deltas");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        require(in, json_array_size(row) == s->columns + 1, "a row has a delta for each value");
        require(in,
                is_count(json_array_get(row, 0), 0x1p53) &&
                    (i == 0 || configuration_of(rows, i) > configuration_of(rows, i - 1)),
                "configuration numbers are whole, and rise");
        for (size_t a = 0; a < s->columns; a++) {
            json_t *mean = json_array_get(s->means, a), *cell = json_array_get(row, a + 1);
            if (is_padding(s, a))
                continue;
            if (!json_is_real(mean) ||
                json_real_set(cell, json_real_value(mean) + json_real_value(cell)) != 0)
                cli_fail("%s: observable %zu is not a finite number at configuration %.0f; save "
                         "the data with no NaN in them",
                         in->file, in->columns + a + 1, configuration_of(rows, i));
        }
    }
    const json_t *exact = json_object_get(replica, "exact");
    for (size_t k = 0; k < json_array_size(exact); k++) {
        const json_t *item = json_array_get(exact, k);
        const json_t *i = json_array_get(item, 0), *a = json_array_get(item, 1),
                     *number = json_array_get(item, 2);
        require(in,
                is_count(i, (double)json_array_size(rows)) && is_count(a, (double)s->columns) &&
                    json_is_real(number),
                "nspt lists exact numbers with their row and column");
        json_real_set(json_array_get(json_array_get(rows, (size_t)json_real_value(i)),
                                     (size_t)json_real_value(a) + 1),
                      json_real_value(number));
    }
}

static void take_structure(Import *in, Structure *s, const json_t *source)
{
    const json_t *data = json_object_get(source, "data"), *ensemble = json_array_get(data, 0);
    const char *id = json_string_value(json_object_get(ensemble, "id"));
    const json_t *replicas = json_object_get(ensemble, "replica");
    *s = (Structure){
        .source = source, .means = json_object_get(source, "value"), .replicas = json_object()};
    s->columns = json_array_size(s->means);
    if (json_array_size(data) != 1 || json_array_size(json_object_get(source, "cdata")) > 0 ||
        (id && in->ensemble && strcmp(id, in->ensemble) != 0))
        cli_fail("%s: a history needs the samples of one ensemble and no other source of error; "
                 "save the observables of each ensemble in a file of their own",
                 in->file);
    require(in, id && s->columns > 0 && json_array_size(replicas) > 0,
            "a structure has values, and its ensemble an id and replicas");
    in->ensemble = id;
    for (size_t r = 0; r < json_array_size(replicas); r++) {
        const json_t *replica = json_array_get(replicas, r);
        const char *name = json_string_value(json_object_get(replica, "name"));
        require(in, name && !json_object_get(s->replicas, name),
                "each replica has a name of its own");
        restore(in, s, replica);
        json_object_set(s->replicas, name, json_object_get(replica, "deltas"));
        json_object_set(in->replicas, name, json_null());
    }
    for (size_t a = 0; a < s->columns; a++)
        if (!is_padding(s, a))
            centre_column(in, s, replicas, a);
    if ((in->columns += s->columns) >= MAX_COLUMNS)
        cli_fail("%s: there are more columns than the limit of %d", in->file, MAX_COLUMNS);
}

/* One without a tag, such as a function of the others, has the headers of the first with one. */
static Group list_observables(const Import *in, const json_t *names)
{
    Group all = {.observable = xcalloc(in->columns, sizeof(Observable))};
    json_t *first = NULL;
    size_t position = 0;
    for (Structure *s = in->structure; s < in->structure + in->structures; s++) {
        for (size_t a = 0; a < s->columns; a++) {
            const char *name = json_string_value(json_array_get(names, position++));
            json_t *headers = json_object_get(labels_tag(s->source, a), "headers");
            first = first ? first : headers;
            if (!is_padding(s, a))
                all.observable[all.count++] = (Observable){name, s, a, headers};
        }
    }
    require(in, all.count > 0, "a Corr has a time slice that is not NaN");
    for (Observable *o = all.observable; o < all.observable + all.count; o++)
        o->headers = o->headers ? o->headers : first;
    return all;
}

/* Takes the first of the rest, and all that have its headers. */
static Group take_group(Group *rest)
{
    Group group = {.observable = xcalloc(rest->count, sizeof(Observable))};
    const json_t *headers = rest->observable->headers;
    size_t kept = 0;
    for (const Observable *o = rest->observable; o < rest->observable + rest->count; o++) {
        if (o->headers == headers || json_equal(o->headers, headers))
            group.observable[group.count++] = *o;
        else
            rest->observable[kept++] = *o;
    }
    rest->count = kept;
    return group;
}

static void check_names(const Import *in, const Group *group)
{
    json_t *seen = json_pack("{sn}", "step");
    for (const Observable *o = group->observable; o < group->observable + group->count; o++) {
        char *standard = cell_name(o->name);
        if (!*o->name || strcmp(o->name, standard) != 0 || strpbrk(o->name, "#,;\"") ||
            json_object_get(seen, o->name))
            cli_fail("%s: '%.60s' cannot name a column, for a name is one word in lower case, used "
                     "once; give others with --columns",
                     in->file, o->name);
        json_object_set(seen, o->name, json_null());
        free(standard);
    }
    json_decref(seen);
}

/* Takes the numbers at the next configuration of the replica into row[0 ..], and says in `has`, by
 * a '1' or '0' for each observable, whose they are. False at the end. */
static bool next_row(const Group *group, double *row, char *has)
{
    const Observable *const first = group->observable, *const end = first + group->count;
    row[0] = INFINITY;
    for (const Observable *o = first; o < end; o++)
        row[0] = fmin(row[0], configuration_of(o->structure->rows, o->structure->next));
    if (isinf(row[0]))
        return false;
    double *cell = row + 1;
    for (const Observable *o = first; o < end; o++) {
        Structure *s = o->structure;
        const bool present = configuration_of(s->rows, s->next) == row[0];
        *has++ = present ? '1' : '0';
        if (present)
            *cell++ =
                json_real_value(json_array_get(json_array_get(s->rows, s->next), o->place + 1));
        s->next += present && (o + 1 == end || o[1].structure != s);
    }
    return true;
}

static void add_segment(TableList *list, const char *file, const Header *header, const Group *group,
                        const char *has)
{
    Table *table = tables_add(list, "history", file);
    header_update(&table->header, header);
    table_add_column(table, "step");
    for (size_t a = 0; a < group->count; a++)
        if (has[a] == '1')
            table_add_column(table, "%s", group->observable[a].name);
}

static void take_replica(const Import *in, const Group *group, const Labels *labels,
                         const char *replica, TableList *list)
{
    for (const Observable *o = group->observable; o < group->observable + group->count; o++) {
        o->structure->rows = json_object_get(o->structure->replicas, replica);
        o->structure->next = 0;
    }
    Spans spans = labels_spans(labels, replica);
    const Span *span = spans.span;
    double *row = xcalloc(group->count + 1, sizeof *row);
    char *has = xcalloc(group->count + 1, 1);
    json_t *place = json_object(); /* in the list, of the segment of this span with these columns */
    while (next_row(group, row, has)) {
        for (; span + 1 < spans.span + spans.count && span[1].first <= row[0]; span++)
            json_object_clear(place);
        if (!json_object_get(place, has)) {
            json_object_set_new(place, has, json_integer((json_int_t)list->count));
            add_segment(list, in->file, &span->header, group, has);
        }
        Table *table = &list->table[json_integer_value(json_object_get(place, has))];
        int64_t age = 0;
        header_integer(&table->header, "start-step", &age);
        require(in, age >= 0 && (double)age <= row[0],
                "nspt puts no configuration before its start-step");
        row[0] -= (double)age;
        table_add_row(table, row);
    }
    json_decref(place);
    free(has);
    free(row);
    spans_free(&spans);
}

void pyerrors_read(const char *path, const char *given_names, TableList *list)
{
    json_t *root = jsonfile_load(path);
    const json_t *sources = json_object_get(root, "obsdata");
    Import in = {.file = input_name(path),
                 .structures = json_array_size(sources),
                 .replicas = json_object()};
    require(&in, in.structures > 0, "obsdata lists the observables");
    in.structure = xcalloc(in.structures, sizeof *in.structure);
    for (size_t k = 0; k < in.structures; k++)
        take_structure(&in, &in.structure[k], json_array_get(sources, k));
    json_t *names = labels_names(in.file, root, in.columns, given_names);
    Group rest = list_observables(&in, names);
    while (rest.count > 0) {
        const Group group = take_group(&rest);
        check_names(&in, &group);
        Labels *labels = labels_open(in.file, in.ensemble, group.observable->headers,
                                     json_object_size(in.replicas));
        for (void *at = json_object_iter(in.replicas); at;
             at = json_object_iter_next(in.replicas, at))
            take_replica(&in, &group, labels, json_object_iter_key(at), list);
        labels_close(labels);
        free(group.observable);
    }
    for (size_t k = 0; k < in.structures; k++)
        json_decref(in.structure[k].replicas);
    free(rest.observable);
    free(in.structure);
    json_decref(names);
    json_decref(in.replicas);
    json_decref(root);
}

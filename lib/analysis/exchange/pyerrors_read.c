#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "cli/alloc.h"
#include "exchange/pyerrors.h"
#include "files/input.h"
#include "table/row.h"

typedef struct {
    const json_t *means;
    size_t columns, first_column;
    json_t *replicas;   /* the rows of each, by name */
    const json_t *rows; /* of the replica in hand, or NULL */
    size_t next;        /* the first of them that has not been taken */
} Structure;

typedef struct {
    const char *file, *ensemble;
    size_t structures, columns;
    Structure *structure;
    const char **column; /* their names */
    const json_t *headers;
    json_t *replicas; /* the set of their names */
} Import;

typedef struct {
    Unpacker *unpacker;
    const char *file;
    size_t bytes;
} Feed;

static size_t feed_text(void *text, size_t size, void *context)
{
    Feed *feed = context;
    Error error;
    if (!unpacker_read(feed->unpacker, text, &size, &error))
        cli_fail("%s", error.text);
    if (feed->bytes == 0 && size >= 3 && memcmp(text, u8"\ufeff", 3) == 0)
        memset(text, ' ', 3); /* jansson takes no byte-order mark */
    if ((feed->bytes += size) > MAX_JSON_BYTES)
        cli_fail("%s: the text is longer than the limit of %d bytes; save fewer replicas in a file",
                 feed->file, MAX_JSON_BYTES);
    return size;
}

static json_t *load(const char *path)
{
    FILE *stream = input_open(path);
    Feed feed = {unpacker_new(stream, input_name(path)), input_name(path), 0};
    json_error_t error;
    json_t *root = json_load_callback(feed_text, &feed,
                                      JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (!root)
        cli_fail("%s:%d: %s; give a file from dump_to_json of pyerrors, with no NaN in it",
                 feed.file, error.line, error.text);
    unpacker_free(feed.unpacker);
    input_close(stream);
    return root;
}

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
            require(in,
                    json_is_real(mean) &&
                        json_real_set(cell, json_real_value(mean) + json_real_value(cell)) == 0,
                    "values and deltas are finite numbers");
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
    *s = (Structure){.means = json_object_get(source, "value"),
                     .first_column = in->columns,
                     .replicas = json_object()};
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
    if ((in->columns += s->columns) >= MAX_COLUMNS)
        cli_fail("%s: there are more columns than the limit of %d", in->file, MAX_COLUMNS);
    in->column = xrealloc(in->column, in->columns, sizeof *in->column);
    for (size_t a = 0; a < s->columns; a++) {
        const json_t *tag = json_array_get(json_object_get(source, "tag"), a);
        in->column[s->first_column + a] = json_string_value(json_object_get(tag, "column"));
        if (!in->headers)
            in->headers = json_object_get(tag, "headers");
    }
}

static void name_columns(Import *in, Row *names, const char *given_names)
{
    row_split_names(names, given_names ? given_names : "step,p0,...", in->columns + 1);
    if (names->count != in->columns + 1 || strcmp(names->text[0], "step") != 0)
        cli_fail("%s: --columns must be step and a name for each of the %zu observables", in->file,
                 in->columns);
    json_t *seen = json_pack("{sn}", "step");
    for (size_t a = 0; a < in->columns; a++) {
        const char *name = in->column[a] = in->column[a] ? in->column[a] : names->text[a + 1];
        char *standard = cell_name(name);
        if (!*name || strcmp(name, standard) != 0 || strpbrk(name, "#,;\"") ||
            json_object_get(seen, name))
            cli_fail(
                "%s: '%.60s' cannot name a column; a name is one word in lower case, used once",
                in->file, name);
        json_object_set(seen, name, json_null());
        free(standard);
    }
    json_decref(seen);
}

/* The keys of the last segment that starts at or before the configuration, or NULL. */
static json_t *keys_at(const json_t *segments, double configuration)
{
    json_t *keys = json_object_get(json_array_get(segments, 0), "keys");
    double latest = -1;
    for (size_t k = 0; k < json_array_size(segments); k++) {
        const json_t *segment = json_array_get(segments, k);
        double first = json_real_value(json_object_get(segment, "first"));
        if (first <= configuration && first > latest) {
            latest = first;
            keys = json_object_get(segment, "keys");
        }
    }
    return keys;
}

static void describe(const Import *in, Header *header, const char *replica, json_t *keys)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(keys, key, value)
    {
        char *line = xprintf("#%s=%s", key, json_is_string(value) ? json_string_value(value) : "");
        HeaderEntry entry;
        require(in,
                json_is_string(value) && header_parse_entry(line, &entry) &&
                    strcmp(entry.key, "columns") != 0 && header->count < MAX_HEADER_KEYS &&
                    strlen(entry.value) <= MAX_VALUE_LENGTH,
                "nspt tags an observable with the keys of a header");
        header_set(header, entry.key, "%s", entry.value);
        free(line);
    }
    if (keys)
        return;
    header_set(header, "seed", "%" PRIu64, (uint64_t)XXH64(replica, strlen(replica), 0));
    header_set(header, "replica", "%.1000s", replica);
    header_set(header, "from", "pyerrors");
}

/* Takes the numbers at the next configuration of the replica into row[0 ..], and says in `has`, by
 * a '1' or '0' for each structure, whose they are. False at the end. */
static bool next_row(const Import *in, double *row, char *has)
{
    row[0] = INFINITY;
    for (const Structure *s = in->structure; s < in->structure + in->structures; s++)
        row[0] = fmin(row[0], configuration_of(s->rows, s->next));
    if (isinf(row[0]))
        return false;
    double *cell = row + 1;
    for (Structure *s = in->structure; s < in->structure + in->structures; s++) {
        bool present = configuration_of(s->rows, s->next) == row[0];
        *has++ = present ? '1' : '0';
        for (size_t a = 0; present && a < s->columns; a++)
            *cell++ = json_real_value(json_array_get(json_array_get(s->rows, s->next), a + 1));
        s->next += present;
    }
    return true;
}

static void add_segment(const Import *in, TableList *list, const char *replica, json_t *keys,
                        const char *has)
{
    Table *table = tables_add(list, "history", in->file);
    describe(in, &table->header, replica, keys);
    table_add_column(table, "step");
    for (const Structure *s = in->structure; s < in->structure + in->structures; s++)
        for (size_t a = 0; has[s - in->structure] == '1' && a < s->columns; a++)
            table_add_column(table, "%s", in->column[s->first_column + a]);
}

static void take_replica(const Import *in, const char *replica, TableList *list)
{
    for (Structure *s = in->structure; s < in->structure + in->structures; s++) {
        s->rows = json_object_get(s->replicas, replica);
        s->next = 0;
    }
    double *row = xcalloc(in->columns + 1, sizeof *row);
    char *has = xcalloc(in->structures + 1, 1);
    json_t *place = json_object(); /* in the list, of the segment with these keys and structures */
    for (const json_t *last_keys = NULL; next_row(in, row, has);) {
        json_t *keys = keys_at(json_object_get(in->headers, replica), row[0]);
        if (keys != last_keys)
            json_object_clear(place);
        last_keys = keys;
        if (!json_object_get(place, has)) {
            json_object_set_new(place, has, json_integer((json_int_t)list->count));
            add_segment(in, list, replica, keys, has);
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
}

void pyerrors_read(const char *path, const char *given_names, TableList *list)
{
    json_t *root = load(path);
    const json_t *sources = json_object_get(root, "obsdata");
    Import in = {.file = input_name(path),
                 .structures = json_array_size(sources),
                 .replicas = json_object()};
    require(&in, in.structures > 0, "obsdata lists the observables");
    in.structure = xcalloc(in.structures, sizeof *in.structure);
    for (size_t k = 0; k < in.structures; k++)
        take_structure(&in, &in.structure[k], json_array_get(sources, k));
    Row names = {0};
    name_columns(&in, &names, given_names);
    const char *replica = NULL;
    json_t *unused = NULL;
    json_object_foreach(in.replicas, replica, unused) take_replica(&in, replica, list);
    for (size_t k = 0; k < in.structures; k++)
        json_decref(in.structure[k].replicas);
    row_free(&names);
    free(in.structure);
    free(in.column);
    json_decref(in.replicas);
    json_decref(root);
}

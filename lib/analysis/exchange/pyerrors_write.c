#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "cli/value.h"
#include "exchange/jsonfile.h"
#include "exchange/pyerrors.h"
#include "files/output.h"
#include "theory/keys.h"

typedef struct Piece {
    const Table *table;
    size_t replica;
    const struct Piece *next; /* of the same replica */
    int64_t age, first, last; /* its start-step, and the least and greatest of its configurations */
} Piece;

typedef struct {
    char *name;
    Piece *first, *last;
} Replica;

typedef struct {
    size_t pieces, replicas, columns, rows;
    Piece *piece;
    Replica *replica;
    json_t *by_seed; /* the place of each replica that has one */
    const char **column;
    char *id;
    bool warned; /* of the spacing */
} Export;

typedef struct {
    int64_t configuration;
    const Table *table;
    size_t row;
} Sample;

/* pyerrors takes data of one name as correlated, and others as independent. So the name has what
 * defines the chain, and nothing of what was measured on it. */
static char *ensemble_name(const Header *header)
{
    Header chain = {0};
    keys_copy(&chain, header, KEY_THEORY | KEY_BOX | KEY_DYNAMICS);
    keys_copy(&chain, header, KEY_TAU);
    char *name = xstrdup("nspt");
    for (size_t k = 0; k < chain.count; k++) {
        char *longer = xprintf("%s %s=%s", name, chain.entry[k].key, chain.entry[k].value);
        free(name);
        name = longer;
    }
    header_free(&chain);
    for (char *c = name; (c = strchr(c, '|'));) /* it would start the name of a replica */
        *c = '/';
    return name;
}

static Piece measure(const Table *table)
{
    Piece piece = {.table = table, .first = INT64_MAX};
    const double *step = table_column(table, "step");
    header_integer(&table->header, "start-step", &piece.age);
    for (size_t i = 0; i < table->rows; i++) {
        if (step[i] < 0 || step[i] != floor(step[i]) || piece.age < 0 ||
            step[i] + (double)piece.age >= 0x1p53)
            cli_fail("%s: there is a step %g after start-step %" PRId64
                     "; both count updates, so make them whole and not negative",
                     table->header.origin, step[i], piece.age);
        int64_t configuration = piece.age + (int64_t)step[i];
        piece.first = configuration < piece.first ? configuration : piece.first;
        piece.last = configuration > piece.last ? configuration : piece.last;
    }
    return piece;
}

/* A seed names a chain. Without one, a segment can only go on from the one before it. */
static size_t find_replica(const Export *e, const Piece *piece)
{
    const char *seed = header_get(&piece->table->header, "seed");
    if (!seed) {
        const bool goes_on = piece > e->piece && !header_get(&piece[-1].table->header, "seed") &&
                             piece[-1].last < piece->first;
        return goes_on ? piece[-1].replica : e->replicas;
    }
    uint64_t number = 0;
    char *key = parse_unsigned(seed, &number) ? xstrdup(seed) : xprintf("%" PRIu64, number);
    if (!json_object_get(e->by_seed, key))
        json_object_set_new(e->by_seed, key, json_integer((json_int_t)e->replicas));
    const json_int_t place = json_integer_value(json_object_get(e->by_seed, key));
    free(key);
    return (size_t)place;
}

static void add_piece(Export *e, const Table *table)
{
    Piece *piece = &e->piece[e->pieces++];
    *piece = measure(table);
    piece->replica = find_replica(e, piece);
    Replica *replica = &e->replica[piece->replica];
    if (replica->first) {
        replica->last->next = piece;
    } else {
        const char *seed = header_get(&table->header, "seed");
        e->replicas++;
        replica->first = piece;
        replica->name =
            seed ? xprintf("%s|seed=%s", e->id, seed) : xprintf("%s|r%zu", e->id, e->replicas);
    }
    replica->last = piece;
}

static void add_columns(Export *e, const Table *table)
{
    for (size_t j = 0; j < table->columns; j++) {
        const char *name = table->column[j].name;
        size_t a = 0;
        while (a < e->columns && strcmp(e->column[a], name) != 0)
            a++;
        if (a < e->columns || !*name || strcmp(name, "step") == 0)
            continue;
        e->column = xrealloc(e->column, ++e->columns, sizeof *e->column);
        e->column[a] = name;
    }
}

static Export survey(const TableList *list)
{
    Header all = keys_join("history", list, KEYS_BIAS);
    Export e = {.piece = xcalloc(list->count, sizeof(Piece)),
                .replica = xcalloc(list->count, sizeof(Replica)),
                .by_seed = json_object(),
                .id = ensemble_name(&list->table->header)};
    for (const Table *table = list->table; e.pieces < list->count; table++) {
        if (keys_difference(&list->table->header, &table->header, KEY_TAU))
            cli_fail("%s and %s differ in tau; write one file for each ensemble", all.origin,
                     table->header.origin);
        add_piece(&e, table);
        add_columns(&e, table);
        e.rows += table->rows;
    }
    if (e.columns == 0)
        cli_fail("%s: there is no column beside step", all.origin);
    header_free(&all);
    return e;
}

static json_t *headers_of(const Export *e)
{
    json_t *headers = json_object();
    for (size_t r = 0; r < e->replicas; r++)
        json_object_set_new(headers, e->replica[r].name, json_array());
    for (const Piece *piece = e->piece; piece < e->piece + e->pieces; piece++) {
        const Header *header = &piece->table->header;
        json_t *keys = json_object();
        for (size_t k = 0; k < header->count; k++)
            json_object_set_new(keys, header->entry[k].key, json_string(header->entry[k].value));
        json_array_append_new(json_object_get(headers, e->replica[piece->replica].name),
                              json_pack("{sIso}", "first", (json_int_t)piece->first, "keys", keys));
    }
    return headers;
}

static int by_configuration(const void *a, const void *b)
{
    const Sample *x = a, *y = b;
    return (x->configuration > y->configuration) - (x->configuration < y->configuration);
}

/* The rows of a replica that have the column, in the order of the chain. */
static size_t find_samples(const Export *e, size_t replica, const char *column, Sample *samples)
{
    size_t count = 0;
    for (const Piece *piece = e->replica[replica].first; piece; piece = piece->next) {
        const Table *table = piece->table;
        if (table_find(table, column) < 0)
            continue;
        const double *step = table_column(table, "step");
        for (size_t i = 0; i < table->rows; i++)
            samples[count++] = (Sample){piece->age + (int64_t)step[i], table, i};
    }
    qsort(samples, count, sizeof *samples, by_configuration);
    return count;
}

/* Rows [configuration, number, ...] of these columns. A step that is repeated counts once. */
static json_t *rows_of(const Sample *sample, size_t count, const char **column, size_t columns)
{
    json_t *rows = json_array();
    json_t *last = NULL;
    const double **values = xcalloc(columns, sizeof *values);
    for (const Sample *s = sample; s < sample + count; s++) {
        json_t *row = json_pack("[I]", (json_int_t)s->configuration);
        for (size_t a = 0; a < columns; a++) {
            if (s == sample || s->table != s[-1].table)
                values[a] = table_column(s->table, column[a]);
            json_array_append_new(row, json_real(values[a][s->row]));
        }
        if (s == sample || s->configuration != s[-1].configuration)
            json_array_append(rows, last = row);
        else if (!json_equal(row, last))
            cli_fail("%s and %s have different values at step %" PRId64 " of one chain; give each "
                     "run its own seed",
                     s[-1].table->header.origin, s->table->header.origin, s->configuration);
        json_decref(row);
    }
    free(values);
    return rows;
}

static double mean_of(const json_t *replicas, size_t a)
{
    long double sum = 0;
    size_t count = 0;
    for (size_t r = 0; r < json_array_size(replicas); r++) {
        const json_t *rows = json_object_get(json_array_get(replicas, r), "deltas");
        for (size_t i = 0; i < json_array_size(rows); i++, count++)
            sum += json_real_value(json_array_get(json_array_get(rows, i), a + 1));
    }
    return (double)(sum / count);
}

static void subtract_mean(json_t *replica, size_t a, double mean)
{
    const json_t *rows = json_object_get(replica, "deltas");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *cell = json_array_get(json_array_get(rows, i), a + 1);
        double number = json_real_value(cell), delta = number - mean, back = mean + delta;
        if (!isfinite(back))
            cli_fail("%g is too far from the mean of its column, %g", number, mean);
        json_real_set(cell, delta);
        if (back != number || !signbit(back) != !signbit(number))
            json_array_append_new(json_object_get(replica, "exact"),
                                  json_pack("[IIf]", (json_int_t)i, (json_int_t)a, number));
    }
}

/* The distance from a row to the one before it. */
static json_int_t distance_at(const json_t *rows, size_t i)
{
    return json_integer_value(json_array_get(json_array_get(rows, i), 0)) -
           json_integer_value(json_array_get(json_array_get(rows, i - 1), 0));
}

/* 0 if the replica has a single row. */
static json_int_t least_distance(const json_t *replica)
{
    const json_t *rows = json_object_get(replica, "deltas");
    json_int_t least = 0;
    for (size_t i = 1; i < json_array_size(rows); i++)
        least = least == 0 || distance_at(rows, i) < least ? distance_at(rows, i) : least;
    return least;
}

/* The gamma_method of pyerrors counts its lags in the least distance between any two rows. */
static bool warn_of_spacing(const json_t *replicas, const char *column)
{
    json_int_t unit = least_distance(json_array_get(replicas, 0));
    for (size_t r = 1; r < json_array_size(replicas); r++) {
        const json_int_t least = least_distance(json_array_get(replicas, r));
        unit = least < unit ? least : unit;
    }
    if (unit == 0) {
        cli_warn(TAG("export-spacing"),
                 "%.60s has a single row in some chain, and pyerrors will give it no error; leave "
                 "that chain out",
                 column);
        return true;
    }
    size_t all = 0, shortest = 0;
    for (size_t r = 0; r < json_array_size(replicas); r++) {
        const json_t *replica = json_array_get(replicas, r),
                     *rows = json_object_get(replica, "deltas");
        if (least_distance(replica) % unit != 0) {
            cli_warn(TAG("export-spacing"),
                     "the rows of %.60s are %lld and %lld steps apart in different chains, and "
                     "pyerrors will give it no error; thin the histories to one stride",
                     column, unit, least_distance(replica));
            return true;
        }
        for (size_t i = 1; i < json_array_size(rows); i++, all++)
            shortest += distance_at(rows, i) == unit;
    }
    if (2 * shortest < all)
        cli_warn(TAG("export-spacing"),
                 "only %zu of %zu distances between the rows of %.60s are the shortest, %lld, so "
                 "the error from pyerrors may be far off; thin the histories to one stride",
                 shortest, all, column, unit);
    return 2 * shortest < all;
}

static json_t *list_of(Export *e, const char **column, size_t columns, json_t *headers)
{
    json_t *replicas = json_array(), *means = json_array(), *tags = json_array();
    Sample *samples = xcalloc(e->rows, sizeof *samples);
    for (size_t r = 0; r < e->replicas; r++) {
        size_t count = find_samples(e, r, column[0], samples);
        if (count > 0)
            json_array_append_new(replicas,
                                  json_pack("{sssos[]}", "name", e->replica[r].name, "deltas",
                                            rows_of(samples, count, column, columns), "exact"));
    }
    free(samples);
    e->warned = e->warned || warn_of_spacing(replicas, column[0]);
    for (size_t a = 0; a < columns; a++) {
        double mean = mean_of(replicas, a);
        for (size_t r = 0; r < json_array_size(replicas); r++)
            subtract_mean(json_array_get(replicas, r), a, mean);
        json_array_append_new(means, json_real(mean));
        if (json_array_append_new(
                tags, json_pack("{sssO}", "column", column[a], "headers", headers)) != 0)
            cli_fail("the name of column '%.60s' is not UTF-8; rename it", column[a]);
    }
    return json_pack("{sssososos[{ssso}]}", "type", "List", "layout", json_sprintf("%zu", columns),
                     "tag", tags, "value", means, "data", "id", e->id, "replica", replicas);
}

static bool in_same_segments(const Export *e, const char *a, const char *b)
{
    for (const Piece *piece = e->piece; piece < e->piece + e->pieces; piece++)
        if ((table_find(piece->table, a) < 0) != (table_find(piece->table, b) < 0))
            return false;
    return true;
}

static int pack_text(const char *text, size_t size, void *archive)
{
    return gzfwrite(text, 1, size, archive) == size ? 0 : -1;
}

static void save(const json_t *root, const char *path)
{
    Output *output = output_open(path);
    if (output_is_terminal(output))
        cli_usage_error("--to pyerrors writes binary data; give --output NAME.json.gz");
    /* Random digits pack hardly better at a higher level, which takes several times as long. */
    gzFile archive = gzdopen(dup(fileno(output_stream(output))), "wb1");
    if (!archive || json_dump_callback(root, pack_text, archive, JSON_COMPACT) != 0 ||
        gzclose(archive) != Z_OK)
        output_fail(output);
    output_close(output);
}

void pyerrors_write(const TableList *list, const char *path)
{
    jsonfile_prepare();
    Export e = survey(list);
    json_t *headers = headers_of(&e), *structures = json_array();
    for (size_t a = 0, end = 0; a < e.columns; a = end) {
        while (end < e.columns && in_same_segments(&e, e.column[a], e.column[end]))
            end++;
        json_array_append_new(structures, list_of(&e, e.column + a, end - a, headers));
    }
    json_t *root = json_pack("{ssssso}", "program", "nspt " NSPT_VERSION, "version", "1.1",
                             "obsdata", structures);
    save(root, path);
    json_decref(root);
    json_decref(headers);
    for (size_t r = 0; r < e.replicas; r++)
        free(e.replica[r].name);
    free(e.replica);
    json_decref(e.by_seed);
    free(e.piece);
    free(e.column);
    free(e.id);
}

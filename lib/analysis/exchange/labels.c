#include "exchange/labels.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "table/columns.h"
#include "table/row.h"

const json_t *labels_tag(const json_t *structure, size_t place)
{
    const json_t *tags = json_object_get(structure, "tag");
    /* A Corr has them one level down, beside its plateau range. */
    return json_array_get(json_is_object(tags) ? json_object_get(tags, "tag") : tags, place);
}

/* A dictionary is kept in the description, with a word and a number in place of each structure. The
 * word is DICTOBS unless the user chose another, which only the sentence in INFO tells. */
static char *placeholder_of(const json_t *description)
{
    const char *info = json_string_value(json_object_get(description, "INFO"));
    const char *end = info ? strstr(info, "[0-9]+") : NULL, *start = end;
    while (end && start > info && start[-1] != ' ')
        start--;
    return end ? xprintf("%.*s", (int)(end - start), start) : xstrdup("DICTOBS");
}

/* "w" and "0" give w0, and "w2x1" and "0" give w2x1_0. A number alone counts the p_n. */
static char *joined(const char *path, const char *key)
{
    const bool number = column_number(key, "") >= 0;
    if (!*path)
        return xprintf("%s%s", number ? "p" : "", key);
    const bool apart = !number || isdigit((unsigned char)path[strlen(path) - 1]);
    return xprintf("%s%s%s", path, apart ? "_" : "", key);
}

static char *numbered(const char *path, size_t place)
{
    char key[32];
    snprintf(key, sizeof key, "%zu", place);
    return joined(path, key);
}

/* Enters the path of each placeholder below this value in `paths`, under the placeholder. */
static void find_paths(json_t *paths, json_t *value, const char *path)
{
    if (json_is_string(value))
        json_object_set_new(paths, json_string_value(value), json_string(path));
    for (size_t i = 0; i < json_array_size(value); i++) {
        char *longer = numbered(path, i);
        find_paths(paths, json_array_get(value, i), longer);
        free(longer);
    }
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        char *longer = joined(path, json_object_iter_key(at));
        find_paths(paths, json_object_iter_value(at), longer);
        free(longer);
    }
}

/* The name that its owner gave to an observable, as a new string, or NULL. */
static char *own_name(const json_t *structure, size_t place, const char *path)
{
    const char *tag = json_string_value(labels_tag(structure, place));
    const char *type = json_string_value(json_object_get(structure, "type"));
    if (tag && column_number(tag, "p") >= 0)
        return xstrdup(tag);
    if (!path)
        return NULL;
    char *key = type && strcmp(type, "Obs") == 0 ? xstrdup(path) : numbered(path, place);
    char *name = cell_name(key);
    free(key);
    return name;
}

static void add_name(json_t *names, const char *file, const char *column, const char *given,
                     const char *own)
{
    if (!column && given && own && column_number(own, "p") >= 0 && column_number(given, "p") >= 0 &&
        strcmp(given, own) != 0)
        cli_warn(TAG("key-overridden"), "%s names an observable %s, but --columns makes it %s",
                 file, own, given);
    const char *name = column ? column : given ? given : own;
    json_t *text = name ? json_string(name) : json_sprintf("p%zu", json_array_size(names));
    if (json_array_append_new(names, text) != 0)
        cli_fail("%s: the names in --columns must be UTF-8", file);
}

json_t *labels_names(const char *file, const json_t *root, size_t count, const char *given_names)
{
    Row given = {0};
    if (given_names)
        row_split_names(&given, given_names, count + 1);
    if (given_names && (given.count != count + 1 || strcmp(given.text[0], "step") != 0))
        cli_fail("%s: --columns must be step and a name for each of the %zu observables", file,
                 count);
    const json_t *structures = json_object_get(root, "obsdata");
    const json_t *description = json_object_get(root, "description");
    json_t *paths = json_object(), *names = json_array();
    if (json_array_size(structures) > 1 || count == 1)
        find_paths(paths, json_object_get(description, "OBSDICT"), "");
    char *word = placeholder_of(description);
    for (size_t k = 0; k < json_array_size(structures); k++) {
        const json_t *structure = json_array_get(structures, k);
        char *placeholder = xprintf("%s%zu", word, k);
        const char *path = json_string_value(json_object_get(paths, placeholder));
        for (size_t a = 0; a < json_array_size(json_object_get(structure, "value")); a++) {
            char *own = own_name(structure, a, path);
            add_name(names, file,
                     json_string_value(json_object_get(labels_tag(structure, a), "column")),
                     given_names ? given.text[json_array_size(names) + 1] : NULL, own);
            free(own);
        }
        free(placeholder);
    }
    free(word);
    json_decref(paths);
    row_free(&given);
    return names;
}

struct Labels {
    const char *file;
    json_t *headers;
    json_t *by_ending;  /* the same lists, under the names of their replicas after the '|' */
    const json_t *only; /* the list of the one replica, if the file too has just one */
    Header shared;
};

static const char *ending_of(const char *replica)
{
    const char *bar = strchr(replica, '|');
    return bar ? bar + 1 : replica;
}

/* False unless the text is "key=value", and may stand in a header. */
static bool add_key(Header *header, const char *text)
{
    char *line = xprintf("#%s", text);
    HeaderEntry entry;
    const bool good = header_parse_entry(line, &entry) && strcmp(entry.key, "columns") != 0 &&
                      header->count < MAX_HEADER_KEYS && strlen(entry.value) <= MAX_VALUE_LENGTH;
    if (good)
        header_set(header, entry.key, "%s", entry.value);
    free(line);
    return good;
}

static Header header_of(const char *file, const json_t *segment)
{
    Header header = {0};
    json_t *keys = json_object_get(segment, "keys");
    for (void *at = json_object_iter(keys); at; at = json_object_iter_next(keys, at)) {
        const char *value = json_string_value(json_object_iter_value(at));
        char *text = xprintf("%s=%s", json_object_iter_key(at), value ? value : "");
        if (!value || !add_key(&header, text))
            cli_fail("%s: the tag of an observable has '%.60s', which is no key of a header", file,
                     text);
        free(text);
    }
    return header;
}

static void keep_shared(Header *shared, const Header *other)
{
    for (size_t k = shared->count; k-- > 0;) {
        const char *value = header_get(other, shared->entry[k].key);
        if (!value || strcmp(value, shared->entry[k].value) != 0)
            header_remove(shared, shared->entry[k].key);
    }
}

/* Arithmetic in pyerrors drops the tags, but keeps the name "nspt key=value ..." of the ensemble.
 */
static Header header_of_ensemble(const char *ensemble)
{
    Header header = {0};
    char *words = xstrdup(strncmp(ensemble, "nspt ", strlen("nspt ")) == 0 ? ensemble : ""), *rest;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        add_key(&header, word);
    free(words);
    return header;
}

Labels *labels_open(const char *file, const char *ensemble, json_t *headers, size_t replicas)
{
    Labels *labels = xcalloc(1, sizeof *labels);
    *labels = (Labels){file, headers, json_object(), .shared = header_of_ensemble(ensemble)};
    size_t seen = 0;
    for (void *at = json_object_iter(headers); at; at = json_object_iter_next(headers, at)) {
        json_t *segments = json_object_iter_value(at);
        json_object_set(labels->by_ending, ending_of(json_object_iter_key(at)), segments);
        if (replicas == 1 && json_object_size(headers) == 1)
            labels->only = segments;
        for (size_t k = 0; k < json_array_size(segments); k++) {
            Header header = header_of(file, json_array_get(segments, k));
            if (seen++ == 0) {
                header_free(&labels->shared);
                labels->shared = header_copy(&header);
            }
            keep_shared(&labels->shared, &header);
            header_free(&header);
        }
    }
    header_remove(&labels->shared, "start-step");
    header_remove(&labels->shared, "start-time");
    return labels;
}

void labels_close(Labels *labels)
{
    json_decref(labels->by_ending);
    header_free(&labels->shared);
    free(labels);
}

static Header header_of_stranger(const Labels *labels, const char *replica)
{
    Header header = header_copy(&labels->shared);
    const char *ending = ending_of(replica);
    uint64_t seed = 0;
    if (strncmp(ending, "seed=", strlen("seed=")) != 0 ||
        parse_unsigned(ending + strlen("seed="), &seed))
        seed = XXH64(replica, strlen(replica), 0);
    header_set(&header, "seed", "%" PRIu64, seed);
    header_set(&header, "replica", "%.1000s", replica);
    header_set(&header, "from", "pyerrors");
    return header;
}

typedef struct {
    double first;
    size_t place; /* in the tag */
} Start;

static int by_first(const void *a, const void *b)
{
    const Start *x = a, *y = b;
    if (x->first != y->first)
        return x->first < y->first ? -1 : 1;
    return (x->place > y->place) - (x->place < y->place);
}

Spans labels_spans(const Labels *labels, const char *replica)
{
    const json_t *segments = json_object_get(labels->headers, replica);
    segments = segments ? segments : json_object_get(labels->by_ending, ending_of(replica));
    segments = segments ? segments : labels->only;
    const size_t count = json_array_size(segments);
    Spans spans = {.span = xcalloc(count + 1, sizeof(Span))};
    Start *start = xcalloc(count + 1, sizeof *start);
    for (size_t k = 0; k < count; k++) {
        const json_t *first = json_object_get(json_array_get(segments, k), "first");
        if (!json_is_number(first))
            cli_fail("%s: a header in the tag of an observable has no number as its 'first' "
                     "configuration; leave the tags as nspt-import wrote them",
                     labels->file);
        start[k] = (Start){json_number_value(first), k};
    }
    qsort(start, count, sizeof *start, by_first);
    for (size_t k = 0; k < count; k++)
        if (k == 0 || start[k].first > start[k - 1].first)
            spans.span[spans.count++] = (Span){
                start[k].first, header_of(labels->file, json_array_get(segments, start[k].place))};
    if (count == 0)
        spans.span[spans.count++].header = header_of_stranger(labels, replica);
    free(start);
    return spans;
}

void spans_free(Spans *spans)
{
    for (size_t k = 0; k < spans->count; k++)
        header_free(&spans->span[k].header);
    free(spans->span);
}

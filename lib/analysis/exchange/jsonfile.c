#include "exchange/jsonfile.h"

#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "files/input.h"

typedef struct {
    Unpacker *unpacker;
    const char *file;
    size_t bytes, objects;
    bool quoted, escaped; /* inside a string, and there just after a backslash */
    size_t nan;           /* the letters of a NaN that have passed */
} Feed;

static void *allocate(size_t size)
{
    return xrealloc(NULL, size, 1);
}

void jsonfile_prepare(void)
{
    json_set_alloc_funcs(allocate, free);
}

/* Counts the objects, and turns NaN into an empty list, which has the same length. */
static void scan(Feed *feed, char *c)
{
    if (feed->quoted) {
        feed->quoted = feed->escaped || *c != '"';
        feed->escaped = !feed->escaped && *c == '\\';
    } else if (*c == "NaN"[feed->nan]) {
        *c = "[ ]"[feed->nan];
        feed->nan = (feed->nan + 1) % 3;
    } else if (feed->nan > 0) {
        *c = '?'; /* some other word, which must not pass for the start of a list */
    } else {
        feed->quoted = *c == '"';
        feed->objects += *c == '{';
    }
}

bool jsonfile_is_nan(const json_t *value)
{
    return json_is_array(value) && json_array_size(value) == 0;
}

static size_t feed_text(void *buffer, size_t size, void *context)
{
    Feed *feed = context;
    char *text = buffer;
    Error error;
    if (!unpacker_read(feed->unpacker, text, &size, &error))
        cli_fail("%s", error.text);
    if (feed->bytes == 0 && size >= 3 && memcmp(text, u8"\ufeff", 3) == 0)
        memset(text, ' ', 3); /* jansson takes no byte-order mark */
    for (size_t i = 0; i < size; i++)
        scan(feed, &text[i]);
    if ((feed->bytes += size) > MAX_JSON_BYTES)
        cli_fail("%s: the text is longer than the limit of %d bytes; save fewer replicas in a file",
                 feed->file, MAX_JSON_BYTES);
    if (feed->objects > MAX_JSON_OBJECTS)
        cli_fail("%s: there are more JSON objects than the limit of %d; save fewer observables or "
                 "replicas in a file",
                 feed->file, MAX_JSON_OBJECTS);
    return size;
}

json_t *jsonfile_load(const char *path)
{
    jsonfile_prepare();
    FILE *stream = input_open(path);
    Feed feed = {.unpacker = unpacker_new(stream, input_name(path)), .file = input_name(path)};
    json_error_t error;
    json_t *root = json_load_callback(feed_text, &feed,
                                      JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (!root)
        cli_fail("%s:%d: %s; give a file from dump_to_json of pyerrors, in UTF-8", feed.file,
                 error.line, error.text);
    unpacker_free(feed.unpacker);
    input_close(stream);
    return root;
}

/* JSON as Python writes it, plain or from gzip. */
#ifndef NSPT_EXCHANGE_JSONFILE_H
#define NSPT_EXCHANGE_JSONFILE_H

#include <jansson.h>
#include <stdbool.h>

/* An object takes a hundred times the memory of its text, so they have a limit of their own. */
enum { MAX_JSON_BYTES = 1 << 30, MAX_JSON_OBJECTS = 1 << 21 };

/* Makes jansson fail as all else does when memory is short. Left alone, it would drop items. */
void jsonfile_prepare(void);

/* Reads a file, or standard input for NULL or "-". All numbers become reals. Fails on bad JSON, and
 * as soon as a limit is passed. */
json_t *jsonfile_load(const char *path);

/* Whether the file had Python's NaN here, which JSON lacks. */
bool jsonfile_is_nan(const json_t *value);

#endif

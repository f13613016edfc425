/* The head of a table or field record: "# nspt KIND VERSION", then "# key = value" lines in order.
 * A zeroed Header is empty and valid. It owns its strings. */
#ifndef NSPT_TABLE_HEADER_H
#define NSPT_TABLE_HEADER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cli/message.h"

enum { KIND_SIZE = 32, MAX_KEY_LENGTH = 64, MAX_VALUE_LENGTH = 32768, MAX_HEADER_KEYS = 1024 };

typedef struct {
    char *key, *value;
} HeaderEntry;

typedef struct {
    char kind[KIND_SIZE]; /* "" if the file did not say */
    int version;
    size_t count;
    HeaderEntry *entry;
    char *origin; /* where it was read, for messages; NULL if it was built here */
} Header;

/* An empty header of version 1. */
Header header_new(const char *kind);
/* A header of version 1 and another kind, with all the keys of source. */
Header header_derive(const char *kind, const Header *source);
Header header_copy(const Header *source);
void header_free(Header *header);

void header_set_kind(Header *header, const char *kind);
/* Replaces a key in its place, or appends it. Control characters in the value become blanks,
 * and bytes that are not UTF-8 become '?'. */
void header_set(Header *header, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);
void header_set_real(Header *header, const char *key, double value);
void header_set_reals(Header *header, const char *key, const double *values, size_t count);
void header_set_extents(Header *header, const char *key, const int extent[4]);
/* Sets every key that source has. */
void header_update(Header *header, const Header *source);
/* The same for keys from the user's options, with a warning for each value that they change. */
void header_overrule(Header *header, const Header *given);
void header_remove(Header *header, const char *key);

bool text_is_utf8(const char *text);

/* The value, or NULL. */
const char *header_get(const Header *header, const char *key);
/* These return false and leave the value alone if the key is absent, and fail if it is malformed.
 */
bool header_integer(const Header *header, const char *key, int64_t *value);
bool header_unsigned(const Header *header, const char *key, uint64_t *value);
bool header_real(const Header *header, const char *key, double *value);
bool header_extents(const Header *header, const char *key, int extent[4]);

/* The origin, or "this run". */
const char *header_origin(const Header *header);

/* How a value begins if a result combines tables that differ in it. */
#define MIXED "mixed("

/* All that a reader must know of the meaning of keys. The table in theory/keys.c answers both. */
typedef enum { ROLE_DEFINING, ROLE_REMARK, ROLE_UNKNOWN } KeyRole;
KeyRole header_key_role(const char *key);
/* Whether two values of a key mean the same: 0.10 and 0.1, 8 and 8x8x8x8, masses 0 and 0,0. */
bool header_values_agree(const char *key, const char *a, const char *b);

/* The lines of the header as a new string. */
char *header_format(const Header *header);

/* Parse one line, given without its newline, and return false if it has another form.
 * header_parse_entry cuts the line in place and puts the key in lower case. */
bool header_parse_kind(const char *line, Header *header);
bool header_parse_entry(char *line, HeaderEntry *entry);

#endif

/* The framing of a field record, which nspt-fields(5) specifies: a text head that ends with its own
 * checksum, the sites, and a trailer with theirs. Nothing here ends the tool on bad input. */
#ifndef NSPT_ARCHIVE_RECORD_H
#define NSPT_ARCHIVE_RECORD_H

#include <stdio.h>

#include "theory/theory.h"

enum {
    RECORD_VERSION = 1,
    RECORD_HEAD_SIZE = 16384, /* the longest head, with a terminating zero */
    RECORD_TRAILER_BYTES = 31,
    RECORD_MAX_NC = 16
};

#define RECORD_MAX_STEP INT64_C(1000000000000000)

typedef struct {
    Header header; /* the keys of the run: all but step and head-checksum */
    int extent[4], nc, order;
    Twist twist;
    int64_t step, start_step; /* the field has had start_step + step updates */
    int64_t sites;
    size_t head_bytes, site_bytes;
    uint64_t head_checksum;
} Record;

typedef enum { HEAD_READ, HEAD_END, HEAD_CUT_SHORT, HEAD_BAD } HeadStatus;

/* Reads the text of the next head, and not a byte more. HEAD_END is the end of the stream between
 * records. The last two statuses set the error. */
HeadStatus record_read_head(FILE *stream, char head[RECORD_HEAD_SIZE], Error *error);

/* The head of a record with the given keys, as a new string. */
char *record_format_head(const Header *header, int64_t step);

/* Checks a head and its limits. On success the caller frees record->header. */
bool record_parse_head(const char *head, Record *record, Error *error);

/* The bytes of the sites, and of the whole record. */
int64_t record_data_bytes(const Record *record);
int64_t record_bytes(const Record *record);

/* The share of `count` sites, from the global site `first` on, in the checksum. Shares add up
 * modulo 2^64, in any order. */
uint64_t record_checksum(const Record *record, const void *sites, int64_t first, size_t count);

void record_format_trailer(char trailer[RECORD_TRAILER_BYTES + 1], uint64_t checksum);

#endif

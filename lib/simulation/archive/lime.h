/* LIME, the container of SciDAC files: a sequence of records, each a head of 144 bytes with a type
 * and a length, then its data, padded to a multiple of 8 bytes. */
#ifndef NSPT_ARCHIVE_LIME_H
#define NSPT_ARCHIVE_LIME_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { LIME_HEAD_BYTES = 144, LIME_TYPE_SIZE = 128 };
/* The place of a record in its message. */
enum { LIME_MIDDLE = 0, LIME_BEGINS = 0x80, LIME_ENDS = 0x40 };

typedef struct {
    char type[LIME_TYPE_SIZE + 1];
    uint64_t bytes;
} LimeHead;

/* False if the bytes are not a head. */
bool lime_parse_head(const unsigned char bytes[LIME_HEAD_BYTES], LimeHead *head);

/* The bytes that the data take with their padding. */
uint64_t lime_padded(uint64_t bytes);

/* Begins a record whose data the caller writes and pads, or writes a whole one. */
void lime_write_head(FILE *stream, const char *type, int place, uint64_t bytes);
void lime_write_text(FILE *stream, const char *type, int place, const char *text);

#endif

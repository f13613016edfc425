/* Reads a field stream. Every call is collective, and bad data ends the tool. The ranks read a
 * regular file side by side; anything else passes through rank 0 in pieces. */
#ifndef NSPT_ARCHIVE_READER_H
#define NSPT_ARCHIVE_READER_H

#include "archive/record.h"
#include "gauge/links.h"

typedef struct FieldReader FieldReader;

/* NULL or "-" is standard input. */
FieldReader *field_reader_open(const char *path);
void field_reader_close(FieldReader *reader);

/* The head of the next record, valid until the next call, or NULL at the end. A stream with no
 * record is an error. The sites of the record before are passed over if they were not loaded, which
 * only a regular file allows. */
const Record *field_reader_next(FieldReader *reader);

/* False if the current record is the last of a regular file, or if there is no telling. */
bool field_reader_has_more(const FieldReader *reader);

/* Reads the sites of the current record into links of the same lattice, and verifies the checksum.
 * Orders that the links lack are dropped; those that the record lacks are filled in so that the
 * links lie in the group. */
void field_reader_load(FieldReader *reader, const Links *links);

#endif

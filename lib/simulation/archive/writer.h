/* Writes a field stream. Every call is collective, and any error ends the tool. The ranks write a
 * regular file side by side; anything else passes through rank 0 in pieces. */
#ifndef NSPT_ARCHIVE_WRITER_H
#define NSPT_ARCHIVE_WRITER_H

#include "gauge/links.h"
#include "table/header.h"

/* What becomes of a regular file. */
typedef enum {
    FIELDS_REPLACE, /* the records go to FILE.partial, which is synced and renamed on closing */
    FIELDS_APPEND
} FieldsMode;

typedef struct FieldWriter FieldWriter;

/* NULL or "-" is standard output. A terminal is refused. Only one writer at a time may replace. */
FieldWriter *field_writer_open(const char *path, FieldsMode mode);
void field_writer_close(FieldWriter *writer);

/* One record. The header has the keys of the run, with the lattice, nc, twist and order of the
 * links. Links that are not finite are an error, and nothing is written. */
void field_writer_put(FieldWriter *writer, const Header *header, int64_t step, const Links *links);

/* Returns once the records so far are on disk. */
void field_writer_sync(FieldWriter *writer);

#endif

/* The records of a tool's input, one by one, as links.
 *
 *     for (FieldSource in = {.files = files}; field_source_next(&in);)
 *         use(&in.record->header, in.record->step, &in.links);
 *
 * The loop must run to its end, which frees everything. */
#ifndef NSPT_ARCHIVE_SOURCE_H
#define NSPT_ARCHIVE_SOURCE_H

#include "archive/reader.h"
#include "cli/options.h"

typedef struct {
    Operands files; /* none means standard input */
    /* The memory that the tool needs besides the links, in units of theirs. It may be 0. */
    double workspace;

    const Record *record; /* its header has an origin, "file: record 3", for messages */
    Links links;          /* the caller may change them */
    bool new_shape;       /* the lattice and links were made anew for this record */
    bool new_run;         /* a key differs from the record before, or the step has not risen */

    Lattice *lattice;
    FieldReader *reader;
    size_t opened;
    Header previous;
    int64_t previous_step;
} FieldSource;

/* Loads the next record, or returns false. Collective. */
bool field_source_next(FieldSource *source);

#endif

/* Writes a text table: the header, the "# columns" line, then rows.
 *
 *     TableWriter *writer = writer_open(&destination, &header);
 *     writer_columns(writer, "beta sum error");
 *     writer_real(writer, beta), ...      a row ends when it has a cell for every column
 *     writer_close(writer);
 *
 * Plain notation is exact and streams. Compact notation is for reading: it aligns the columns,
 * rounds, prints a column and the "error" or "NAME_error" column after it as 2.5361(12), and leaves
 * out the covariance. Histories and tables with no column names are always plain. */
#ifndef NSPT_TABLE_WRITER_H
#define NSPT_TABLE_WRITER_H

#include <stddef.h>
#include <stdint.h>

#include "cli/message.h"
#include "files/output.h"
#include "table/header.h"

typedef enum { NOTATION_AUTO, NOTATION_PLAIN, NOTATION_COMPACT } Notation;

/* Zeroed, it is standard output, compact on a terminal and plain elsewhere. */
typedef struct {
    const char *path;
    int notation; /* a Notation */
} Destination;

/* Rows for a tool's table of options. */
// clang-format off
#define OUTPUT_OPTION(destination) \
    {"output", "FILE", "write to FILE, not to standard output", .text = &(destination)->path}
#define NOTATION_OPTION(destination) \
    {"notation", "auto|plain|compact", \
     "exact numbers, or 2.536(1) for reading (default auto: compact on a terminal)", \
     .choice = &(destination)->notation}
// clang-format on

/* A usage error if the second output of a tool, named by this option, goes where the first does. */
void require_separate_destinations(const Destination *first, const Destination *second,
                                   const char *option);

typedef struct TableWriter TableWriter;

/* Opens the destination with output_open. The header may be NULL. */
TableWriter *writer_open(const Destination *destination, const Header *header);
/* Writes in plain notation to an output that stays the caller's to flush and close. */
TableWriter *writer_attach(Output *output, const Header *header);

/* Appends column names, with blanks between them. Call it as often as needed before any cell. */
void writer_columns(TableWriter *writer, const char *format, ...) PRINTF_LIKE(2, 3);
/* Instead of names: a bare matrix with this many columns. */
void writer_bare_columns(TableWriter *writer, size_t count);

void writer_real(TableWriter *writer, double value);
void writer_reals(TableWriter *writer, const double *values, size_t count);
void writer_integer(TableWriter *writer, int64_t value);
void writer_word(TableWriter *writer, const char *word);

/* Finishes the table, closes an output that writer_open opened, and frees the writer. */
void writer_close(TableWriter *writer);

#endif

/* The sites of a record in pieces of bounded size, each held by one rank. */
#ifndef NSPT_ARCHIVE_PIECES_H
#define NSPT_ARCHIVE_PIECES_H

#include "archive/record.h"
#include "lattice/lattice.h"

enum { PIECE_BYTES = 4 << 20 };

typedef struct {
    int64_t first; /* global site */
    size_t count, bytes;
    int64_t offset; /* from the start of the record */
    int owner;      /* the rank */
} Piece;

/* The sites in the largest piece. */
size_t piece_capacity(const Record *record);

/* Moves from a zeroed piece to the first, and from each to the next; false after the last. It
 * visits the pieces of all ranks, or of this one alone. */
bool piece_next(Piece *piece, const Record *record, const Lattice *lattice, bool all_ranks);

#endif

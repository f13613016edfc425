#include "archive/pieces.h"

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

size_t piece_capacity(const Record *record)
{
    return (size_t)least(record->sites, (int64_t)(PIECE_BYTES / record->site_bytes));
}

bool piece_next(Piece *piece, const Record *record, const Lattice *lattice, bool all_ranks)
{
    const int self = lattice_rank(lattice, 0, lattice->place[0]);
    int64_t first = piece->first + (int64_t)piece->count, run = 0;
    for (; first < record->sites; first += run) {
        const int owner = lattice_owner(lattice, first, &run);
        if (!all_ranks && owner != self)
            continue;
        const size_t count = (size_t)least((int64_t)piece_capacity(record), run);
        *piece =
            (Piece){.first = first,
                    .count = count,
                    .bytes = count * record->site_bytes,
                    .offset = (int64_t)record->head_bytes + first * (int64_t)record->site_bytes,
                    .owner = owner};
        return true;
    }
    return false;
}

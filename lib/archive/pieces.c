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
    const int64_t slice = lattice_slice_volume(lattice), slab = slice * lattice->thickness;
    const int64_t begin = all_ranks ? 0 : slice * lattice->first_slice;
    const int64_t end = all_ranks ? record->sites : begin + slice * lattice->slices;
    const int64_t first = piece->count > 0 ? piece->first + (int64_t)piece->count : begin;
    const int64_t count =
        least((int64_t)piece_capacity(record), least(end - first, slab - first % slab));
    *piece = (Piece){.first = first,
                     .count = (size_t)count,
                     .bytes = (size_t)count * record->site_bytes,
                     .offset = (int64_t)record->head_bytes + first * (int64_t)record->site_bytes,
                     .owner = (int)(first / slab)};
    return count > 0;
}

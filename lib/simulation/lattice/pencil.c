#include "lattice/pencil.h"

#include "machine/traffic.h"

Pencils pencils_describe(const Lattice *lattice, int mu, size_t columns, size_t size)
{
    const int parts = lattice->grid[mu], part = lattice->place[mu];
    Pencils pencils = {mu, 1, columns, size, part_begin((long)columns, parts, part), 0};
    pencils.count = part_begin((long)columns, parts, part + 1) - pencils.first;
    for (int nu = mu + 1; nu < DIMENSIONS; nu++)
        pencils.outer *= lattice->length[nu];
    return pencils;
}

/* Each rank begins with itself and goes round the line, so that they do not all address one. */
/* NOLINTNEXTLINE(readability-non-const-parameter): a message writes to one of them */
static void trade(const Lattice *lattice, const Pencils *pencils, double *cut, double *whole,
                  bool gathering)
{
    const int mu = pencils->mu, parts = lattice->grid[mu], cell = lattice->cell[mu];
    const long columns = (long)pencils->columns, size = (long)pencils->size;
    const long row = (long)pencils->count * size;
    for (int i = 0; i < parts; i++) {
        const int part = (lattice->place[mu] + i) % parts, rank = lattice_rank(lattice, mu, part);
        const long left = part_begin(columns, parts, part), low = part_begin(cell, parts, part);
        const Strided its_columns = {cut + left * size, pencils->outer * lattice->length[mu],
                                     (part_begin(columns, parts, part + 1) - left) * size,
                                     columns * size};
        const Strided its_rows = {whole + low * row, pencils->outer,
                                  (part_begin(cell, parts, part + 1) - low) * row, cell * row};
        traffic_receive(gathering ? its_rows : its_columns, rank);
        traffic_send(gathering ? its_columns : its_rows, rank);
    }
    traffic_wait();
}

void pencils_gather(const Lattice *lattice, const Pencils *pencils, void *whole, void *cut)
{
    trade(lattice, pencils, cut, whole, true);
}

void pencils_scatter(const Lattice *lattice, const Pencils *pencils, void *cut, void *whole)
{
    trade(lattice, pencils, cut, whole, false);
}

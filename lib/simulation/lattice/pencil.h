/* Arrays that are cut along one direction as the blocks are, and their pencils, which are whole
 * along it. Only the ranks in one line of the grid exchange anything. */
#ifndef NSPT_LATTICE_PENCIL_H
#define NSPT_LATTICE_PENCIL_H

#include "lattice/lattice.h"

/* A rank holds cut[outer][lattice->length[mu]][columns] before, and whole[outer][lattice->cell[mu]]
 * [count] after, with the columns from `first` on. The items have `size` doubles. */
typedef struct {
    int mu;
    size_t outer, columns, size;
    size_t first, count;
} Pencils;

/* The columns are dealt out among the ranks of the line, and some may get none. */
Pencils pencils_describe(const Lattice *lattice, int mu, size_t columns, size_t size);

/* An all-to-all exchange within each line, and its inverse. Collective. */
void pencils_gather(const Lattice *lattice, const Pencils *pencils, void *whole, void *cut);
void pencils_scatter(const Lattice *lattice, const Pencils *pencils, void *cut, void *whole);

#endif

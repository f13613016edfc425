/* The blocks are summed along x, those sums along y, and so on. Each line of a column is summed by
 * one thread of one rank, so the grid decides who adds, and never in which order. */
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "lattice/pencil.h"
#include "machine/ranks.h"

/* A new array [outer][count] from [outer][length][count]. */
static double *sum_lines(const double *whole, size_t outer, size_t length, size_t count)
{
    double *sums = xcalloc(outer * count, sizeof *sums);
#pragma omp parallel for schedule(static) if (outer * length * count > 4096)
    for (size_t line = 0; line < outer; line++) {
        const double *row = whole + line * length * count;
        for (size_t k = 0; k < length; k++, row += count) {
            for (size_t i = 0; i < count; i++)
                sums[line * count + i] += row[i];
        }
    }
    return sums;
}

void lattice_sum(const Lattice *lattice, double *total, const double *partial, size_t count)
{
    double *sums = NULL;
    size_t first = 0, columns = count;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Pencils pencils = pencils_describe(lattice, mu, columns, 1);
        double *whole = NULL;
        if (lattice->grid[mu] > 1) {
            whole = xcalloc(pencils.outer * lattice->cell[mu] * pencils.count, sizeof *whole);
            pencils_gather(lattice, &pencils, whole, (double *)partial);
        }
        double *next =
            sum_lines(whole ? whole : partial, pencils.outer, lattice->cell[mu], pencils.count);
        free(whole);
        free(sums);
        partial = sums = next;
        first += pencils.first;
        columns = pencils.count;
    }
    /* One rank has each total, and the others add exact zeros to it. */
    memset(total, 0, count * sizeof *total);
    memcpy(total + first, sums, columns * sizeof *total);
    ranks_sum(total, count);
    free(sums);
}

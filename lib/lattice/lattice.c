#include "lattice/lattice.h"

#include <stdlib.h>

#include "cli/alloc.h"
#include "lattice/crossing.h"
#include "machine/ranks.h"

/* Halving the longest side keeps the faces of the cell, where lanes must be permuted, few. Among
 * equals z goes first, because it may be untwisted. */
static void cut_into_cells(Lattice *lattice)
{
    for (int mu = 0; mu < TIME; mu++) {
        lattice->cuts[mu] = 1;
        lattice->cell[mu] = lattice->extent[mu];
    }
    for (lattice->lanes = 1; lattice->lanes < LANES; lattice->lanes *= 2) {
        int longest = -1;
        for (int mu = 0; mu < TIME; mu++) {
            if (lattice->cell[mu] % 2 == 0 &&
                (longest < 0 || lattice->cell[mu] >= lattice->cell[longest]))
                longest = mu;
        }
        if (longest < 0)
            break;
        lattice->cuts[longest] *= 2;
        lattice->cell[longest] /= 2;
    }
}

/* The slabs are those of FFTW-MPI. No other choice makes the thickest one thinner. */
Lattice lattice_describe(const int extent[DIMENSIONS], int nc, Twist twist, int ranks, int rank)
{
    Lattice lattice = {.extent = {extent[0], extent[1], extent[2], extent[3]},
                       .nc = nc,
                       .twist = twist,
                       .ranks = ranks,
                       .thickness = (extent[TIME] + ranks - 1) / ranks};
    const int first = rank * lattice.thickness, end = first + lattice.thickness;
    lattice.first_slice = first < extent[TIME] ? first : extent[TIME];
    lattice.slices = (end < extent[TIME] ? end : extent[TIME]) - lattice.first_slice;
    cut_into_cells(&lattice);
    lattice.slice_blocks = (size_t)lattice.cell[0] * lattice.cell[1] * lattice.cell[2];
    lattice.blocks = lattice.slice_blocks * lattice.slices;
    return lattice;
}

static Neighbour find_neighbour(const Lattice *lattice, size_t block, int step)
{
    const int mu = step % DIMENSIONS, length = mu == TIME ? lattice->slices : lattice->cell[mu];
    size_t stride = 1;
    for (int nu = 0; nu < mu; nu++)
        stride *= lattice->cell[nu];
    const int here = (int)(block / stride % length), there = here + (step < BACKWARD ? 1 : -1);
    const bool leaves = there < 0 || there == length;
    Neighbour neighbour = {
        .block = (uint32_t)(block - here * stride + (there + length) % length * stride),
        .crosses = leaves};
    if (mu == TIME) {
        const int t = lattice->first_slice + there;
        neighbour.wraps = t < 0 || t == lattice->extent[TIME];
        neighbour.crosses = neighbour.wraps && twist_acts(lattice->twist, TIME);
        neighbour.remote = leaves && lattice->ranks > 1;
        if (neighbour.remote)
            neighbour.block = (uint32_t)(block % stride);
    }
    return neighbour;
}

Lattice *lattice_create(const int extent[DIMENSIONS], int nc, Twist twist)
{
    Lattice *lattice = xcalloc(1, sizeof *lattice);
    *lattice = lattice_describe(extent, nc, twist, ranks_count(), ranks_self());
    if (lattice->blocks > UINT32_MAX)
        cli_fail("%zu vectors of sites are too many for one rank; use more ranks", lattice->blocks);
    lattice->neighbour = xcalloc(lattice->blocks, sizeof *lattice->neighbour);
    for (size_t block = 0; block < lattice->blocks; block++) {
        for (int step = 0; step < STEPS; step++)
            lattice->neighbour[block][step] = find_neighbour(lattice, block, step);
    }
    lattice->crossing = crossing_create(lattice);
    return lattice;
}

void lattice_destroy(Lattice *lattice)
{
    if (!lattice)
        return;
    free(lattice->neighbour);
    free(lattice->crossing);
    free(lattice);
}

int64_t lattice_slice_volume(const Lattice *lattice)
{
    return (int64_t)lattice->extent[0] * lattice->extent[1] * lattice->extent[2];
}

int64_t lattice_volume(const Lattice *lattice)
{
    return lattice_slice_volume(lattice) * lattice->extent[TIME];
}

void lattice_coordinates(const Lattice *lattice, size_t block, int lane, int x[DIMENSIONS])
{
    for (int mu = 0; mu < TIME; mu++) {
        x[mu] = (int)(block % lattice->cell[mu]) + lane % lattice->cuts[mu] * lattice->cell[mu];
        block /= lattice->cell[mu];
        lane /= lattice->cuts[mu];
    }
    x[TIME] = lattice->first_slice + (int)block;
}

int64_t lattice_site(const Lattice *lattice, const int x[DIMENSIONS])
{
    int64_t site = 0;
    for (int mu = TIME; mu >= 0; mu--)
        site = site * lattice->extent[mu] + x[mu];
    return site;
}

size_t lattice_locate(const Lattice *lattice, int64_t site, int *lane)
{
    size_t block = 0, stride = 1;
    *lane = 0;
    for (int mu = 0; mu < TIME; mu++) {
        const int x = (int)(site % lattice->extent[mu]);
        site /= lattice->extent[mu];
        *lane += x / lattice->cell[mu] * lane_stride(lattice, mu);
        block += x % lattice->cell[mu] * stride;
        stride *= lattice->cell[mu];
    }
    return block + (size_t)(site - lattice->first_slice) * stride;
}

/* Each slice is summed by one thread of one rank; the other ranks add exact zeros to it. */
void lattice_sum(const Lattice *lattice, double *total, const double *partial, size_t count)
{
    const size_t duration = lattice->extent[TIME];
    double *by_slice = xcalloc(duration * count, sizeof *by_slice);
#pragma omp parallel for schedule(static)
    for (int t = 0; t < lattice->slices; t++) {
        double *sum = by_slice + (lattice->first_slice + t) * count;
        const double *row = partial + t * lattice->slice_blocks * count;
        for (size_t block = 0; block < lattice->slice_blocks; block++, row += count) {
            for (size_t i = 0; i < count; i++)
                sum[i] += row[i];
        }
    }
    ranks_sum(by_slice, duration * count);
    for (size_t i = 0; i < count; i++) {
        total[i] = 0;
        for (size_t t = 0; t < duration; t++)
            total[i] += by_slice[t * count + i];
    }
    free(by_slice);
}

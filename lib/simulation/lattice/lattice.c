#include "lattice/lattice.h"

#include <stdlib.h>

#include "cli/alloc.h"
#include "lattice/crossing.h"
#include "machine/ranks.h"

/* Halving the longest side keeps the faces of the cell, where lanes must be permuted, few. Among
 * equals z goes first, because it may be untwisted. */
static void cut_into_cells(Lattice *lattice)
{
    for (int mu = 0; mu < DIMENSIONS; mu++) {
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

Lattice lattice_describe(const int extent[DIMENSIONS], int nc, Twist twist, int ranks, int rank)
{
    Lattice lattice = {.extent = {extent[0], extent[1], extent[2], extent[3]},
                       .nc = nc,
                       .twist = twist,
                       .ranks = ranks};
    cut_into_cells(&lattice);
    grid_choose(lattice.grid, lattice.cell, ranks);
    for (int mu = 0; mu < DIMENSIONS; rank /= lattice.grid[mu++]) {
        const int parts = lattice.grid[mu], place = lattice.place[mu] = rank % parts;
        lattice.first[mu] = (int)part_begin(lattice.cell[mu], parts, place);
        lattice.length[mu] =
            (int)part_begin(lattice.cell[mu], parts, place + 1) - lattice.first[mu];
    }
    lattice.slice_blocks = lattice_stride(&lattice, TIME);
    lattice.blocks = lattice.slice_blocks * lattice.length[TIME];
    return lattice;
}

size_t lattice_stride(const Lattice *lattice, int mu)
{
    size_t stride = 1;
    for (int nu = 0; nu < mu; nu++)
        stride *= lattice->length[nu];
    return stride;
}

static Neighbour find_neighbour(const Lattice *lattice, size_t block, int step)
{
    const int mu = step % DIMENSIONS, length = lattice->length[mu];
    const size_t stride = lattice_stride(lattice, mu);
    const int here = (int)(block / stride % length), there = here + (step < BACKWARD ? 1 : -1);
    const int in_cell = lattice->first[mu] + there;
    const bool leaves_cell = in_cell < 0 || in_cell == lattice->cell[mu];
    const bool remote = (there < 0 || there == length) && lattice->grid[mu] > 1;
    return (Neighbour){
        .block = (uint32_t)(remote ? block / (stride * length) * stride + block % stride
                                   : block - here * stride + (there + length) % length * stride),
        .remote = remote,
        .crosses = leaves_cell && (lattice->cuts[mu] > 1 || twist_acts(lattice->twist, mu)),
        .wraps = leaves_cell && mu == TIME};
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
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        x[mu] = lattice->first[mu] + (int)(block % lattice->length[mu]) +
                lane % lattice->cuts[mu] * lattice->cell[mu];
        block /= lattice->length[mu];
        lane /= lattice->cuts[mu];
    }
}

int64_t lattice_site(const Lattice *lattice, const int x[DIMENSIONS])
{
    int64_t site = 0;
    for (int mu = TIME; mu >= 0; mu--)
        site = site * lattice->extent[mu] + x[mu];
    return site;
}

int lattice_rank(const Lattice *lattice, int mu, int place)
{
    int rank = 0;
    for (int nu = TIME; nu >= 0; nu--)
        rank = rank * lattice->grid[nu] + (nu == mu ? place : lattice->place[nu]);
    return rank;
}

/* A run ends with the box, along the first direction that the grid cuts. */
int lattice_owner(const Lattice *lattice, int64_t site, int64_t *run)
{
    int owner = 0;
    int64_t stride = lattice_volume(lattice), end = stride;
    for (int mu = TIME; mu >= 0; mu--) {
        stride /= lattice->extent[mu];
        const int cell = lattice->cell[mu], parts = lattice->grid[mu];
        const int64_t y = site / stride % cell;
        const int place = part_of(cell, parts, y);
        owner = owner * parts + place;
        if (parts > 1)
            end = (site / stride - y + part_begin(cell, parts, place + 1)) * stride;
    }
    if (run)
        *run = end - site;
    return owner;
}

size_t lattice_locate(const Lattice *lattice, int64_t site, int *lane)
{
    size_t block = 0;
    *lane = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const int x = (int)(site % lattice->extent[mu]);
        site /= lattice->extent[mu];
        *lane += x / lattice->cell[mu] * lane_stride(lattice, mu);
        block += (x % lattice->cell[mu] - lattice->first[mu]) * lattice_stride(lattice, mu);
    }
    return block;
}

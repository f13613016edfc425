/* The grid of ranks: how many of them share the blocks along each direction. Ranks are numbered
 * with x fastest. */
#ifndef NSPT_LATTICE_GRID_H
#define NSPT_LATTICE_GRID_H

enum { DIMENSIONS = 4 };

/* The first of `count` items that falls to one of `parts`, or count for part = parts. The parts
 * differ by one item at most, and none is larger than the first. */
static inline long part_begin(long count, int parts, int part)
{
    return (count * part + parts - 1) / parts;
}

static inline int part_of(long count, int parts, long item)
{
    return (int)(item * parts / count);
}

/* Makes "AxBxCxD" the grid of this process, and returns its ranks. Other text is a usage error. */
int grid_request(const char *text);

/* The grid that was requested, or else the cheapest, for so many blocks along each direction. It is
 * a usage error if that leaves a rank without blocks, or has another number of ranks. */
void grid_choose(int grid[DIMENSIONS], const int blocks[DIMENSIONS], int ranks);

#endif

#include "lattice/grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/message.h"
#include "cli/value.h"

#define FOUR(x) (x)[0], (x)[1], (x)[2], (x)[3]

static int requested[DIMENSIONS], requested_ranks;

int grid_request(const char *text)
{
    char *copy = xstrdup(text), *rest = copy;
    int64_t ranks = 1;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        int64_t parts = 0;
        if (!rest || parse_integer(strsep(&rest, "x"), &parts) || parts > MAX_EXTENT || parts < 1)
            parts = 0;
        requested[mu] = (int)parts;
        ranks *= parts;
    }
    const bool valid = !rest && ranks > 0 && ranks <= INT32_MAX;
    free(copy);
    if (!valid)
        cli_usage_error("--grid takes the ranks along x, y, z and t, as in 1x1x2x4, not '%.60s'",
                        text);
    return requested_ranks = (int)ranks;
}

/* The work of the fullest rank, in blocks. A cut adds a face of halos, and the part of the rank's
 * amplitudes that a transform must trade. The weights are those of staggered fermions at a high
 * order, on a network that takes as long for a block of a face as the rank for four. */
static double cost(const int grid[DIMENSIONS], const int blocks[DIMENSIONS])
{
    double volume = 1, messages = 0;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const double length = (double)part_begin(blocks[mu], grid[mu], 1);
        volume *= length;
        messages += grid[mu] > 1 ? 4 / length + 0.5 * (1 - 1.0 / grid[mu]) : 0;
    }
    return volume * (1 + messages);
}

/* Among equals the later directions are cut, whose faces lie together in memory and on disk. */
static bool find_cheapest(int best[DIMENSIONS], const int blocks[DIMENSIONS], int ranks)
{
    double least = INFINITY;
    for (int x = 1; x <= blocks[0]; x++) {
        for (int y = 1; y <= blocks[1] && ranks % x == 0; y++) {
            for (int z = 1; z <= blocks[2] && ranks % (x * y) == 0; z++) {
                const int grid[DIMENSIONS] = {x, y, z, ranks / (x * y * z)};
                if (ranks % (x * y * z) != 0 || grid[3] > blocks[3] ||
                    cost(grid, blocks) > least * (1 - 1e-9))
                    continue;
                least = cost(grid, blocks);
                memcpy(best, grid, sizeof grid);
            }
        }
    }
    return isfinite(least);
}

void grid_choose(int grid[DIMENSIONS], const int blocks[DIMENSIONS], int ranks)
{
    if (requested_ranks == 0) {
        const int64_t most = (int64_t)blocks[0] * blocks[1] * blocks[2] * blocks[3];
        int usable = ranks < most ? ranks : (int)most;
        while (!find_cheapest(grid, blocks, usable))
            usable--;
        if (usable < ranks)
            cli_usage_error("%d ranks form no grid within %dx%dx%dx%d, the finest for this lattice "
                            "and vector width; use %d ranks, and threads within them",
                            ranks, FOUR(blocks), usable);
        return;
    }
    if (requested_ranks != ranks)
        cli_usage_error("--grid %dx%dx%dx%d needs %d ranks, and the run has %d", FOUR(requested),
                        requested_ranks, ranks);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        grid[mu] = requested[mu];
        if (grid[mu] > blocks[mu])
            cli_usage_error("--grid %dx%dx%dx%d is not within %dx%dx%dx%d, the finest for this "
                            "lattice and vector width",
                            FOUR(requested), FOUR(blocks));
    }
}

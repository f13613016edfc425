#include "stats/bootstrap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "stats/cells.h"
#include "stats/generator.h"

enum { FEWEST_BLOCKS = 20, MOST_BLOCKS = 500 };

struct bootstrap {
    size_t blocks, columns;
    gsl_rng *rng;
    double *mean;
    double *shift; /* [block * columns + column]: what drawing the block adds to the mean */
};

static size_t block_length(const struct cells *cells, const struct average *average)
{
    double window = 0;
    for (size_t a = 0; a < average->columns; a++)
        window = fmax(window, average->mean[a].window / (double)cells->width);
    const double size = (double)cells->size;
    return (size_t)fmax(1, fmin(fmax(window, size / MOST_BLOCKS), size / FEWEST_BLOCKS));
}

/* Appends the block of cells begin .. end - 1, unless cuts and gaps leave it empty. */
static void add_block(struct bootstrap *b, const struct cells *cells, size_t begin, size_t end)
{
    double rows = 0;
    for (size_t a = 0; a < b->columns; a++)
        for (size_t k = begin; k < end; k++) {
            b->shift[b->blocks * b->columns + a] += cells->deviation[a * cells->size + k];
            rows += cells->count[a * cells->size + k];
        }
    b->blocks += rows > 0;
}

struct bootstrap *bootstrap_new(const struct ensemble *ensemble, const struct cut *cuts,
                                const struct average *average, uint64_t seed)
{
    struct cells cells;
    cells_fill(&cells, ensemble, cuts);
    const size_t length = block_length(&cells, average), n = cells.columns;
    struct bootstrap *b = xcalloc(1, sizeof *b);
    b->columns = n;
    b->rng = generator_new(seed);
    b->mean = memcpy(xcalloc(n, sizeof *b->mean), cells.mean, n * sizeof *b->mean);
    b->shift = xcalloc((cells.size / length + cells.time.chains) * n, sizeof *b->shift);
    for (size_t c = 0; c < cells.time.chains; c++) {
        const size_t end = cells.time.start[c + 1];
        for (size_t k = cells.time.start[c]; k < end; k += length)
            add_block(b, &cells, k, k + length < end ? k + length : end);
    }
    cells_free(&cells);

    /* The shifts add up to zero, so the variance of a draw is the sum of their squares. */
    for (size_t a = 0; a < n; a++) {
        double squares = 0;
        for (size_t k = 0; k < b->blocks; k++)
            squares += b->shift[k * n + a] * b->shift[k * n + a];
        const double scale = squares > 0 ? average->mean[a].error / sqrt(squares) : 0;
        for (size_t k = 0; k < b->blocks; k++)
            b->shift[k * n + a] *= scale;
    }
    return b;
}

void bootstrap_draw(struct bootstrap *bootstrap, double *mean)
{
    const size_t n = bootstrap->columns;
    memcpy(mean, bootstrap->mean, n * sizeof *mean);
    for (size_t k = 0; k < bootstrap->blocks; k++) {
        const size_t block = gsl_rng_uniform_int(bootstrap->rng, bootstrap->blocks);
        for (size_t a = 0; a < n; a++)
            mean[a] += bootstrap->shift[block * n + a];
    }
}

void bootstrap_free(struct bootstrap *bootstrap)
{
    gsl_rng_free(bootstrap->rng);
    free(bootstrap->mean);
    free(bootstrap->shift);
    free(bootstrap);
}

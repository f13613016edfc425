#include "history/cells.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

enum { MOST_CELLS = 16384, FEWEST_TIMES = 40 };

typedef struct {
    int64_t main, coarsest;
    /* The longest stretch of one stride below the coarsest, if `rows` is not 0. */
    size_t chain, first, rows;
} Strides;

static Strides survey_strides(const Ensemble *ensemble)
{
    size_t blocks = 0, n = 0;
    for (size_t c = 0; c < ensemble->chains; c++)
        blocks += ensemble->chain[c].rows / STRIDE_BLOCK + 1;
    int64_t *stride = xcalloc(blocks, sizeof *stride);
    double time = 0;
    for (size_t c = 0; c < ensemble->chains; c++)
        for (size_t i = 0; i < ensemble->chain[c].rows; i += STRIDE_BLOCK)
            time += (double)(stride[n++] = chain_stride(&ensemble->chain[c], i));
    qsort(stride, n, sizeof *stride, compare_steps);
    Strides found = {.main = 1, .coarsest = n > 0 ? stride[n - 1] : 0};
    double covered = 0;
    for (size_t k = 0; k < n && 2 * covered < time; k++)
        covered += (double)(found.main = stride[k]);
    free(stride);

    for (size_t c = 0; c < ensemble->chains; c++) {
        const ReplicaChain *chain = &ensemble->chain[c];
        for (size_t i = 0, end = 0; i < chain->rows; i = end) {
            const int64_t own = chain_stride(chain, i);
            while (end < chain->rows && chain_stride(chain, end) == own)
                end = end + STRIDE_BLOCK < chain->rows ? end + STRIDE_BLOCK : chain->rows;
            if (own > 0 && own < found.coarsest && end - i > found.rows)
                found = (Strides){found.main, found.coarsest, c, i, end - i};
        }
    }
    return found;
}

/* 2 tau_int of column a in steps, from the dense stretch: closer rows add no information.
 * A stretch that is too short to show its time counts as one sample. */
static double memory_of(const Ensemble *ensemble, const Strides *strides, const Cut *cuts, size_t a,
                        double slowest)
{
    ReplicaChain dense = ensemble->chain[strides->chain];
    const double stride = (double)chain_stride(&dense, strides->first);
    const size_t cut = cuts[strides->chain * ensemble->columns + a].first;
    dense.rows = strides->first + strides->rows;
    double *x = xcalloc(strides->rows, sizeof *x);
    const size_t n = chain_gather(&dense, a, cut > strides->first ? cut : strides->first, x);
    const double tauint = estimate_mean(x, n, slowest / stride).tauint;
    free(x);
    return stride * fmax(2 * tauint, (double)n < FEWEST_TIMES * tauint ? (double)n : 0);
}

/* The time from row i - 1 to row i. A gap as long as all the rows together is wider than any
 * window, so a longer one is shortened to that and does not coarsen the cells. */
static double time_before(const ReplicaChain *chain, size_t i, int64_t stride)
{
    if (i == 0)
        return 0;
    return fmin((double)(chain->step[i] - chain->step[i - 1]),
                (double)chain->rows * (double)stride);
}

static double duration(const ReplicaChain *chain, int64_t stride)
{
    double time = 0;
    for (size_t i = 0; i < chain->rows; i++)
        time += time_before(chain, i, stride);
    return time;
}

static void lay_out(Cells *cells, const Ensemble *ensemble, double slowest)
{
    double total = 0;
    for (size_t c = 0; c < ensemble->chains; c++)
        total += duration(&ensemble->chain[c], cells->stride);
    cells->width = cells->stride * (1 + (int64_t)(total / (double)cells->stride / MOST_CELLS));

    size_t *start = xcalloc(ensemble->chains + 1, sizeof *start);
    for (size_t c = 0; c < ensemble->chains; c++)
        start[c + 1] =
            start[c] + 1 +
            (size_t)(duration(&ensemble->chain[c], cells->stride) / (double)cells->width);
    cells->time = (Timeline){ensemble->chains, start, slowest / (double)cells->width};
    cells->size = start[ensemble->chains];
}

/* Adds the chain's differences from the first value of each column, which `mean` holds meanwhile,
 * so that a constant column has exactly its own mean. A memory of 1 weighs all rows alike. */
static void add_chain(Cells *cells, const ReplicaChain *chain, size_t start, const Cut *cut,
                      const double *memory)
{
    double time = 0;
    for (size_t block = 0; block < chain->rows; block += STRIDE_BLOCK) {
        const size_t end = block + STRIDE_BLOCK < chain->rows ? block + STRIDE_BLOCK : chain->rows;
        const int64_t stride = chain->rows > 1 ? chain_stride(chain, block) : cells->stride;
        size_t cell[STRIDE_BLOCK];
        for (size_t i = block; i < end; i++) {
            time += time_before(chain, i, cells->stride);
            cell[i - block] = start + (size_t)(time / (double)cells->width);
        }
        for (size_t a = 0; a < cells->columns; a++) {
            const double *value = chain->value[a];
            const double weight =
                fmin((double)stride, memory[a]) / fmin((double)cells->stride, memory[a]);
            for (size_t i = block; value && i < end; i++) {
                if (i < cut[a].first || isnan(value[i]))
                    continue;
                if (cells->rows[a]++ == 0)
                    cells->mean[a] = value[i];
                const size_t k = a * cells->size + cell[i - block];
                cells->count[k] += weight;
                cells->deviation[k] += weight * (value[i] - cells->mean[a]);
            }
        }
    }
}

static void centre(Cells *cells, size_t a)
{
    double *deviation = cells->deviation + a * cells->size, sum = 0;
    const double *count = cells->count + a * cells->size;
    for (size_t k = 0; k < cells->size; k++) {
        cells->weight[a] += count[k];
        sum += deviation[k];
    }
    const double shift = cells->weight[a] > 0 ? sum / cells->weight[a] : 0;
    cells->mean[a] += shift;
    for (size_t k = 0; k < cells->size; k++)
        deviation[k] -= count[k] * shift;
}

void cells_fill(Cells *cells, const Ensemble *ensemble, const Cut *cuts, Pooling pooling)
{
    const size_t columns = ensemble->columns;
    const Strides strides = survey_strides(ensemble);
    *cells = (Cells){.columns = columns, .stride = strides.main};
    lay_out(cells, ensemble, pooling.slowest);
    cells->rows = xcalloc(3 * columns, sizeof *cells->rows);
    cells->weight = cells->rows + columns;
    cells->mean = cells->weight + columns;
    cells->count = xcalloc(columns * cells->size, sizeof *cells->count);
    cells->deviation = xcalloc(columns * cells->size, sizeof *cells->deviation);
    double *memory = xcalloc(columns, sizeof *memory);
    for (size_t a = 0; a < columns; a++)
        memory[a] = pooling.weighted && strides.rows > 0
                        ? memory_of(ensemble, &strides, cuts, a, pooling.slowest)
                        : 1;
    for (size_t c = 0; c < ensemble->chains; c++)
        add_chain(cells, &ensemble->chain[c], cells->time.start[c], cuts + c * columns, memory);
    for (size_t a = 0; a < columns; a++)
        centre(cells, a);
    free(memory);
}

void cells_free(Cells *cells)
{
    free(cells->time.start);
    free(cells->rows);
    free(cells->count);
    free(cells->deviation);
}

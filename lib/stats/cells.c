#include "stats/cells.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "stats/robust.h"

enum { MOST_CELLS = 16384 };

static int64_t median_stride(const Ensemble *ensemble)
{
    size_t rows = 0, n = 0;
    for (size_t c = 0; c < ensemble->chains; c++)
        rows += ensemble->chain[c].rows;
    double *distance = xcalloc(rows, sizeof *distance);
    for (size_t c = 0; c < ensemble->chains; c++)
        for (size_t i = 1; i < ensemble->chain[c].rows; i++)
            distance[n++] = (double)(ensemble->chain[c].step[i] - ensemble->chain[c].step[i - 1]);
    const int64_t stride = n > 0 ? (int64_t)robust_of(distance, n).median : 1;
    free(distance);
    return stride;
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

static void lay_out(Cells *cells, const Ensemble *ensemble)
{
    cells->stride = median_stride(ensemble);
    double total = 0;
    for (size_t c = 0; c < ensemble->chains; c++)
        total += duration(&ensemble->chain[c], cells->stride);
    cells->width = cells->stride * (1 + (int64_t)(total / (double)cells->stride / MOST_CELLS));

    size_t *start = xcalloc(ensemble->chains + 1, sizeof *start);
    for (size_t c = 0; c < ensemble->chains; c++)
        start[c + 1] =
            start[c] + 1 +
            (size_t)(duration(&ensemble->chain[c], cells->stride) / (double)cells->width);
    cells->time = (Timeline){.chains = ensemble->chains, .start = start};
    cells->size = start[ensemble->chains];
}

/* Sums differences from the first value, so that a constant column has exactly its own mean. */
static void take_mean(Cells *cells, const Ensemble *ensemble, const Cut *cuts, size_t a)
{
    double base = 0, sum = 0;
    size_t rows = 0;
    for (size_t c = 0; c < ensemble->chains; c++) {
        const double *value = ensemble->chain[c].value[a];
        const size_t first = cuts[c * ensemble->columns + a].first;
        for (size_t i = first; value && i < ensemble->chain[c].rows; i++) {
            if (isnan(value[i]))
                continue;
            if (rows++ == 0)
                base = value[i];
            sum += value[i] - base;
        }
    }
    cells->rows[a] = (double)rows;
    cells->mean[a] = rows > 0 ? base + sum / (double)rows : 0;
}

static void add_chain(Cells *cells, const ReplicaChain *chain, size_t start, const Cut *cut)
{
    size_t *cell = xcalloc(chain->rows, sizeof *cell);
    double time = 0;
    for (size_t i = 0; i < chain->rows; i++) {
        time += time_before(chain, i, cells->stride);
        cell[i] = start + (size_t)(time / (double)cells->width);
    }
    for (size_t a = 0; a < cells->columns; a++) {
        const double *value = chain->value[a];
        for (size_t i = cut[a].first; value && i < chain->rows; i++) {
            if (isnan(value[i]))
                continue;
            cells->count[a * cells->size + cell[i]] += 1;
            cells->deviation[a * cells->size + cell[i]] += value[i] - cells->mean[a];
        }
    }
    free(cell);
}

void cells_fill(Cells *cells, const Ensemble *ensemble, const Cut *cuts)
{
    const size_t columns = ensemble->columns;
    *cells = (Cells){.columns = columns};
    lay_out(cells, ensemble);
    cells->rows = xcalloc(columns, sizeof *cells->rows);
    cells->mean = xcalloc(columns, sizeof *cells->mean);
    cells->count = xcalloc(columns * cells->size, sizeof *cells->count);
    cells->deviation = xcalloc(columns * cells->size, sizeof *cells->deviation);
    for (size_t a = 0; a < columns; a++)
        take_mean(cells, ensemble, cuts, a);
    for (size_t c = 0; c < ensemble->chains; c++)
        add_chain(cells, &ensemble->chain[c], cells->time.start[c], cuts + c * columns);
}

void cells_free(Cells *cells)
{
    free(cells->time.start);
    free(cells->rows);
    free(cells->mean);
    free(cells->count);
    free(cells->deviation);
}

/* Each block has an amplitude for each matrix and Gamma. They are transformed along x, y, z and t
 * in turn. Before each stage the ranks that share its direction trade their parts for pencils,
 * whose columns are all that was transformed before. The way back retraces the stages.
 *
 * A stage takes bundles of Nc^2 lines through one single-threaded plan, chosen by FFTW_ESTIMATE and
 * not by timing. Its stride follows from the lattice alone, and lines that lie otherwise are copied
 * to fit it. So the round-off is the same for any threads and grid. */
#include "lattice/fourier.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "lattice/pencil.h"
#include "lattice/planewave.h"

enum { FORWARD, INVERSE, SENSES };

typedef struct {
    Pencils pencils;
    size_t length, bundle;   /* of a line, and the lines in a bundle */
    size_t stride;           /* of the plans */
    VecComplex *cut, *whole; /* the same if the grid does not cut this direction */
    fftw_plan plan[SENSES];
} Stage;

struct Filter {
    const Lattice *lattice;
    PlaneWaves *waves;
    int matrices;
    Stage stage[DIMENSIONS];
    Vec *memory;
    double (*response)[LANES]; /* [column][time]: a factor for each pair of an amplitude */
};

/* Each trade moves the amplitudes to the other of two buffers. */
static size_t place(Filter *filter, Vec *memory)
{
    const Lattice *lattice = filter->lattice;
    size_t columns = (size_t)filter->matrices * lattice->nc * lattice->nc;
    size_t most = lattice->blocks * columns, uncut_columns = columns;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        Stage *stage = &filter->stage[mu];
        stage->pencils =
            pencils_describe(lattice, mu, columns, sizeof(VecComplex) / sizeof(double));
        stage->length = lattice->cell[mu];
        stage->bundle = (size_t)lattice->nc * lattice->nc;
        /* The stride of a single rank spares it the copy, unless that is too wide for the cache. */
        enum { WIDEST = (1 << 18) / sizeof(VecComplex) };
        stage->stride = stage->length * uncut_columns <= WIDEST ? uncut_columns : stage->bundle;
        uncut_columns *= stage->length;
        columns = stage->length * stage->pencils.count;
        most = most > stage->pencils.outer * columns ? most : stage->pencils.outer * columns;
    }
    Arena arena = {.base = memory};
    VecComplex *buffer[2] = {(VecComplex *)arena_take(&arena, 2 * most),
                             (VecComplex *)arena_take(&arena, lattice->ranks > 1 ? 2 * most : 0)};
    for (int mu = 0, trades = 0; mu < DIMENSIONS; mu++) {
        filter->stage[mu].cut = buffer[trades % 2];
        trades += lattice->grid[mu] > 1;
        filter->stage[mu].whole = buffer[trades % 2];
    }
    filter->response = (double(*)[LANES])arena_take(&arena, columns);
    return arena.most;
}

size_t filter_size(const Lattice *lattice, int matrices)
{
    return place(&(Filter){.lattice = lattice, .matrices = matrices}, NULL) +
           planewaves_size(lattice);
}

static VecComplex *scratch_bundle(const Stage *stage)
{
    return (VecComplex *)lanes_scratch(2 * stage->length * stage->stride);
}

static void make_plans(Stage *stage)
{
    const int length = (int)stage->length, stride = (int)stage->stride * LANES;
    fftw_complex *bundle = (fftw_complex *)scratch_bundle(stage);
    for (int sense = 0; sense < SENSES; sense++)
        stage->plan[sense] = fftw_plan_many_dft(
            1, &length, (int)stage->bundle * LANES, bundle, NULL, stride, 1, bundle, NULL, stride,
            1, sense == FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
}

/* The spatial frequencies of one of this rank's columns in time. Returns its Gamma. */
static int unravel(const Filter *filter, size_t column, int k[DIMENSIONS])
{
    column += filter->stage[TIME].pencils.first;
    for (int mu = TIME - 1; mu >= 0; mu--) {
        const Pencils *pencils = &filter->stage[mu].pencils;
        k[mu] = (int)(column / pencils->count);
        column = pencils->first + column % pencils->count;
    }
    return (int)column % (filter->lattice->nc * filter->lattice->nc);
}

static void tabulate(const Filter *filter, Response *response, const void *context)
{
    const Lattice *lattice = filter->lattice;
    const double norm = 1 / ((double)lattice->nc * (double)lattice_volume(lattice));
    double(*factor)[LANES] = filter->response;
    for (size_t column = 0; column < filter->stage[TIME].pencils.count; column++) {
        int k[DIMENSIONS];
        const int q = unravel(filter, column, k);
        for (k[TIME] = 0; k[TIME] < lattice->extent[TIME]; k[TIME]++, factor++) {
            for (int slot = 0; slot < LANES; slot++) {
                double p[DIMENSIONS];
                planewaves_momentum(filter->waves, q, slot, k, p);
                (*factor)[slot] = norm * response(p, q == 0, context);
            }
        }
    }
}

Filter *filter_create(const Lattice *lattice, int matrices, double theta, Response *response,
                      const void *context)
{
    Filter *filter = xcalloc(1, sizeof *filter);
    *filter = (Filter){
        .lattice = lattice, .waves = planewaves_create(lattice, theta), .matrices = matrices};
    filter->memory = lanes_alloc(place(filter, NULL));
    place(filter, filter->memory);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        make_plans(&filter->stage[mu]);
    tabulate(filter, response, context);
    return filter;
}

void filter_destroy(Filter *filter)
{
    if (!filter)
        return;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        for (int sense = 0; sense < SENSES; sense++)
            fftw_destroy_plan(filter->stage[mu].plan[sense]);
    }
    free(filter->memory);
    planewaves_destroy(filter->waves);
    free(filter);
}

/* Each of LANES/2 factors twice over. */
INLINE Vec for_pairs(const double *factor)
{
    Vec doubled = {0};
    UNROLL
    for (int l = 0; l < LANES; l++)
        doubled[l] = factor[l / 2];
    return doubled;
}

/* Copies `count` lines, from the line `first` on, to a bundle or back. */
INLINE void copy_lines(const Stage *stage, VecComplex *bundle, size_t first, size_t count,
                       bool back)
{
    const size_t length = stage->length, stride = stage->stride, columns = stage->pencils.count;
    while (count > 0) {
        const size_t column = first % columns;
        const size_t run = columns - column < count ? columns - column : count;
        VecComplex *line = stage->whole + (first - column) * length + column;
        for (size_t k = 0; k < length; k++) {
            for (size_t c = 0; c < run; c++) {
                if (back)
                    line[k * columns + c] = bundle[k * stride + c];
                else
                    bundle[k * stride + c] = line[k * columns + c];
            }
        }
        first += run, bundle += run, count -= run;
    }
}

/* With a response, it applies that and transforms the lines back. */
static void transform_bundle(const Stage *stage, int sense, size_t first, size_t count,
                             double (*response)[LANES])
{
    const size_t length = stage->length, stride = stage->stride, column = first % stride;
    const bool fits = stage->pencils.count == stride;
    VecComplex *bundle =
        fits ? stage->whole + (first - column) * length + column : scratch_bundle(stage);
    for (size_t k = 0; count < stage->bundle && k < length; k++)
        memset(bundle + k * stride, 0, stage->bundle * sizeof *bundle);
    for (size_t i = 0; response && i < count * length; i++)
        __builtin_prefetch(response[first * length + i]);
    if (!fits)
        copy_lines(stage, bundle, first, count, false);
    fftw_execute_dft(stage->plan[sense], (fftw_complex *)bundle, (fftw_complex *)bundle);
    if (response) {
        for (size_t c = 0; c < count; c++) {
            for (size_t k = 0; k < length; k++) {
                const double *factor = response[(first + c) * length + k];
                bundle[k * stride + c].re *= for_pairs(factor);
                bundle[k * stride + c].im *= for_pairs(factor + LANES / 2);
            }
        }
        fftw_execute_dft(stage->plan[INVERSE], (fftw_complex *)bundle, (fftw_complex *)bundle);
    }
    if (!fits)
        copy_lines(stage, bundle, first, count, true);
}

static void transform(const Stage *stage, int sense, double (*response)[LANES])
{
    const size_t lines = stage->length > 1 ? stage->pencils.outer * stage->pencils.count : 0;
    SWEEP (n, (lines + stage->bundle - 1) / stage->bundle) {
        const size_t first = n * stage->bundle, left = lines - first;
        transform_bundle(stage, sense, first, left < stage->bundle ? left : stage->bundle,
                         response);
    }
}

static void filter_from(const Filter *filter, int mu)
{
    const Stage *stage = &filter->stage[mu];
    if (stage->whole != stage->cut)
        pencils_gather(filter->lattice, &stage->pencils, stage->whole, stage->cut);
    transform(stage, FORWARD, mu == TIME ? filter->response : NULL);
    if (mu < TIME) {
        filter_from(filter, mu + 1);
        transform(stage, INVERSE, NULL);
    }
    if (stage->whole != stage->cut)
        pencils_scatter(filter->lattice, &stage->pencils, stage->cut, stage->whole);
}

void filter_apply(const Filter *filter, const Field *out, const Field *in)
{
    const Lattice *lattice = filter->lattice;
    const size_t waves = (size_t)lattice->nc * lattice->nc, matrices = filter->matrices;
    VecComplex *amplitude = filter->stage->cut;
    SWEEP (block, lattice->blocks) {
        for (size_t m = 0; m < matrices; m++)
            planewaves_analyse(filter->waves, block, amplitude + (block * matrices + m) * waves,
                               field_at(in, block) + 2 * m * waves);
    }
    filter_from(filter, 0);
    SWEEP (block, lattice->blocks) {
        for (size_t m = 0; m < matrices; m++)
            planewaves_synthesise(filter->waves, block, field_at(out, block) + 2 * m * waves,
                                  amplitude + (block * matrices + m) * waves);
    }
}

/* The amplitudes form a table with a row for each time slice. A row is a plane for each matrix and
 * Gamma, and a plane has an amplitude for each block of a slice. FFTW transforms each plane in
 * space and then, once the ranks have traded rows for columns, a bundle of columns in time.
 *
 * Every thread and rank runs the same single-threaded plans, chosen by FFTW_ESTIMATE and not by
 * timing, so the round-off is always the same. */
#include "lattice/fourier.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef NSPT_MPI
#include <fftw3-mpi.h>
#else
#include <fftw3.h>
#endif

#include "cli/alloc.h"
#include "lattice/planewave.h"
#include "machine/ranks.h"

enum { BUNDLE = 4 };
enum { FORWARD, INVERSE, SENSES };

struct Filter {
    const Lattice *lattice;
    PlaneWaves *waves;
    int matrices;
    size_t row;                    /* amplitudes in a row */
    size_t first_column, columns;  /* this rank's */
    VecComplex *rows, *transposed; /* the same if there is one rank */
    double (*response)[LANES];     /* [column][time]: a factor for each pair of an amplitude */
    fftw_plan space[SENSES], time[SENSES], trade[SENSES];
};

static size_t row_length(const Lattice *lattice, int matrices)
{
    return (size_t)matrices * lattice->nc * lattice->nc * lattice->slice_blocks;
}

static size_t most_columns(const Lattice *lattice, int matrices)
{
    return (row_length(lattice, matrices) + lattice->ranks - 1) / lattice->ranks;
}

/* Amplitudes in one buffer, with the room that FFTW's transposition may ask for. */
static size_t buffer_length(const Lattice *lattice, int matrices)
{
    return most_columns(lattice, matrices) * lattice->ranks * lattice->thickness;
}

size_t filter_size(const Lattice *lattice, int matrices)
{
    return (lattice->ranks > 1 ? 4 : 2) * buffer_length(lattice, matrices) +
           most_columns(lattice, matrices) * lattice->extent[TIME] + planewaves_size(lattice);
}

static void make_plans(Filter *filter)
{
    const Lattice *lattice = filter->lattice;
    const int cell[3] = {lattice->cell[2], lattice->cell[1], lattice->cell[0]};
    fftw_complex *plane = (fftw_complex *)filter->rows;
    fftw_complex *bundle =
        (fftw_complex *)lanes_scratch((size_t)2 * BUNDLE * lattice->extent[TIME]);
    for (int sense = 0; sense < SENSES; sense++) {
        const int sign = sense == FORWARD ? FFTW_FORWARD : FFTW_BACKWARD;
        filter->space[sense] = fftw_plan_many_dft(3, cell, LANES, plane, NULL, LANES, 1, plane,
                                                  NULL, LANES, 1, sign, FFTW_ESTIMATE);
        filter->time[sense] = fftw_plan_many_dft(1, &lattice->extent[TIME], BUNDLE * LANES, bundle,
                                                 NULL, BUNDLE * LANES, 1, bundle, NULL,
                                                 BUNDLE * LANES, 1, sign, FFTW_ESTIMATE);
    }
#ifdef NSPT_MPI
    if (lattice->ranks == 1)
        return;
    if (buffer_length(lattice, filter->matrices) > INT_MAX / (2 * LANES))
        cli_fail("a slab is too large for FFTW-MPI, which counts in int; use more ranks");
    const ptrdiff_t duration = lattice->extent[TIME], row = (ptrdiff_t)filter->row;
    const ptrdiff_t columns = (ptrdiff_t)most_columns(lattice, filter->matrices);
    double *rows = (double *)filter->rows, *transposed = (double *)filter->transposed;
    filter->trade[FORWARD] = fftw_mpi_plan_many_transpose(
        duration, row, 2L * LANES, lattice->thickness, columns, rows, transposed, MPI_COMM_WORLD,
        FFTW_ESTIMATE | FFTW_DESTROY_INPUT | FFTW_MPI_TRANSPOSED_OUT);
    filter->trade[INVERSE] = fftw_mpi_plan_many_transpose(
        row, duration, 2L * LANES, columns, lattice->thickness, transposed, rows, MPI_COMM_WORLD,
        FFTW_ESTIMATE | FFTW_DESTROY_INPUT | FFTW_MPI_TRANSPOSED_IN);
    if (!filter->trade[FORWARD] || !filter->trade[INVERSE])
        cli_fail("FFTW-MPI cannot transpose this lattice on %d ranks", lattice->ranks);
#endif
}

static void tabulate(Filter *filter, Response *response, const void *context)
{
    const Lattice *lattice = filter->lattice;
    const int duration = lattice->extent[TIME], waves = lattice->nc * lattice->nc;
    const double norm = 1 / ((double)lattice->nc * (double)lattice_volume(lattice));
    for (size_t c = 0; c < filter->columns; c++) {
        const size_t column = filter->first_column + c;
        const int q = (int)(column / lattice->slice_blocks % waves);
        for (int slot = 0; slot < LANES; slot++) {
            for (int k = 0; k < duration; k++) {
                double p[DIMENSIONS];
                planewaves_momentum(filter->waves, q, column % lattice->slice_blocks, slot, k, p);
                filter->response[c * duration + k][slot] = norm * response(p, q == 0, context);
            }
        }
    }
}

Filter *filter_create(const Lattice *lattice, int matrices, double theta, Response *response,
                      const void *context)
{
    const size_t row = row_length(lattice, matrices), share = most_columns(lattice, matrices);
    const size_t first = ranks_self() * share < row ? ranks_self() * share : row;
    Filter *filter = xcalloc(1, sizeof *filter);
    *filter = (Filter){.lattice = lattice,
                       .waves = planewaves_create(lattice, theta),
                       .matrices = matrices,
                       .row = row,
                       .first_column = first,
                       .columns = row - first < share ? row - first : share,
                       .rows = (VecComplex *)lanes_alloc(2 * buffer_length(lattice, matrices)),
                       .response = (double(*)[LANES])lanes_alloc(share * lattice->extent[TIME])};
    filter->transposed = lattice->ranks == 1
                             ? filter->rows
                             : (VecComplex *)lanes_alloc(2 * buffer_length(lattice, matrices));
    make_plans(filter);
    tabulate(filter, response, context);
    return filter;
}

void filter_destroy(Filter *filter)
{
    if (!filter)
        return;
    for (int sense = 0; sense < SENSES; sense++) {
        fftw_destroy_plan(filter->space[sense]);
        fftw_destroy_plan(filter->time[sense]);
        if (filter->trade[sense])
            fftw_destroy_plan(filter->trade[sense]);
    }
    if (filter->transposed != filter->rows)
        free(filter->transposed);
    free(filter->rows);
    free(filter->response);
    planewaves_destroy(filter->waves);
    free(filter);
}

static void transform(fftw_plan plan, VecComplex *data)
{
    fftw_execute_dft(plan, (fftw_complex *)data, (fftw_complex *)data);
}

static void transform_space(const Filter *filter, int sense)
{
    const size_t plane = filter->lattice->slice_blocks;
    SWEEP (n, filter->lattice->slices * (filter->row / plane))
        transform(filter->space[sense], filter->rows + n * plane);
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

static void filter_in_time(const Filter *filter)
{
    const size_t duration = filter->lattice->extent[TIME], columns = filter->columns;
    SWEEP (n, (columns + BUNDLE - 1) / BUNDLE) {
        const size_t first = n * BUNDLE;
        VecComplex(*bundle)[BUNDLE] = (VecComplex(*)[BUNDLE])lanes_scratch(duration * 2 * BUNDLE);
        const size_t count = columns - first < BUNDLE ? columns - first : BUNDLE;
        VecComplex *table = filter->transposed + first;
        for (size_t t = 0; t < duration; t++) {
            UNROLL
            for (size_t c = 0; c < BUNDLE; c++)
                bundle[t][c] = c < count ? table[t * columns + c] : complex_splat(0, 0);
        }
        transform(filter->time[FORWARD], *bundle);
        for (size_t c = 0; c < count; c++) {
            for (size_t k = 0; k < duration; k++) {
                const double *factor = filter->response[(first + c) * duration + k];
                bundle[k][c].re *= for_pairs(factor);
                bundle[k][c].im *= for_pairs(factor + LANES / 2);
            }
        }
        transform(filter->time[INVERSE], *bundle);
        for (size_t t = 0; t < duration; t++) {
            UNROLL
            for (size_t c = 0; c < BUNDLE; c++) {
                if (c < count)
                    table[t * columns + c] = bundle[t][c];
            }
        }
    }
}

/* The amplitude of the first Gamma for one matrix of a block. */
static VecComplex *amplitude_of(const Filter *filter, size_t block, int matrix)
{
    const size_t plane = filter->lattice->slice_blocks;
    return filter->rows + block / plane * filter->row + matrix * (filter->row / filter->matrices) +
           block % plane;
}

void filter_apply(const Filter *filter, const Field *out, const Field *in)
{
    const Lattice *lattice = filter->lattice;
    const size_t size = form_size(FORM_MATRIX, lattice->nc), plane = lattice->slice_blocks;
    SWEEP (block, lattice->blocks) {
        for (int m = 0; m < filter->matrices; m++)
            planewaves_analyse(filter->waves, block, amplitude_of(filter, block, m), plane,
                               field_at(in, block) + m * size);
    }
    transform_space(filter, FORWARD);
    if (lattice->ranks > 1)
        fftw_execute(filter->trade[FORWARD]);
    filter_in_time(filter);
    if (lattice->ranks > 1)
        fftw_execute(filter->trade[INVERSE]);
    transform_space(filter, INVERSE);
    SWEEP (block, lattice->blocks) {
        for (int m = 0; m < filter->matrices; m++)
            planewaves_synthesise(filter->waves, block, field_at(out, block) + m * size,
                                  amplitude_of(filter, block, m), plane);
    }
}

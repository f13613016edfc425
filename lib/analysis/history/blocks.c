#include "history/blocks.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "fit/robust.h"
#include "history/ensemble.h"
#include "table/number.h"

typedef struct {
    const Table *table;
    int64_t stride;
    size_t rows;  /* in a block */
    size_t count; /* of blocks */
    size_t *last; /* the last row of each */
} Blocks;

static int64_t usual_stride(const Table *table)
{
    const double *step = table_column(table, "step");
    int64_t *distance = xcalloc(table->rows, sizeof *distance);
    for (size_t i = 1; i < table->rows; i++)
        distance[i - 1] = (int64_t)fmin(fmax(step[i] - step[i - 1], 1), 1e15);
    qsort(distance, table->rows - 1, sizeof *distance, compare_steps);
    const int64_t stride = table->rows > 1 ? distance[(table->rows - 1) / 2] : 1;
    free(distance);
    return stride;
}

static Blocks blocks_new(const Table *table, double time)
{
    const Header *header = &table->header;
    Blocks blocks = {table, usual_stride(table), .last = xcalloc(table->rows, sizeof(size_t))};
    double tau = 0;
    if (!header_real(header, "tau", &tau) || tau <= 0)
        cli_fail("%s: a block is a Langevin time, so the header needs '# tau = ...'",
                 header->origin);
    const int64_t cycle = header_get(header, "block") ? 1 : sea_cycle(header);
    if (!covers_cycle(blocks.stride, cycle))
        cli_fail("%s: the rows do not cover the steps of the sea's cycle, so their means would "
                 "be biased",
                 header->origin);
    /* A twin's blocks must be its chain's, so they lie at the same ages. */
    const int64_t twin = header_twin(header);
    const double least = (double)(blocks.stride % twin == 0 ? cycle : cycle * twin);
    const double cycles = round(time / tau / (double)blocks.stride / least);
    blocks.rows = (size_t)(fmin(fmax(cycles, 1), (double)table->rows + 1) * least);
    double origin = 0;
    header_real(header, "start-step", &origin);

    const double *step = table_column(table, "step");
    for (size_t i = 0, first = 0; i < table->rows; i++) {
        const double length = (double)blocks.rows * (double)blocks.stride;
        if (i > first &&
            (step[i] - step[i - 1] != (double)blocks.stride ||
             ceil((origin + step[i]) / length) > ceil((origin + step[i - 1]) / length)))
            first = i;
        if (i + 1 - first == blocks.rows) {
            blocks.last[blocks.count++] = i;
            first = i + 1;
        }
    }
    if (blocks.count == 0)
        cli_fail("%s: its rows fill no block; take a shorter one", header->origin);
    return blocks;
}

/* To the decimal place of `unit`, so that it is written with no more digits. */
static double rounded(double x, double unit)
{
    if (!(unit > 0) || x == 0)
        return x;
    char text[NUMBER_SIZE];
    const double digits = floor(log10(fabs(x))) - floor(log10(unit));
    snprintf(text, sizeof text, "%.*e", (int)fmin(fmax(digits, 0), 16), x);
    return strtod(text, NULL);
}

static void average_column(const Blocks *blocks, size_t column, double *mean)
{
    const double *value = table_column_at(blocks->table, column);
    const bool is_step = strcmp(blocks->table->column[column].name, "step") == 0;
    for (size_t b = 0; b < blocks->count; b++)
        for (size_t i = 0; i < (is_step ? 1 : blocks->rows); i++)
            mean[b] += value[blocks->last[b] - i] / (is_step ? 1 : (double)blocks->rows);
    const size_t half = blocks->count / 2;
    const double unit = is_step ? 0 : robust_of(mean + half, blocks->count - half).width / 100;
    for (size_t b = 0; b < blocks->count; b++)
        mean[b] = rounded(mean[b], unit);
}

static void write_segment(const Blocks *blocks, Output *output)
{
    const Table *table = blocks->table;
    double *mean = xcalloc(table->columns * blocks->count, sizeof *mean);
    for (size_t j = 0; j < table->columns; j++)
        average_column(blocks, j, mean + j * blocks->count);
    Header header = header_derive("history", &table->header);
    header_set(&header, "block", "%" PRId64, (int64_t)blocks->rows * blocks->stride);
    TableWriter *writer = writer_attach(output, &header);
    for (size_t j = 0; j < table->columns; j++)
        writer_columns(writer, "%s", *table->column[j].name ? table->column[j].name : "index");
    for (size_t b = 0; b < blocks->count; b++)
        for (size_t j = 0; j < table->columns; j++)
            writer_real(writer, mean[j * blocks->count + b]);
    writer_close(writer);
    header_free(&header);
    free(mean);
}

void blocks_write(const TableList *histories, double time, const Destination *to)
{
    Blocks *blocks = xcalloc(histories->count, sizeof *blocks);
    for (size_t t = 0; t < histories->count; t++)
        blocks[t] = blocks_new(&histories->table[t], time);
    Output *output = output_open(to->path);
    for (size_t t = 0; t < histories->count; t++) {
        write_segment(&blocks[t], output);
        free(blocks[t].last);
    }
    output_close(output);
    free(blocks);
}

#include "stats/segment.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

static const double largest_step = 0x1p53;
/* Of a column's size. A restart on other ranks or with other products repeats rows to 1e-6. */
static const double repeat_tolerance = 1e-5;

static int by_step(const void *first, const void *second)
{
    const HistoryRow *a = first, *b = second;
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    if (a->segment != b->segment)
        return a->segment < b->segment ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static void sort_rows(HistoryRow *row, size_t rows)
{
    size_t i = 1;
    while (i < rows && row[i - 1].step < row[i].step)
        i++;
    if (i < rows)
        qsort(row, rows, sizeof *row, by_step);
}

void segment_open(Segment *segment, Table *table, size_t columns, char *const *name)
{
    const Header *header = &table->header;
    *segment = (Segment){.table = table, .seed = header_get(header, "seed")};
    if (header_real(header, "tau", &segment->tau) && segment->tau <= 0)
        cli_fail("%s: the header has 'tau = %g'; a time step is above zero", header->origin,
                 segment->tau);
    header_integer(header, "start-step", &segment->origin);
    if (segment->origin < 0 || (double)segment->origin > largest_step)
        cli_fail("%s: 'start-step' is out of range; make it the age in steps of the first field",
                 header->origin);

    const double *step = table_column(table, "step");
    segment->row = xcalloc(table->rows, sizeof *segment->row);
    for (size_t i = 0; i < table->rows; i++) {
        if (step[i] < 0 || step[i] > largest_step || step[i] != floor(step[i]))
            table_fail(table, i, "the step is %g; make it the whole number of updates so far",
                       step[i]);
        segment->row[i] = (HistoryRow){segment->origin + (int64_t)step[i], segment, i};
    }
    sort_rows(segment->row, table->rows);
    segment->value = xcalloc(columns, sizeof *segment->value);
    for (size_t a = 0; a < columns; a++)
        segment->value[a] = table_optional(table, name[a]);
}

void segment_close(Segment *segment)
{
    table_free(segment->table);
    free(segment->row);
    free(segment->value);
    *segment = (Segment){0};
}

Overlap segments_compare(const Segment *a, const Segment *b, size_t columns)
{
    const HistoryRow *x = a->row, *x_end = x + a->table->rows;
    const HistoryRow *y = b->row, *y_end = y + b->table->rows;
    Overlap overlap = OVERLAP_NONE;
    if (x_end[-1].step < y->step || y_end[-1].step < x->step)
        return overlap;
    while (x < x_end && y < y_end) {
        for (size_t c = 0; c < columns && x->step == y->step; c++) {
            if (!a->value[c] || !b->value[c])
                continue;
            if (a->value[c][x->index] != b->value[c][y->index])
                return OVERLAP_DIFFERENT;
            overlap = OVERLAP_SAME;
        }
        if (x->step < y->step)
            x++;
        else
            y++;
    }
    return overlap;
}

_Noreturn static void refuse_repeat(const HistoryRow *first, const HistoryRow *second, size_t a,
                                    const char *name)
{
    const Table *other = first->segment->table;
    table_fail(second->segment->table, second->index,
               "step %" PRId64 " has %s = %.10g here but %.10g at %s:%" PRId64 "; %s", first->step,
               name, second->segment->value[a][second->index],
               first->segment->value[a][first->index], other->file, other->line[first->index],
               first->segment == second->segment
                   ? "remove one of the rows, or give each run its own header"
                   : "runs with the same seed share their noise and are not replicas, so leave one "
                     "out, or run it again with another seed");
}

static double largest_size(const HistoryRow *row, size_t rows, size_t a)
{
    double size = 0;
    for (size_t i = 0; i < rows; i++)
        if (row[i].segment->value[a])
            size = fmax(size, fabs(row[i].segment->value[a][row[i].index]));
    return size;
}

/* Column a at each of the chain's steps, or NULL if no row has it. */
static double *splice_column(const ReplicaChain *chain, const HistoryRow *row, size_t rows,
                             size_t a, const char *name)
{
    const double tolerance = rows > chain->rows ? repeat_tolerance * largest_size(row, rows, a) : 0;
    double *value = xcalloc(chain->rows, sizeof *value);
    bool measured = false;
    for (size_t k = 0, i = 0; k < chain->rows; k++) {
        const HistoryRow *source = NULL;
        value[k] = NAN;
        for (; i < rows && row[i].step == chain->step[k]; i++) {
            const double *column = row[i].segment->value[a];
            if (column && !source) {
                source = &row[i];
                value[k] = column[source->index];
                measured = true;
            } else if (column && fabs(column[row[i].index] - value[k]) > tolerance) {
                refuse_repeat(source, &row[i], a, name);
            }
        }
    }
    if (measured)
        return value;
    free(value);
    return NULL;
}

/* The usual chain is one table with rising steps. Its columns are taken over, not copied. */
static double *take_column(Table *table, const char *name)
{
    const ptrdiff_t position = table_find(table, name);
    if (position < 0)
        return NULL;
    double *value = table->column[position].values;
    table->column[position].values = NULL;
    return value;
}

void segments_splice(ReplicaChain *chain, Segment *const *member, size_t members, size_t columns,
                     char *const *name)
{
    *chain = (ReplicaChain){.name = xstrdup(member[0]->table->header.origin),
                            .seed = member[0]->seed ? xstrdup(member[0]->seed) : NULL,
                            .origin = member[0]->origin};
    size_t rows = 0;
    for (size_t m = 0; m < members; m++)
        rows += member[m]->table->rows;
    HistoryRow *row = xcalloc(rows, sizeof *row), *end = row;
    for (size_t m = 0; m < members; m++) {
        memcpy(end, member[m]->row, member[m]->table->rows * sizeof *row);
        end += member[m]->table->rows;
        if (member[m]->origin < chain->origin)
            chain->origin = member[m]->origin;
    }
    sort_rows(row, rows);

    chain->step = xcalloc(rows, sizeof *chain->step);
    for (size_t i = 0; i < rows; i++)
        if (i == 0 || row[i].step != row[i - 1].step)
            chain->step[chain->rows++] = row[i].step;
    bool whole = members == 1 && chain->rows == rows;
    for (size_t i = 0; i < rows && whole; i++)
        whole = row[i].index == i;
    chain->value = xcalloc(columns, sizeof *chain->value);
    for (size_t a = 0; a < columns; a++)
        chain->value[a] = whole ? take_column(member[0]->table, name[a])
                                : splice_column(chain, row, rows, a, name[a]);
    if (rows > chain->rows)
        cli_warn("%s: %zu rows repeat steps of this chain (a restart, or the same file or seed "
                 "twice); each step is counted once",
                 chain->name, rows - chain->rows);
    free(row);
}

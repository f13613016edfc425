#include "history/segment.h"

#include <gsl/gsl_sort.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

static const double largest_step = 0x1p53;
/* Of a column's size. A restart on other ranks or with other products repeats rows to 1e-6. */
static const double repeat_tolerance = 1e-5;

/* The table's row with the i-th lowest step. */
static size_t row_of(const Segment *segment, size_t i)
{
    return segment->sorted ? segment->sorted[i] : i;
}

static int64_t step_of(const Segment *segment, size_t i)
{
    return segment->origin + (int64_t)segment->step[row_of(segment, i)];
}

/* GSL's sort is not stable, but of two rows with one step the first in the file must count. */
static size_t *sort_rows(const double *step, size_t rows)
{
    size_t *sorted = xcalloc(rows, sizeof *sorted);
    gsl_sort_index(sorted, step, 1, rows);
    for (size_t i = 0, n = 0; i < rows; i += n) {
        for (n = 1; i + n < rows && step[sorted[i + n]] == step[sorted[i]];)
            n++;
        gsl_sort_ulong(sorted + i, 1, n);
    }
    return sorted;
}

void segment_open(Segment *segment, Table *table, size_t columns, char *const *name)
{
    const Header *header = &table->header;
    *segment =
        (Segment){.table = table, .seed = header_get(header, "seed"), .twin = header_twin(header)};
    if (header_real(header, "tau", &segment->tau) && segment->tau <= 0)
        cli_fail("%s: the header has 'tau = %g'; a time step is above zero", header->origin,
                 segment->tau);
    header_integer(header, "start-step", &segment->origin);
    if (segment->origin < 0 || (double)segment->origin > largest_step)
        cli_fail("%s: 'start-step' is out of range; make it the age in steps of the first field",
                 header->origin);
    double start_time = 0;
    if (header_real(header, "start-time", &start_time) && start_time < 0)
        cli_fail("%s: 'start-time' is negative; make it the Langevin time for which the first "
                 "field had thermalised",
                 header->origin);
    segment->warm_steps = segment->tau > 0 ? start_time / segment->tau : 0;

    const double *step = segment->step = table_column(table, "step");
    bool rising = true;
    for (size_t i = 0; i < table->rows; i++) {
        if (step[i] < 0 || step[i] > largest_step || step[i] != floor(step[i]))
            table_fail(table, i, "the step is %g; make it the whole number of updates so far",
                       step[i]);
        rising = rising && (i == 0 || step[i] >= step[i - 1]);
    }
    segment->sorted = rising ? NULL : sort_rows(step, table->rows);
    segment->value = xcalloc(columns, sizeof *segment->value);
    for (size_t a = 0; a < columns; a++)
        segment->value[a] = table_optional(table, name[a]);
}

void segment_close(Segment *segment)
{
    table_free(segment->table);
    free(segment->sorted);
    free(segment->value);
    *segment = (Segment){0};
}

Overlap segments_compare(const Segment *a, const Segment *b, size_t columns)
{
    const size_t a_rows = a->table->rows, b_rows = b->table->rows;
    Overlap overlap = OVERLAP_NONE;
    if (step_of(a, a_rows - 1) < step_of(b, 0) || step_of(b, b_rows - 1) < step_of(a, 0))
        return overlap;
    for (size_t i = 0, j = 0; i < a_rows && j < b_rows;) {
        for (size_t c = 0; c < columns && step_of(a, i) == step_of(b, j); c++) {
            if (!a->value[c] || !b->value[c])
                continue;
            if (a->value[c][row_of(a, i)] != b->value[c][row_of(b, j)])
                return OVERLAP_DIFFERENT;
            overlap = OVERLAP_SAME;
        }
        if (step_of(a, i) < step_of(b, j))
            i++;
        else
            j++;
    }
    return overlap;
}

/* Row j of `second` contradicts the first row among the members that has its step and column. */
_Noreturn static void refuse_repeat(Segment *const *member, const Segment *second, size_t j,
                                    size_t a, const char *name)
{
    const int64_t step = step_of(second, j);
    size_t i = 0;
    while (!(*member)->value[a] || step_of(*member, i) != step)
        if (++i == (*member)->table->rows) {
            member++;
            i = 0;
        }
    const Segment *first = *member;
    table_fail(second->table, row_of(second, j),
               "step %" PRId64 " has %s = %.10g here but %.10g at %s:%" PRId64 "; %s", step, name,
               second->value[a][row_of(second, j)], first->value[a][row_of(first, i)],
               first->table->file, table_line(first->table, row_of(first, i)),
               first == second
                   ? "remove one of the rows, or give each run its own header"
                   : "runs with the same seed share their noise and are not replicas, so leave one "
                     "out, or run it again with another seed");
}

/* The values of a column, which are then no longer the table's; NULL if it has no such column. */
static double *take_column(Table *table, const char *name)
{
    const ptrdiff_t position = table_find(table, name);
    if (position < 0)
        return NULL;
    double *value = table->column[position].values;
    table->column[position].values = NULL;
    return value;
}

/* Column a at each of the chain's steps, or NULL if no member has it. Frees the members' copies. */
static double *splice_column(const ReplicaChain *chain, Segment *const *member, size_t members,
                             size_t a, const char *name)
{
    double size = -1;
    for (size_t m = 0; m < members; m++)
        for (size_t i = 0; member[m]->value[a] && i < member[m]->table->rows; i++)
            size = fmax(size, fabs(member[m]->value[a][i]));
    if (size < 0)
        return NULL;
    double *value = xcalloc(chain->rows, sizeof *value);
    for (size_t k = 0; k < chain->rows; k++)
        value[k] = NAN;
    for (size_t m = 0; m < members; m++) {
        const Segment *segment = member[m];
        const int64_t start = step_of(segment, 0);
        const int64_t *at = bsearch(&start, chain->step, chain->rows, sizeof start, compare_steps);
        for (size_t i = 0; segment->value[a] && i < segment->table->rows; i++) {
            while (*at < step_of(segment, i))
                at++;
            const double x = segment->value[a][row_of(segment, i)];
            if (isnan(value[at - chain->step]))
                value[at - chain->step] = x;
            else if (fabs(x - value[at - chain->step]) > repeat_tolerance * size)
                refuse_repeat(member, segment, i, a, name);
        }
    }
    for (size_t m = 0; m < members; m++)
        free(take_column(member[m]->table, name));
    return value;
}

/* Sets the chain's origin and steps, and returns the number of rows that the members have. */
static size_t splice_steps(ReplicaChain *chain, Segment *const *member, size_t members)
{
    size_t rows = 0;
    for (size_t m = 0; m < members; m++)
        rows += member[m]->table->rows;
    int64_t *step = chain->step = xcalloc(rows, sizeof *step);
    bool rising = true;
    for (size_t m = 0, k = 0; m < members; m++) {
        rising = rising && (k == 0 || step[k - 1] <= step_of(member[m], 0));
        for (size_t i = 0; i < member[m]->table->rows; i++)
            step[k++] = step_of(member[m], i);
        if (m == 0 || member[m]->origin < chain->origin) {
            chain->origin = member[m]->origin;
            chain->warm_steps = member[m]->warm_steps;
        }
    }
    if (!rising)
        qsort(step, rows, sizeof *step, compare_steps);
    for (size_t i = 0; i < rows; i++)
        if (i == 0 || step[i] != step[chain->rows - 1])
            step[chain->rows++] = step[i];
    return rows;
}

void segments_splice(ReplicaChain *chain, Segment *const *member, size_t members, size_t columns,
                     char *const *name)
{
    *chain = (ReplicaChain){.name = xstrdup(member[0]->table->header.origin),
                            .seed = member[0]->seed ? xstrdup(member[0]->seed) : NULL};
    chain->twin = member[0]->twin;
    chain->in_blocks = header_get(&member[0]->table->header, "block");
    for (size_t m = 1; m < members; m++)
        if (chain->in_blocks != (header_get(&member[m]->table->header, "block") != NULL))
            cli_fail("%s and %s are one chain, and only one is in blocks; leave one out, or make "
                     "blocks of both",
                     chain->name, member[m]->table->header.origin);
    const size_t rows = splice_steps(chain, member, members);
    /* The usual chain is one table with rising steps. Its columns are taken over, not copied. */
    const bool whole = members == 1 && chain->rows == rows && !member[0]->sorted;
    chain->value = xcalloc(columns, sizeof *chain->value);
    for (size_t a = 0; a < columns; a++)
        chain->value[a] = whole ? take_column(member[0]->table, name[a])
                                : splice_column(chain, member, members, a, name[a]);
    if (rows > chain->rows)
        cli_warn(TAG("repeated-steps"),
                 "%s: %zu rows repeat steps of this chain (a restart, or the same file or seed "
                 "twice); each step is counted once",
                 chain->name, rows - chain->rows);
}

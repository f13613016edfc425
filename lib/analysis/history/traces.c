#include "history/traces.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"

enum { STRETCHES = 400 };

/* Each range starts from the last value of the one before, so that the drawing has no gaps. */
static void write_trace(TableWriter *writer, const Histories *histories, const Ensemble *ensemble,
                        size_t c, size_t a, size_t first, size_t curve)
{
    const ReplicaChain *chain = &ensemble->chain[c];
    double low = NAN, high = NAN, sum = 0;
    size_t filled = 0, kept = 0;
    for (size_t row = 0; chain->value[a] && row < chain->rows; row++) {
        const double value = chain->value[a][row] * histories->unit[a];
        if (isnan(value))
            continue;
        low = fmin(low, value);
        high = fmax(high, value);
        sum += row >= first ? value : 0;
        kept += row >= first;
        if (++filled <= chain->rows / STRETCHES && row + 1 < chain->rows)
            continue;
        const double time = (double)chain->step[row] * (ensemble->tau > 0 ? ensemble->tau : 1);
        const double cells[] = {histories->order[a],
                                (double)curve,
                                ensemble->tau,
                                time,
                                low,
                                high,
                                kept > 0 ? sum / (double)kept : NAN};
        writer_reals(writer, cells, sizeof cells / sizeof *cells);
        low = high = value;
        filled = 0;
    }
}

void traces_write(const Histories *histories, const IntegerList *skip, const IntegerList *orders,
                  const Destination *to)
{
    if (histories->member)
        cli_fail("--traces takes one observable at a time; give a single --prefix");
    const size_t columns = histories->columns;
    size_t column[MAX_LIST] = {0};
    for (size_t k = 0; k < orders->count; k++) {
        while (column[k] < columns && histories->order[column[k]] != orders->item[k])
            column[k]++;
        if (column[k] == columns)
            cli_fail("--traces names order %" PRId64 ", which no history has; leave it out",
                     orders->item[k]);
    }
    Cut **cuts = xcalloc(histories->roots, sizeof(Cut *));
    for (size_t e = 0; e < histories->roots; e++)
        cuts[e] = assess_cuts(histories, e, skip);

    Header header = header_derive("traces", &histories->header);
    TableWriter *writer = writer_open(to, &header);
    writer_columns(writer, "n curve tau time low high mean");
    for (size_t e = 0, curve = 1; e < histories->roots; e++) {
        const Ensemble *ensemble = &histories->ensemble[e];
        for (size_t c = 0; c < ensemble->chains; c++, curve++)
            for (const size_t *a = column; a < column + orders->count; a++)
                write_trace(writer, histories, ensemble, c, *a, cuts[e][c * columns + *a].first,
                            curve);
        free(cuts[e]);
    }
    writer_close(writer);
    header_free(&header);
    free(cuts);
}

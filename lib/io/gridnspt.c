#include "io/gridnspt.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "cli/alloc.h"
#include "io/lines.h"
#include "io/row.h"

typedef struct {
    LineReader lines;
    Row cells;
} Source;

/* The program prints a two-digit exponent, so a number that ends in one has lost nothing. */
static bool is_complete(const char *text)
{
    const char *exponent = strpbrk(text, "eE");
    return exponent && strlen(exponent) >= strlen("e+00");
}

static bool next_number(Source *source, double *value)
{
    LineReader *lines = &source->lines;
    Error error;
    LineStatus status = LINE_READ;
    while ((status = lines_next(lines, &error)) == LINE_READ) {
        row_split_at_blanks(&source->cells, lines->text);
        if (source->cells.count == 0 || *source->cells.text[0] == '#')
            continue;
        if (!lines->terminated && !is_complete(source->cells.text[0]))
            return false;
        Number number;
        if (source->cells.count > 1 || !scan_number(source->cells.text[0], &number))
            cli_fail("%s:%" PRId64 ": '%.60s' is not one finite number; keep the sweeps before it",
                     lines->file, lines->number, lines->text);
        *value = number.value;
        return true;
    }
    if (status == LINE_ERROR)
        cli_fail("%s", error.text);
    return false;
}

static bool is_leading_one(double value)
{
    return fabs(value - 1) < 1e-10;
}

/* The sweep that began `length` numbers before this value does not have the expected length. */
static _Noreturn void refuse_sweep(Source *source, size_t sweep, size_t length, double value,
                                   size_t order)
{
    const LineReader *lines = &source->lines;
    int64_t line = lines->number;
    if (sweep == 0 && length == 0)
        cli_fail("%s:%" PRId64
                 ": a sweep starts with 1, not %g; is this the start of a .plaq file?",
                 lines->file, line, value);
    while (!is_leading_one(value)) {
        length++;
        if (!next_number(source, &value))
            break;
    }
    if (sweep == 0 && length % 2 == 1 && length > 1)
        cli_fail("%s:%" PRId64 ": the leading 1 of a sweep comes every %zu lines, which does not "
                 "fit --order %zu; give --order %zu",
                 lines->file, line, length, order, length / 2);
    cli_fail("%s:%" PRId64 ": sweep %zu has %zu lines, but --order %zu needs %zu; the file is "
             "damaged or joins different runs, so split it here",
             lines->file, line, sweep + 1, length, order, 2 * order + 1);
}

double *gridnspt_read_plaquettes(const char *path, size_t order, size_t *sweeps)
{
    FILE *stream = input_open(path);
    Source source = {.lines = lines_open(stream, input_name(path))};
    size_t length = 2 * order + 1;
    size_t count = 0;
    size_t capacity = 0;
    double *plaquettes = NULL;
    for (double value = 0; next_number(&source, &value); count++) {
        size_t sweep = count / length;
        size_t power = count % length;
        if (power > 0 && is_leading_one(value))
            refuse_sweep(&source, sweep, power, value, order);
        if (power == 0 && !is_leading_one(value))
            refuse_sweep(&source, sweep > 0 ? sweep - 1 : 0, sweep > 0 ? length : 0, value, order);
        if (sweep == capacity) {
            capacity = 2 * capacity + 64;
            plaquettes = xrealloc(plaquettes, capacity * order, sizeof *plaquettes);
        }
        if (power > 0 && power % 2 == 0)
            plaquettes[sweep * order + power / 2 - 1] = -value;
    }
    *sweeps = count / length;
    if (*sweeps == 0)
        cli_fail("%s: there is no whole sweep of %zu lines; check the file and --order",
                 source.lines.file, length);
    if (count % length != 0)
        cli_warn("%s:%" PRId64 ": the last sweep is cut short, and is left out", source.lines.file,
                 source.lines.number);
    row_free(&source.cells);
    lines_close(&source.lines);
    input_close(stream);
    return plaquettes;
}

#include "exchange/gridnspt.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "exchange/gridlog.h"
#include "files/lines.h"
#include "table/row.h"
#include "theory/keys.h"

typedef struct {
    LineReader lines;
    Row cells;
    bool ended;
    size_t sweeps;                  /* whole ones so far */
    size_t length;                  /* of the sweep in hand */
    double term[2 * MAX_ORDER + 1]; /* and as much of it as fits */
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
    while (lines_next_or_fail(lines)) {
        row_split_at_blanks(&source->cells, lines->text);
        if (source->cells.count == 0 || *source->cells.text[0] == '#')
            continue;
        if (!lines->terminated && !is_complete(source->cells.text[0]) && source->length > 0)
            break;
        Number number;
        if (source->cells.count > 1 || !scan_number(source->cells.text[0], &number))
            cli_fail("%s:%" PRId64 ": '%.60s' is not one finite number; %s", lines->file,
                     lines->number, lines->text,
                     source->length > 0 ? "keep the sweeps before it"
                                        : "give a .plaq file, or name another format with --from");
        *value = number.value;
        return true;
    }
    source->ended = true;
    return false;
}

static bool is_leading_one(double value)
{
    return fabs(value - 1) < 1e-10;
}

/* Reads from just after a leading 1 to just after the next. */
static void next_sweep(Source *source)
{
    source->length = 1;
    for (double value = 0; next_number(source, &value) && !is_leading_one(value); source->length++)
        if (source->length <= 2 * MAX_ORDER)
            source->term[source->length] = value;
}

static _Noreturn void refuse_sweep(const Source *source, size_t order)
{
    const LineReader *lines = &source->lines;
    size_t length = source->length;
    if (source->sweeps == 0 && order > 0 && length % 2 == 1 && length > 1)
        cli_fail("%s:%" PRId64 ": the leading 1 of a sweep comes every %zu lines, which does not "
                 "fit --order %zu; give --order %zu",
                 lines->file, lines->number, length, order, length / 2);
    char needed[64] = "order N needs 2N + 1";
    if (order > 0)
        snprintf(needed, sizeof needed, "order %zu needs %zu", order, 2 * order + 1);
    cli_fail("%s:%" PRId64 ": sweep %zu has %zu lines, but %s; the file is damaged or joins "
             "different runs, so split it here",
             lines->file, lines->number, source->sweeps + 1, length, needed);
}

static size_t order_of(const Table *stage)
{
    return stage->columns - 1;
}

static void add_sweep(TableList *stages, Source *source, int64_t stride)
{
    size_t order = source->length / 2;
    if (source->sweeps++ == 0 || order != order_of(&stages->table[stages->count - 1])) {
        Table *stage = tables_add(stages, "history", source->lines.file);
        table_add_column(stage, "step");
        for (size_t n = 0; n < order; n++)
            table_add_column(stage, "p%zu", n);
    }
    Table *stage = &stages->table[stages->count - 1];
    double row[MAX_ORDER + 1];
    row[0] = (double)(stage->rows + 1) * (double)stride;
    for (size_t n = 0; n < order; n++)
        row[n + 1] = -source->term[2 * n + 2];
    table_add_row(stage, row);
}

static void read_sweeps(TableList *stages, Source *source, const GridReading *reading)
{
    const LineReader *lines = &source->lines;
    double first = 1;
    if (next_number(source, &first) && !is_leading_one(first))
        cli_fail("%s:%" PRId64
                 ": a sweep starts with 1, not %g; is this the start of a .plaq file?",
                 lines->file, lines->number, first);
    for (size_t order = (size_t)reading->order; !source->ended;) {
        next_sweep(source);
        size_t length = source->length;
        /* A lost leading 1 would pass for a higher order, but no sweep like it can follow. */
        bool rises = reading->order == 0 && length % 2 == 1 && length / 2 > order &&
                     length / 2 <= MAX_ORDER && (order == 0 || !source->ended);
        if (rises)
            order = length / 2;
        if (order > 0 && length == 2 * order + 1)
            add_sweep(stages, source, reading->stride);
        else if (!source->ended || (order > 0 && length > 2 * order))
            refuse_sweep(source, order);
        else if (source->sweeps > 0)
            cli_warn(TAG("cut-short"),
                     "%s:%" PRId64 ": the last sweep is cut short, and is left out", lines->file,
                     lines->number);
    }
    if (source->sweeps == 0)
        cli_fail("%s: there is no whole sweep; check the file and --order", lines->file);
}

static RealList mass_of(const Header *log)
{
    RealList mass = {0};
    if (header_get(log, "mass"))
        parse_real_list(header_get(log, "mass"), &mass);
    return mass;
}

/* The drift carries g^2, so links of order N have felt only the terms m_n with n < N. A later stage
 * may have any others, and its mass then describes the earlier stages too. */
static void require_same_mass(const Header *run, const Header *next)
{
    const RealList before = mass_of(run), after = mass_of(next);
    int64_t order = 0;
    header_integer(run, "order", &order);
    for (size_t n = 0; n < (size_t)order; n++) {
        const double felt = n < before.count ? before.item[n] : 0;
        const double given = n < after.count ? after.item[n] : 0;
        if (felt != given)
            cli_fail("the stage of order %" PRId64 " has the mass term m_%zu = %g, but %s has %g; "
                     "that is another theory, so import it separately",
                     order, n, felt, next->origin, given);
    }
}

static void require_continuation(Header *run, const Header *next)
{
    Header rest = header_copy(next);
    header_remove(&rest, "mass");
    keys_require_same(run, &rest, KEYS_BIAS | KEY_TAU);
    header_free(&rest);
    require_same_mass(run, next);
    if (header_get(next, "seed"))
        cli_fail("%s has a cold start, so it does not go on from %s; import it separately",
                 next->origin, run->origin);
}

/* Adds the keys of the log beside a file. */
static void take_log(Header *run, const char *path, const Table *first, const Table *last,
                     int64_t updates)
{
    const char *ending = NULL;
    for (const char *c = path; (c = strstr(c, ".plaq")); c++)
        ending = c;
    if (!ending)
        cli_usage_error("--log needs files with names like NAME.plaq, beside their NAME.log");
    char *name = xprintf("%.*s.log", (int)(ending - path), path);
    GridLog log = gridlog_read(name);
    int64_t order = 0;
    header_integer(&log.header, "order", &order);
    const Table *stage = order != (int64_t)order_of(first) ? first : last;
    if (order != (int64_t)order_of(stage))
        cli_fail("%s is of order %" PRId64 " but %s of order %zu; they are not of one run", name,
                 order, path, order_of(stage));
    if (log.sweeps > 0 && log.sweeps != updates)
        cli_warn(TAG("import-stride"),
                 "%s counts %" PRId64 " updates up to its last checkpoint, but %s gives %" PRId64
                 "; check --stride, and whether a restart has repeated sweeps",
                 name, log.sweeps, path, updates);
    if (run->count > 0)
        require_continuation(run, &log.header);
    header_update(run, &log.header);
    header_free(&log.header);
    free(name);
}

/* Its file names have the extents as in SU3_Np9_16x8x8x8_tau0.1.plaq, which invites a mistake. */
static void check_name(const char *path, const Header *given)
{
    const char *lattice = header_get(given, "lattice");
    const char *found = lattice && strstr(path, "_Np") ? strstr(path, lattice) : NULL;
    int ours[4], theirs[4];
    if (found && header_extents(given, "lattice", ours) && !parse_grid(lattice, theirs) &&
        memcmp(ours, theirs, sizeof ours) != 0)
        cli_warn(TAG("import-axes"),
                 "%s has time first in its name, but --lattice has it last; give --grid %s", path,
                 lattice);
}

TableList gridnspt_read(char *const *paths, size_t count, const GridReading *reading,
                        const Header *given)
{
    TableList stages = {0};
    Header run = {.origin = xstrdup(input_name(count > 0 ? paths[0] : NULL))};
    for (size_t i = 0; i == 0 || i < count; i++) {
        const char *path = count > 0 ? paths[i] : "-";
        FILE *stream = input_open(path);
        Source source = {.lines = lines_open(stream, input_name(path))};
        const size_t first = stages.count;
        read_sweeps(&stages, &source, reading);
        if (reading->with_logs)
            take_log(&run, path, &stages.table[first], &stages.table[stages.count - 1],
                     (int64_t)source.sweeps * reading->stride);
        check_name(path, given);
        row_free(&source.cells);
        lines_close(&source.lines);
        input_close(stream);
    }
    if (reading->stride > 1 && !reading->with_logs)
        cli_warn(TAG("import-stride"),
                 "GridNSPT writes every sweep, whatever its --save-every; --stride is right only "
                 "for a file that has been thinned since");
    header_overrule(&run, given);
    if (!header_get(&run, "integrator"))
        header_set(&run, "integrator", "euler");
    int64_t age = reading->start_step;
    for (size_t i = 0; i < stages.count; i++) {
        Table *stage = &stages.table[i];
        if (i > 0 && order_of(stage) <= order_of(stage - 1))
            cli_fail("%s is not of a higher order than %s; give the stages of one chain by rising "
                     "order, and import replicas one by one",
                     stage->file, stage[-1].file);
        header_set(&run, "order", "%zu", order_of(stage));
        if (age > 0)
            header_set(&run, "start-step", "%" PRId64, age);
        keys_copy(&stage->header, &run, KEYS_CHAIN);
        header_set(&stage->header, "from", "gridnspt");
        age += (int64_t)stage->rows * reading->stride;
    }
    header_free(&run);
    return stages;
}

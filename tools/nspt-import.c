/* Turns another program's data into histories, and histories into data for pyerrors. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/options.h"
#include "exchange/gridlog.h"
#include "exchange/gridnspt.h"
#include "exchange/pyerrors.h"
#include "table/sheet.h"
#include "table/table.h"
#include "theory/gaugeaction.h"
#include "theory/stout.h"

#define FORMATS "history|pyerrors|gridnspt"
enum { HISTORY, PYERRORS, GRIDNSPT };

/* What the user says of the run. A choice that is not given is negative. */
typedef struct {
    int extent[4];
    const char *grid, *action, *stout;
    int twist, fermions, representation, integrator;
    int64_t nc, nf;
    RealList mass, csw;
    double tau;
    uint64_t seed;
    bool has_seed;
} Run;

static Header describe(Run *run)
{
    if (run->fermions == 0 && (run->nf > 0 || run->mass.count > 0 || run->csw.count > 0 ||
                               run->stout || run->representation >= 0))
        cli_usage_error(
            "--nf, --mass, --csw, --stout and --representation do not go with --fermions none");
    if (run->grid && run->extent[0] > 0)
        cli_usage_error("--grid and --lattice say the same; give one of them");
    const char *expected = run->grid ? parse_grid(run->grid, run->extent) : NULL;
    if (expected)
        cli_usage_error("--grid takes %s, not '%.60s'", expected, run->grid);
    Header header = {0};
    if (run->extent[0] > 0)
        header_set_extents(&header, "lattice", run->extent);
    if (run->nc > 0)
        header_set(&header, "nc", "%" PRId64, run->nc);
    if (run->twist >= 0)
        header_set_choice(&header, "twist", TWIST_NAMES, run->twist);
    if (run->action)
        header_set(&header, "gauge-action", "wilson");
    gauge_action_record(gauge_action_parse(run->action), &header);
    if (run->fermions >= 0)
        header_set_choice(&header, "fermions", FERMION_NAMES, run->fermions);
    if (run->representation >= 0)
        header_set_choice(&header, "representation", REPRESENTATION_NAMES, run->representation);
    if (run->nf > 0 || run->fermions == 0)
        header_set(&header, "nf", "%" PRId64, run->nf);
    if (run->mass.count > 0)
        header_set_reals(&header, "mass", run->mass.item, run->mass.count);
    if (run->csw.count > 0)
        header_set_reals(&header, "csw", run->csw.item, run->csw.count);
    stout_record(stout_parse("stout", run->stout), &header, "stout");
    if (run->stout && !header_get(&header, "stout"))
        header_set(&header, "stout", "none");
    if (run->tau > 0)
        header_set_real(&header, "tau", run->tau);
    if (run->integrator >= 0)
        header_set_choice(&header, "integrator", INTEGRATOR_NAMES, run->integrator);
    if (run->has_seed)
        header_set(&header, "seed", "%" PRIu64, run->seed);
    return header;
}

static TableList read_histories(int from, Operands files, const GridReading *grid,
                                const Header *given)
{
    if (from == GRIDNSPT)
        return gridnspt_read(files.item, files.count, grid, given);
    TableList list =
        from == HISTORY ? tables_read(files.item, files.count, "history") : (TableList){0};
    if (from == PYERRORS)
        pyerrors_read(files.count > 0 ? files.item[0] : NULL, table_given_names, &list);
    for (Table *table = list.table; table < list.table + list.count; table++) {
        table_column(table, "step");
        header_set_kind(&table->header, "history");
        table->header.version = 1;
        header_overrule(&table->header, given);
    }
    return list;
}

int main(int argc, char **argv)
{
    Run run = {.twist = -1, .fermions = -1, .representation = -1, .integrator = -1};
    GridReading grid = {.stride = 1};
    int from = -1, format = HISTORY;
    bool for_grid = false;
    Destination to = {0};
    const Option options[] = {
        {"from", FORMATS, "what is read (default gridnspt, or history with --to pyerrors)",
         .choice = &from},
        {"to", "history|pyerrors", "what is written (default history)", .choice = &format},
        {"log", NULL, "take the header from GridNSPT's NAME.log beside NAME.plaq",
         .flag = &grid.with_logs, .given = &for_grid},
        {"order", "N", "require 2N + 1 lines in every sweep", .integer = &grid.order, .min = 1,
         .max = MAX_ORDER, .given = &for_grid},
        {"stride", "N", "updates between two sweeps of a thinned file (default 1)",
         .integer = &grid.stride, .min = 1, .max = 1e6, .given = &for_grid},
        {"start-step", "N", "updates before the first sweep (default 0)",
         .integer = &grid.start_step, .max = 1e12, .given = &for_grid},
        {"tau", "T", "time step of the run", .real = &run.tau, .positive = true},
        {"integrator", INTEGRATOR_NAMES, "integrator of the run (default euler for GridNSPT)",
         .choice = &run.integrator},
        {"lattice", "L|XxYxZxT", "extents, for the header", .extents = &run.extent},
        {"grid", "T.X.Y.Z", "the same in GridNSPT's order", .text = &run.grid},
        {"nc", "N", "colours, for the header", .integer = &run.nc, .min = 2, .max = 1000},
        {"twist", TWIST_NAMES, "twisted directions, for the header", .choice = &run.twist},
        GAUGE_ACTION_OPTION(&run.action),
        {"fermions", FERMION_NAMES, "sea fermions, for the header", .choice = &run.fermions},
        {"representation", REPRESENTATION_NAMES, "of the fermions, for the header",
         .choice = &run.representation},
        {"nf", "N", "flavours, for the header", .integer = &run.nf, .max = 1000},
        {"mass", "m0[,m1...]", "mass series, for the header", .reals = &run.mass},
        {"csw", "C0[,C1...]", "clover series, for the header", .reals = &run.csw},
        {"stout", "RHO,STEPS", "smearing of the sea's links, for the header", .text = &run.stout},
        {"seed", "S", "a number that tells this run from its replicas", .unsigned64 = &run.seed,
         .given = &run.has_seed},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-import", "[FILE...]",
        "Turn the data of GridNSPT or pyerrors into histories, or histories into data for "
        "pyerrors.",
        "nspt-import --log SU3_Np9_8x8x8x8_tau0.1.plaq | nspt-average\n"
        "nspt-import --to pyerrors --output run.json.gz replica1.txt replica2.txt",
        options};
    const Operands files = options_parse(&command, argc, argv);
    if (from < 0)
        from = format == PYERRORS && !for_grid ? HISTORY : GRIDNSPT;
    if (from != GRIDNSPT && for_grid)
        cli_usage_error("--log, --order, --stride and --start-step are for --from gridnspt");
    if (from == GRIDNSPT && table_given_names)
        cli_usage_error("--columns is for --from history or pyerrors");
    if (from == GRIDNSPT && run.tau == 0 && !grid.with_logs)
        cli_usage_error("--tau T must be given, or --log, or another format with --from");
    if (from == PYERRORS && files.count > 1)
        cli_usage_error("--from pyerrors reads one file at a time");
    Header given = describe(&run);

    TableList list = read_histories(from, files, &grid, &given);
    if (format == PYERRORS) {
        pyerrors_write(&list, to.path);
    } else {
        View *views = views_select(&list, NULL, NULL);
        sheet_write(views, list.count, SHEET_NSPT, NULL, &to);
        views_free(views, list.count);
    }
    tables_free(&list);
    header_free(&given);
    return STATUS_OK;
}

/* Turns another program's plaquette output into a history. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/options.h"
#include "io/gridnspt.h"
#include "io/writer.h"

/* The file says nothing about its run, so the header holds what the user gave and no more. */
typedef struct {
    int extent[4];
    int twist, fermions, integrator;
    int64_t nc, nf, order;
    RealList mass;
    double tau;
    uint64_t seed;
    bool has_seed;
} Run;

static Header describe(const Run *run)
{
    static const char *const twists[] = {"xy", "xyz"};
    static const char *const fermions[] = {"none", "staggered", "wilson"};
    static const char *const integrators[] = {"euler", "rk2"};
    const int *extent = run->extent;
    if (run->fermions == 0 && (run->nf > 0 || run->mass.count > 0))
        cli_usage_error("--nf and --mass do not go with --fermions none");
    Header header = header_new("history");
    if (extent[0] > 0)
        header_set(&header, "lattice", "%dx%dx%dx%d", extent[0], extent[1], extent[2], extent[3]);
    if (run->nc > 0)
        header_set(&header, "nc", "%" PRId64, run->nc);
    if (run->twist >= 0)
        header_set(&header, "twist", "%s", twists[run->twist]);
    if (run->fermions >= 0)
        header_set(&header, "fermions", "%s", fermions[run->fermions]);
    if (run->nf > 0 || run->fermions == 0)
        header_set(&header, "nf", "%" PRId64, run->nf);
    if (run->mass.count > 0)
        header_set_reals(&header, "mass", run->mass.item, run->mass.count);
    header_set(&header, "order", "%" PRId64, run->order);
    header_set_real(&header, "tau", run->tau);
    header_set(&header, "integrator", "%s", integrators[run->integrator]);
    if (run->has_seed)
        header_set(&header, "seed", "%" PRIu64, run->seed);
    header_set(&header, "from", "gridnspt");
    return header;
}

int main(int argc, char **argv)
{
    Run run = {.twist = -1, .fermions = -1};
    int from = 0;
    int64_t stride = 1;
    Destination to = {0};
    const Option options[] = {
        {"from", "gridnspt", "the program that wrote the file (default gridnspt)", .choice = &from},
        {"order", "N", "order of the run: a sweep has 2N + 1 lines", .integer = &run.order,
         .min = 1, .max = MAX_ORDER, .required = true},
        {"tau", "T", "time step of the run", .real = &run.tau, .positive = true, .required = true},
        {"stride", "N", "updates between two sweeps of the file (default 1)", .integer = &stride,
         .min = 1, .max = 1e6},
        {"integrator", "euler|rk2", "integrator of the run (default euler)",
         .choice = &run.integrator},
        {"lattice", "L|XxYxZxT", "extents, for the header", .extents = &run.extent},
        {"nc", "N", "colours, for the header", .integer = &run.nc, .min = 2, .max = 1000},
        {"twist", "xy|xyz", "twisted directions, for the header", .choice = &run.twist},
        {"fermions", "none|staggered|wilson", "sea fermions, for the header",
         .choice = &run.fermions},
        {"nf", "N", "flavours, for the header", .integer = &run.nf, .max = 1000},
        {"mass", "m0[,m1...]", "mass series, for the header", .reals = &run.mass},
        {"seed", "S", "a number that tells this run from its replicas", .unsigned64 = &run.seed,
         .given = &run.has_seed},
        OUTPUT_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-import", "[FILE]", "Turn a .plaq file of GridNSPT into a plaquette history.",
        "nspt-import --from gridnspt --order 4 --tau 0.1 run.plaq | nspt-average", options};
    Operands files = options_parse(&command, argc, argv);
    Header header = describe(&run);

    size_t order = (size_t)run.order;
    size_t sweeps = 0;
    double *plaquettes =
        gridnspt_read_plaquettes(files.count ? files.item[0] : NULL, order, &sweeps);
    TableWriter *writer = writer_open(&to, &header);
    writer_columns(writer, "step");
    for (size_t n = 0; n < order; n++)
        writer_columns(writer, "p%zu", n);
    for (size_t i = 0; i < sweeps; i++) {
        writer_integer(writer, (int64_t)(i + 1) * stride);
        writer_reals(writer, plaquettes + i * order, order);
    }
    writer_close(writer);
    free(plaquettes);
    header_free(&header);
    return STATUS_OK;
}

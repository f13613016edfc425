/* Takes each record of a field stream to Landau gauge. */
#include <math.h>

#include "archive/source.h"
#include "archive/writer.h"
#include "cli/progress.h"
#include "gauge/landau.h"
#include "machine/launch.h"
#include "table/writer.h"

static void fix_record(const Landau *landau, const FieldSource *in, double tolerance,
                       FieldWriter *writer)
{
    const char *origin = in->record->header.origin;
    const Divergence left = landau_fix(landau, &in->links, tolerance);
    if (isnan(left.ratio))
        cli_fail("%s: log U is not finite at g^%d; use a lower order", origin, left.power);
    if (left.ratio > tolerance)
        cli_fail("%s: the gauge fixing did not converge: after %d sweeps the divergence at g^%d is "
                 "%.2g of A, above the tolerance of %g; raise --tolerance, or use a lower order",
                 origin, LANDAU_SWEEPS, left.power, left.ratio, tolerance);
    Header header = header_copy(&in->record->header);
    header_set(&header, "gauge", "landau");
    field_writer_put(writer, &header, in->record->step, &in->links);
    header_free(&header);
}

int main(int argc, char **argv)
{
    launch_begin("nspt-gaugefix", argv);
    double tolerance = 1e-10;
    int64_t threads = 0;
    Destination to = {0};
    const Option options[] = {
        {"tolerance", "X", "the largest divergence at each order, relative to A (default 1e-10)",
         .real = &tolerance, .positive = true, .max = 0.01},
        THREADS_OPTION(&threads),
        OUTPUT_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-gaugefix", "[FILE...]",
        "Transforms each record of a field stream to Landau gauge, order by order, and writes a "
        "field stream. It runs under mpirun too.",
        "nspt-evolve --lattice 4 --order 2 --tau 0.05 --steps 100 --fields - --fields-every 10 |\n"
        "    nspt-gaugefix | nspt-measure --observable propagator --theta 1,2",
        options};
    FieldSource in = {.files = options_parse(&command, argc, argv), .workspace = 1.2};
    launch_threads(threads);

    FieldWriter *writer = field_writer_open(to.path, FIELDS_REPLACE);
    Landau *landau = NULL;
    Progress progress = progress_start("field", 0, 0);
    for (int64_t done = 1; field_source_next(&in); done++) {
        if (in.new_shape) {
            landau_destroy(landau);
            landau = landau_create(in.lattice, &in.links.ring);
        }
        fix_record(landau, &in, tolerance, writer);
        progress_update(&progress, done);
    }
    progress_finish(&progress);
    landau_destroy(landau);
    field_writer_close(writer);
    return launch_end(STATUS_OK);
}

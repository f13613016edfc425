/* Takes each record of a field stream along the Wilson flow. */
#include "archive/source.h"
#include "archive/writer.h"
#include "cli/progress.h"
#include "machine/launch.h"
#include "measure/flowed.h"
#include "table/writer.h"

int main(int argc, char **argv)
{
    launch_begin("nspt-flow", argv);
    double time = 0, step = FLOW_STEP;
    int64_t threads = 0;
    Destination to = {0};
    const Option options[] = {
        {"time", "T", "the flow time to reach, in lattice units", .real = &time, .positive = true,
         .max = FLOW_TIME_MAX, .required = true},
        {"step", "EPS", "the longest Runge-Kutta step (default 0.02)", .real = &step,
         FLOW_STEP_BOUNDS},
        THREADS_OPTION(&threads),
        OUTPUT_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-flow", "[FILE...]",
        "Takes each record of a field stream along the Wilson flow, and writes a field stream. It "
        "runs under mpirun too.",
        "nspt-evolve --lattice 4 --order 2 --tau 0.05 --steps 100 --fields - --fields-every 10 |\n"
        "    nspt-flow --time 0.2 | nspt-measure --observable wilson-loop --loop 2x2",
        options};
    FieldSource in = {.files = options_parse(&command, argc, argv), .workspace = 1.25};
    launch_threads(threads);

    FieldWriter *writer = field_writer_open(to.path, FIELDS_REPLACE);
    Progress progress = progress_start("field", 0, 0);
    for (int64_t done = 1; field_source_next(&in); done++) {
        Header header = header_copy(&in.record->header);
        flow_mark(&header, &in.record->header, &time, 1, step);
        flow_between(&in.links, flow_time_of(&in.record->header), time, step);
        field_writer_put(writer, &header, in.record->step, &in.links);
        header_free(&header);
        progress_update(&progress, done);
    }
    progress_finish(&progress);
    field_writer_close(writer);
    return launch_end(STATUS_OK);
}

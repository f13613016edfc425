/* From a field stream to the history of observables. */
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "langevin/describe.h"
#include "machine/launch.h"
#include "measure/flowed.h"
#include "measure/meter.h"
#include "table/writer.h"

static void read_observables(Measurement *measurement, const char *list)
{
    char *copy = xstrdup(list), *rest = copy;
    while (rest) {
        int index = 0;
        const char *name = strsep(&rest, ",");
        if (parse_choice(name, OBSERVABLE_NAMES, &index))
            cli_usage_error("--observable takes " OBSERVABLE_NAMES ", not '%.60s'", name);
        const bool variant = index == OBSERVABLE_NORM || index == OBSERVABLE_PROPAGATOR;
        if ((variant || index == OBSERVABLE_CRITICAL_MASS || index == OBSERVABLE_BILINEARS) &&
            (strchr(list, ',') || measurement->flow_time.count > 0))
            cli_usage_error(
                "the %s %s %smeasured alone; leave out --flow-time and other observables", name,
                index == OBSERVABLE_BILINEARS ? "are" : "is",
                variant ? "not gauge invariant, and is " : "");
        measurement->wanted[index] = true;
    }
    free(copy);
}

static void add_loop(Measurement *measurement, int r, int t)
{
    for (size_t i = 0; i < measurement->loops; i++) {
        const int *side = measurement->side[i];
        if ((side[0] == r && side[1] == t) || (side[0] == t && side[1] == r))
            return;
    }
    if (measurement->loops == MAX_LOOPS)
        cli_usage_error("--loop takes at most %d loops", MAX_LOOPS);
    measurement->side[measurement->loops][0] = r;
    measurement->side[measurement->loops++][1] = t;
}

/* An item is RxT, or ..RxT for all loops that fit into that one. */
static void read_loops(Measurement *measurement, const char *list)
{
    if (measurement->wanted[OBSERVABLE_WILSON_LOOP] != (list != NULL))
        cli_usage_error("--observable wilson-loop and --loop RxT go together; give both");
    char *copy = list ? xstrdup(list) : NULL, *rest = copy;
    while (rest) {
        const char *item = strsep(&rest, ",");
        const bool all = strncmp(item, "..", 2) == 0;
        int side[2];
        const char *expected = parse_sides(all ? item + 2 : item, side);
        if (expected)
            cli_usage_error("--loop takes %s, not '%.60s'", expected, item);
        for (int r = all ? 1 : side[0]; r <= side[0]; r++)
            for (int t = all ? 1 : side[1]; t <= side[1]; t++)
                add_loop(measurement, r, t);
    }
    free(copy);
}

static void complete(Measurement *measurement, const RealList *mass, bool has_tolerance)
{
    const bool propagator = measurement->wanted[OBSERVABLE_PROPAGATOR];
    if (propagator && measurement->theta.count == 0)
        cli_usage_error("--observable propagator needs its momenta; give --theta T[,T...]");
    if (measurement->wanted[OBSERVABLE_POLYAKOV] && measurement->valence.representation >= 0)
        cli_usage_error("the Polyakov loop always comes in both representations; leave out "
                        "--representation, and give nspt-average --prefix f or --prefix a");
    if (!propagator && (measurement->theta.count > 0 || mass->count > 0 || has_tolerance))
        cli_usage_error("--theta, --mass and --tolerance are for --observable propagator");
    if (!propagator && !measurement->wanted[OBSERVABLE_CRITICAL_MASS] &&
        !measurement->wanted[OBSERVABLE_BILINEARS] &&
        (measurement->valence.representation >= 0 || measurement->valence.csw ||
         measurement->valence.stout))
        cli_usage_error("--representation, --stout and --csw are for --observable propagator or "
                        "critical-mass or bilinears; a loop takes --loop-stout");
    /* Each record expands c_sw for its own group and order; this is for an early error. */
    csw_from_option(measurement->valence.csw, 2, 1);
    stout_parse("stout", measurement->valence.stout);
    if (measurement->theta.count > MAX_THETAS)
        cli_usage_error("--theta takes at most %d values", MAX_THETAS);
    if (!beta_series_from_list(&measurement->valence.mass, mass))
        cli_usage_error("--mass takes at most %d terms", MAX_ORDER + 1);
}

static void read_loop_stout(Measurement *measurement, const char *text)
{
    measurement->loop_stout = stout_parse("loop-stout", text);
    for (int i = 0; text && i < OBSERVABLES; i++) {
        if (measurement->wanted[i] && i != OBSERVABLE_PLAQUETTE && i != OBSERVABLE_WILSON_LOOP &&
            i != OBSERVABLE_POLYAKOV)
            cli_usage_error("--loop-stout is for --observable plaquette, wilson-loop or polyakov; "
                            "a fermion takes --stout");
    }
    if (text && measurement->flow_time.count > 0)
        cli_usage_error("--loop-stout and --flow-time both smooth the links; give one of them");
}

static void check_flow(const Measurement *measurement, bool has_step)
{
    const RealList *time = &measurement->flow_time;
    if (has_step && time->count == 0)
        cli_usage_error("--flow-step has no use without a flow; give --flow-time T[,T...]");
    if (time->count > MAX_FLOW_TIMES)
        cli_usage_error("--flow-time takes at most %d values", MAX_FLOW_TIMES);
    for (size_t j = 1; j < time->count; j++) {
        if (time->item[j] <= time->item[j - 1])
            cli_usage_error("--flow-time has %.15g after %.15g; give the times in rising order",
                            time->item[j], time->item[j - 1]);
    }
}

int main(int argc, char **argv)
{
    launch_begin("nspt-measure", argv);
    Measurement measurement = {
        .flow_step = FLOW_STEP, .valence.representation = -1, .tolerance = 1e-6};
    Destination to = {0};
    RealList mass = {0};
    const char *observables = "plaquette", *loops = NULL, *loop_stout = NULL;
    int64_t threads = 0;
    bool has_step = false, has_tolerance = false;
    const Option options[] = {
        {"observable", OBSERVABLE_NAMES,
         "what to measure, or several with commas (default plaquette)", .text = &observables},
        {"loop", "RxT[,RxT...]", "the sides of the Wilson loops; ..RxT is all up to that one",
         .text = &loops},
        {"loop-stout", "RHO,STEPS",
         "smear the links of all loops, the plaquette too (default none)", .text = &loop_stout},
        {"flow-time", "T[,T...]", "measure at these flow times (default: that of the fields, or 0)",
         .reals = &measurement.flow_time, .max = FLOW_TIME_MAX},
        {"flow-step", "EPS", "the longest step of the flow (default 0.02)",
         .real = &measurement.flow_step, FLOW_STEP_BOUNDS, .given = &has_step},
        {"theta", "T[,T...]", "valence twists of the propagator, whose momentum is theta/Lt",
         .reals = &measurement.theta, .min = -1e4, .max = 1e4},
        {"mass", "M0[,M1...]", "its mass, M0 + M1/beta + ... (default: that of the fields, or 0)",
         .reals = &mass},
        {"csw", "C0[,C1...]|RATIO",
         "its clover term, as in nspt-evolve (default: that of the fields)",
         .text = &measurement.valence.csw},
        {"stout", "RHO,STEPS|none", "the smearing of its links (default: that of the sea)",
         .text = &measurement.valence.stout},
        {"representation", REPRESENTATION_NAMES, "its representation (default: that of the fields)",
         .choice = &measurement.valence.representation},
        {"tolerance", "X", "the relative divergence that passes as Landau gauge (default 1e-6)",
         .real = &measurement.tolerance, .positive = true, .max = 0.01, .given = &has_tolerance},
        THREADS_OPTION(&threads),
        OUTPUT_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-measure", "[FILE...]",
        "Measures observables on each record of a field stream, and prints their history. It runs "
        "under mpirun too.",
        "nspt-evolve --lattice 4 --order 2 --tau 0.05 --steps 100 --fields - --fields-every 10 |\n"
        "    nspt-measure --observable wilson-loop --loop 2x3",
        options};
    FieldSource in = {.files = options_parse(&command, argc, argv)};
    read_observables(&measurement, observables);
    read_loops(&measurement, loops);
    read_loop_stout(&measurement, loop_stout);
    complete(&measurement, &mass, has_tolerance);
    check_flow(&measurement, has_step);
    launch_threads(threads);

    Meter *meter = meter_open(&measurement, to.path);
    Progress progress = progress_start("field", 0, 0);
    for (int64_t done = 1; field_source_next(&in); done++) {
        meter_measure(meter, &in);
        progress_update(&progress, done);
    }
    progress_finish(&progress);
    meter_close(meter);
    return launch_end(STATUS_OK);
}

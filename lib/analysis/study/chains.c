#include "study/chains.h"

#include <gsl/gsl_sort_double.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "history/ensemble.h"
#include "study/limits.h"

int64_t steps_in(const Settings *settings, double time, const char *tau)
{
    const double stay = fmax(1, number_at(settings, "STAY", "")),
                 steps = floor(strtod(text("%.10g", time), NULL) / strtod(tau, NULL) + 0.5);
    if (!(steps < 1e15))
        cli_fail("a time of %g at tau = %s has too many steps; lower it", time, tau);
    return (int64_t)(stay * ceil(fmax(steps, 1) / stay));
}

static const Run *add_run(Study *study, Run run)
{
    study->run = (Run **)xgrow((void *)study->run, study->runs, sizeof(Run *));
    return study->run[study->runs++] = memcpy(lasting(xcalloc(1, sizeof run)), &run, sizeof run);
}

/* A run is named after all that led up to it, as in order10x2000-order20 or
 * tau0.4-r1-order20x500-order20. */
static const Run *add_evolution(Study *study, Run run, double time)
{
    const Run *start = run.start;
    run.steps = steps_in(&study->settings, time, run.tau);
    run.name = !start
                   ? text("%sorder%s",
                          setting_is(&study->settings, "MEASURE_TIME", "step")
                              ? text("polyakov%s-", commas(setting(&study->settings, "LOOP_STOUT")))
                              : "",
                          run.order)
                   : text("%s%sx%" PRId64 "-order%s",
                          strcmp(start->tau, run.tau) == 0
                              ? ""
                              : text("tau%s-r%zu-", start->tau, start->replica),
                          start->name, start->steps, run.order);
    const char *chain = text("tau%s-r%zu", run.tau, run.replica);
    run.target = run.field && !run.after
                     ? text("L%s/warm-up/%s.txt", run.lattice, chain)
                     : text("L%s/%s/%s-order%s.txt", run.lattice,
                            run.field ? "stages" : "histories", chain, run.order);
    return add_run(study, run);
}

static const Run *warm_field(const Study *study, const Run *chain)
{
    for (size_t i = 0; i < study->runs; i++) {
        const Run *field = study->run[i];
        if (field->field && !field->after && field->lattice == chain->lattice &&
            field->replica == chain->replica)
            return field;
    }
    return NULL;
}

/* The chain that a warm-up is part of goes on from its own checkpoint. */
static void add_plaquettes(Study *study, Run chain, double time)
{
    chain.start = chain.warm_up > 0 ? NULL : chain.start;
    const Strings stages = words_of(setting(&study->settings, "STAGES"));
    for (size_t i = 0; i < stages.count; i++) {
        Run stage = chain;
        stage.order = strsep(&stages.item[i], ":");
        chain.after = stage.after = add_evolution(study, stage, strtod(stages.item[i], NULL));
        stage.field = true;
        chain.start = add_evolution(study, stage, strtod(stages.item[i], NULL));
    }
    add_evolution(study, chain, time);
}

/* The fields must visit each step of the sea's cycle equally often. */
static void add_measured(Study *study, Run run, double time, const char *folder)
{
    const Settings *s = &study->settings;
    const int64_t cycle = has_sea(s) ? (int64_t)number_at(s, "SEA_EVERY", "") : 1;
    run.every = steps_in(s, number_at(s, "MEASURE_TIME", ""), run.tau);
    while (!covers_cycle(run.every, cycle))
        run.every++;
    run.steps = steps_in(s, time - run.warm_up, run.tau) / run.every * run.every;
    if (run.steps == 0)
        setting_refuse(s, "MEASURE_TIME",
                       text("is longer than a run of %g, so nothing would be measured", time));
    run.name = text(
        "measured%s",
        checksum(text("%" PRId64 " %s%s", run.every, run.label,
                      run.start ? text(" %s %" PRId64, run.start->tau, run.start->steps) : "")));
    run.target = run.target
                     ? run.target
                     : text("L%s/%s/tau%s-r%zu.txt", run.lattice, folder, run.tau, run.replica);
    const char *before = study->runs > 0 ? study->run[study->runs - 1]->measurement : NULL;
    if (run.replica == 1 && (!before || strcmp(before, run.measurement) != 0))
        limits_check_tools(run.measurement);
    add_run(study, run);
}

static Run measuring(Run run, const char *label, const char *options)
{
    run.label = label ? label : options;
    run.measurement = text("nspt-measure %s", options);
    return run;
}

/* With no sea, the representation is that of the measured quark, as the clover term is. */
static Run zero_modes_of(const Settings *s, Run run)
{
    const char *quark =
        text("%s%s", quark_options(s),
             setting_is(s, "FERMIONS", "wilson")
                 ? ""
                 : option("representation", setting(s, "REPRESENTATION"), "fundamental"));
    const bool all = setting_is(s, "BILINEARS", "1");
    return measuring(run, text("%s%s", all ? "bilinears" : "zero-modes", quark),
                     text("--observable %s%s", all ? "bilinears" : "critical-mass", quark));
}

static void add_zero_modes(Study *study, Run chain, double time)
{
    add_measured(study, zero_modes_of(&study->settings, chain), time, "histories");
}

static void add_propagators(Study *study, Run chain, double time)
{
    const char *thetas = commas(setting(&study->settings, "THETAS")),
               *fixing = setting(&study->settings, "GAUGEFIX_OPTIONS");
    const Strings orders = words_of(study->orders);
    chain.label = *fixing ? text("%s %s", thetas, fixing) : thetas;
    chain.measurement =
        text("nspt-gaugefix %s | nspt-measure --observable propagator --theta %s", fixing, thetas);
    for (size_t i = 0; i < orders.count; i++) {
        chain.order = orders.item[i];
        chain.mass =
            text("L%s/order%s/next-mass.txt", chain.lattice, i > 0 ? orders.item[i - 1] : "1");
        add_measured(study, chain, time, text("order%s/propagators", chain.order));
    }
}

static const char *loop_smearing(const Study *study)
{
    return option("loop-stout", commas(setting(&study->settings, "LOOP_STOUT")), "");
}

static void add_polyakov_loops(Study *study, Run chain, double time)
{
    if (setting_is(&study->settings, "MEASURE_TIME", "step"))
        add_plaquettes(study, chain, time);
    else
        add_measured(study,
                     measuring(chain, text("polyakov%s", loop_smearing(study)),
                               text("--observable polyakov%s", loop_smearing(study))),
                     time, "polyakov");
}

static void add_wilson_loops(Study *study, Run chain, double time)
{
    const char *side = setting(&study->settings, "LOOP");
    add_measured(study,
                 measuring(chain, NULL,
                           text("--observable wilson-loop --loop ..%sx%s%s", side, side,
                                loop_smearing(study))),
                 time, "measured");
}

/* sqrt(8 t) = c L, with the extent in x. */
static void add_energies(Study *study, Run chain, double time)
{
    RealList c = numbers_of(setting(&study->settings, "FLOW_C"));
    gsl_sort(c.item, 1, c.count);
    const char *times = "";
    for (size_t i = 0; i < c.count; i++)
        times = text("%s %.12g", times,
                     pow(c.item[i] * (double)strtol(chain.lattice, NULL, 10), 2) / 8);
    const char *options = text("--observable energy --flow-time %s --flow-step %s", commas(times),
                               setting(&study->settings, "FLOW_STEP"));
    add_measured(study, measuring(chain, NULL, options), time, "measured");
}

/* The runs that each pipeline makes of one chain, in the order of the choices of PIPELINE. */
static void (*const add_chain[])(Study *, Run, double) = {add_plaquettes,   add_zero_modes,
                                                          add_propagators,  add_polyakov_loops,
                                                          add_wilson_loops, add_energies};

/* A twin keeps at least the time of about twenty independent samples. */
static void add_twins(Study *study, Run chain, double settling)
{
    const Settings *s = &study->settings;
    const Strings twins = words_of(setting(s, "TWINS"));
    const Run *field = warm_field(study, &chain);
    const int64_t left = chain.steps - (field && !chain.start ? field->steps : 0);
    const int64_t every = chain.measurement ? chain.every : 1;
    const double tau = strtod(chain.tau, NULL),
                 cycle = has_sea(s) ? fmax(1, number_at(s, "SEA_EVERY", "")) : 1;
    const double least = 20 * fmax(number_at(s, "NC", "") / 2, (double)every * cycle * tau);
    for (size_t i = 0; i < twins.count; i++) {
        char *rest = NULL;
        Run twin = chain;
        const int m = twin.twin = (int)strtol(twins.item[i], &rest, 10);
        if (i > 0 && (m <= study->run[study->runs - 1]->twin))
            setting_refuse(s, "TWINS", "must rise");
        if (chain.measurement && !covers_cycle(m, (int64_t)cycle))
            setting_refuse(s, "TWINS",
                           "may share no factor with SEA_EVERY, or their fields would miss some "
                           "steps of the sea's cycle");
        const double share = *rest ? strtod(rest + 1, NULL) : 1.0 / (m * m);
        const double kept = fmax(share * (double)left * tau, least);
        const int64_t steps = (steps_in(s, settling + kept, chain.tau) + every - 1) / every * every;
        twin.steps = m * (steps < left ? steps : left);
        twin.settling = m * (steps_in(s, 1.5 * settling, chain.tau) + 4 * every);
        twin.every *= m;
        twin.warm_up = 0;
        twin.start = twin.after = field;
        twin.name =
            text("%s-twin%d%s", chain.name, m, field ? text("-after%" PRId64, field->steps) : "");
        twin.target = text("%.*s-twin%d.txt", (int)strlen(chain.target) - 4, chain.target, m);
        add_run(study, twin);
    }
}

void chains_add_warm_up(Study *study, Run chain)
{
    chain.field = true;
    add_evolution(study, chain, chain.warm_up);
}

void chains_add(Study *study, Run chain, double time, double settling)
{
    int pipeline = 0;
    parse_choice(setting(&study->settings, "PIPELINE"), sheet->kind.pattern, &pipeline);
    chain.start = chain.after = warm_field(study, &chain);
    add_chain[pipeline](study, chain, time);
    if (settling > 0)
        add_twins(study, *study->run[study->runs - 1], settling);
}

void chains_add_tuning(Study *study, Run chain, double time)
{
    add_measured(study, zero_modes_of(&study->settings, chain), time, NULL);
}

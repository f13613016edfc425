#include "study/study.h"

#include <gsl/gsl_sort_double.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "history/ensemble.h"
#include "plan/runs.h"
#include "plan/schedule.h"
#include "study/data.h"
#include "study/limits.h"
#include "theory/keys.h"
#include "timestep/design.h"

static double number_at(const Settings *settings, const char *name, const char *lattice)
{
    return strtod(setting_at(settings, name, lattice), NULL);
}

static RealList numbers_of(const char *list)
{
    RealList numbers = {0};
    if (*list && parse_real_list(commas(list), &numbers))
        cli_fail("'%.60s' must be at most %d numbers of ordinary size", list, MAX_LIST);
    return numbers;
}

/* The steps that make up a Langevin time, at least one, in whole stays. */
static int64_t steps_in(const Settings *settings, double time, const char *tau)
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
    run.name = !start ? text("order%s", run.order)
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

static void add_plaquettes(Study *study, Run chain, double time)
{
    for (size_t i = 0; i < study->runs; i++) {
        const Run *field = study->run[i];
        if (field->field && !field->after && field->lattice == chain.lattice &&
            field->replica == chain.replica) {
            chain.after = field;
            chain.start = chain.warm_up > 0 ? NULL : field;
        }
    }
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
    run.steps = steps_in(s, time, run.tau) / run.every * run.every;
    if (run.steps == 0)
        setting_refuse(s, "MEASURE_TIME",
                       text("is longer than a run of %g, so nothing would be measured", time));
    run.name = text("measured%s", checksum(text("%" PRId64 " %s", run.every, run.label)));
    run.target = run.target
                     ? run.target
                     : text("L%s/%s/tau%s-r%zu.txt", run.lattice, folder, run.tau, run.replica);
    if (run.replica == 1 && (study->runs == 0 || strcmp(study->run[study->runs - 1]->measurement,
                                                        run.measurement) != 0))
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
        text("%s%s", clover_option(s),
             setting_is(s, "FERMIONS", "wilson")
                 ? ""
                 : option("representation", setting(s, "REPRESENTATION"), "fundamental"));
    return measuring(run, text("zero-modes%s", quark), text("--observable critical-mass%s", quark));
}

static void add_zero_modes(Study *study, Run chain, double time)
{
    chain.mass = *study->tuning ? text("%s/mass.txt", study->tuning) : NULL;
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

static void add_polyakov_loops(Study *study, Run chain, double time)
{
    add_measured(study, measuring(chain, "polyakov", "--observable polyakov"), time, "polyakov");
}

static void add_wilson_loops(Study *study, Run chain, double time)
{
    const char *side = setting(&study->settings, "LOOP");
    add_measured(
        study, measuring(chain, NULL, text("--observable wilson-loop --loop ..%sx%s", side, side)),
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

/* A time step names a chain, so one that the user gave keeps its spelling. */
static const char *spelt(const Settings *settings, const char *lattice, double tau)
{
    const Strings given = words_of(
        text("%s %s", setting_at(settings, "TAUS", lattice), setting(settings, "TAU_MAX")));
    for (size_t i = 0; i < given.count; i++)
        if (strtod(given.item[i], NULL) == tau)
            return given.item[i];
    return text("%.10g", tau);
}

/* The mass of the sea acts from the third order on. Up to three short chains find it. */
static void add_tuning(Study *study)
{
    const Settings *s = &study->settings;
    if (!setting_is(s, "PIPELINE", "zero-modes") || !setting_is(s, "FERMIONS", "wilson") ||
        setting_is(s, "NF", "0") || setting_is(s, "ORDER", "2"))
        return;
    Run run = {.lattice =
                   *setting(s, "TUNE_LATTICE") ? setting(s, "TUNE_LATTICE") : s->lattices.item[0],
               .order = setting(s, "ORDER")};
    RealList taus =
        numbers_of(text("%s %s", setting_at(s, "TAUS", run.lattice), setting(s, "TAU_MAX")));
    gsl_sort(taus.item, 1, taus.count);
    run.tau = spelt(s, run.lattice, taus.item[taus.count - 1]);
    study->tuning = text("L%s/tuning", run.lattice);
    for (int round = *setting(s, "MASS") ? 2 : 1; round <= 3; round++) {
        run.target = text("%s/round%d.txt", study->tuning, round);
        run.mass = text("%s/mass%d.txt", study->tuning, round);
        add_measured(study, zero_modes_of(s, run), number_at(s, "TUNE_TIME", ""), NULL);
    }
}

static void choose_fit(const Settings *s, StudyLattice *lattice, const Header *chain)
{
    const RealList named = numbers_of(setting(s, "POWERS"));
    lattice->fit = named.count > 0 ? text("powers %s", commas(setting(s, "POWERS")))
                                   : text("degree %s", setting(s, "DEGREE"));
    if (!chain)
        return;
    lattice->powers = named.count > 0
                          ? (TauPowers){named.count, {(int)named.item[0], (int)named.item[1]}}
                          : tau_powers(chain, (size_t)number_at(s, "DEGREE", ""));
    if (lattice->powers.count == 0 &&
        (*setting(s, "TAU_MAX") || !setting_is(s, "PIPELINE", "critical-mass")))
        setting_refuse(s, "DEGREE", "leaves nothing to fit in tau; give 1 or 2");
}

/* The time steps of a lattice, with their shares of its time if TAU_MAX asks for those. */
static void choose_steps(const Settings *s, StudyLattice *lattice, const Header *chain,
                         Table *steps)
{
    const char *own = text("TAUS.%s", lattice->name), *name = *setting(s, own) ? own : "TAUS";
    RealList taus = numbers_of(setting(s, name));
    const RealList largest = numbers_of(setting(s, "TAU_MAX"));
    if (taus.count > 0 && taus.count <= lattice->powers.count)
        cli_fail("the fit in tau, with %s, needs more time steps than %s = %s; add one",
                 lattice->fit, name, setting(s, name));
    if (*setting(s, "AIM")) {
        const BiasModel model = bias_model(chain);
        if (!model.known || !(number_at(s, "AIM", "") >= 1e-9))
            setting_refuse(s, "AIM",
                           "needs lm and Wilson's gauge action, with no plain drift or clover "
                           "term, and is at least 1e-9");
        if (lattice->name == s->lattices.item[0])
            bias_warn_of_guess(&model);
        const RealList general = numbers_of(setting(s, *setting(s, "TAUS") ? "TAUS" : "TAU_MAX"));
        const bool free_powers = !*setting(s, "POWERS") && setting_is(s, "DEGREE", "1");
        const TauDesign aimed =
            design_aimed(&general, free_powers ? (TauPowers){0} : lattice->powers, &model,
                         number_at(s, "AIM", ""));
        lattice->powers = aimed.powers;
        lattice->fit = text(aimed.powers.count > 1 ? "powers %d,%d" : "powers %d",
                            aimed.powers.power[0], aimed.powers.power[1]);
        for (const bool open = taus.count == 0; open && taus.count < aimed.steps; taus.count++)
            taus.item[taus.count] = aimed.tau[taus.count];
    }
    for (size_t i = 0; i < taus.count + largest.count; i++)
        if (!((i < taus.count ? taus.item[i] : largest.item[0]) >= 1e-6))
            setting_refuse(s, i < taus.count ? name : "TAU_MAX", "must be at least 1e-6");
    table_add_column(steps, "tau");
    for (size_t i = 0; i < taus.count && largest.count == 0; i++)
        table_add_row(steps, &taus.item[i]);
    if (largest.count == 0)
        return;
    const TauDesign design = design_new(taus.count > 0 ? &taus : &largest, lattice->powers);
    table_add_column(steps, "share");
    for (size_t i = 0; i < design.steps; i++)
        table_add_row(steps, (double[]){design.tau[i], design.share[i]});
}

/* Returns the header that nspt-evolve gives the runs of the first lattice. */
static Header add_runs(Study *study)
{
    const Settings *s = &study->settings;
    TableList needs = {0}, steps = {0};
    Workload load = {study->lattices, lasting(xcalloc(study->lattices, sizeof(StudiedLattice))),
                     (size_t)number_at(s, "REPLICAS", ""), (size_t)number_at(s, "CORES", "")};
    for (size_t k = 0; k < study->lattices; k++) {
        StudyLattice *lattice = &study->lattice[k];
        const char *name = lattice->name;
        const Run trial = {.lattice = name,
                           .tau = "0.001",
                           .order = setting_at(s, "ORDER", name),
                           .steps = steps_in(s, 1e3, "1")};
        const Table *told = command_table(&needs, text("%s --needs", run_rehearsal(s, &trial)));
        lattice->thermalisation = table_column(told, "thermalisation")[0];
        choose_fit(s, lattice, &told->header);
        choose_steps(s, lattice, &told->header, tables_add(&steps, "design", "TAUS"));
        const bool automatic = strcmp(setting_at(s, "WARM_UP", name), "auto") == 0;
        load.lattice[k] = (StudiedLattice){
            name, header_volume(&told->header), number_at(s, "TIME", name),
            number_at(s, "LEAST_TIME", name),
            .warm_up = automatic ? lattice->thermalisation : number_at(s, "WARM_UP", name)};
    }
    for (size_t k = 0; k < study->lattices; k++)
        load.lattice[k].steps = &steps.table[k];
    add_tuning(study);
    int pipeline = 0;
    parse_choice(setting(s, "PIPELINE"), sheet->kind.pattern, &pipeline);
    const Schedule schedule = schedule_new(&load);
    for (int pass = 0; pass < 2; pass++)
        for (const PlannedChain *c = schedule.chain; c < schedule.chain + schedule.count; c++) {
            const char *name = study->lattice[c->lattice].name;
            const Run chain = {.field = pass == 0,
                               .lattice = name,
                               .tau = spelt(s, name, c->tau),
                               .order = setting_at(s, "ORDER", name),
                               .replica = c->replica,
                               .warm_up = c->warm_up};
            if (pass == 1)
                add_chain[pipeline](study, chain, c->time);
            else if (c->warm_up > 0)
                add_evolution(study, chain, c->warm_up);
        }
    lasting((void *)study->run);
    free(schedule.chain);
    const Header theory = header_copy(&needs.table->header);
    tables_free(&steps);
    tables_free(&needs);
    return theory;
}

static void find_inputs(const Study *study, StudyLattice *lattice)
{
    const Settings *s = &study->settings;
    const char *own = "";
    for (size_t i = 0; i < study->runs; i++)
        if (study->run[i]->lattice == lattice->name && !study->run[i]->field &&
            study->run[i]->replica > 0)
            own = text("%s %s", own, study->run[i]->target);
    const bool stored = *setting(s, "SERIES") && !*setting(s, text("HISTORIES.%s", lattice->name));
    lattice->series = stored ? data_files(s, "SERIES", lattice->name) : words_of("");
    lattice->histories =
        stored || s->simulated ? words_of(own) : data_files(s, "HISTORIES", lattice->name);
    if (lattice->series.count + lattice->histories.count == 0)
        cli_fail("the lattice %s has no data, though others do; give it HISTORIES or SERIES",
                 lattice->name);
    if (!s->simulated)
        choose_fit(s, lattice, NULL);
}

Study study_new(Settings settings, bool reported)
{
    limits_check(&settings);
    Study study = {settings, settings.lattices.count,
                   .lattice = lasting(xcalloc(settings.lattices.count, sizeof(StudyLattice))),
                   .tuning = "", .orders = ""};
    for (size_t k = 0; k < study.lattices; k++)
        study.lattice[k].name = settings.lattices.item[k];
    /* With LOOKAHEAD, each order but perhaps the first gives two coefficients. */
    for (long n = strtol(setting(&settings, "ORDER"), NULL, 10);
         n >= 2 && setting_is(&settings, "PIPELINE", "critical-mass");
         n -= 1 + setting_is(&settings, "LOOKAHEAD", "1"))
        study.orders = text("%ld %s", n, study.orders);
    Header theory = settings.simulated ? add_runs(&study) : (Header){0};
    for (size_t k = 0; k < study.lattices; k++)
        find_inputs(&study, &study.lattice[k]);
    if (!settings.simulated)
        theory = data_header(
            (study.lattice->series.count > 0 ? study.lattice->series : study.lattice->histories)
                .item[0]);
    data_match(&study.settings, &theory, reported);
    if (reported && settings.simulated)
        limits_check_report(&settings, &theory);
    header_free(&theory);
    return study;
}

/* A warm-up sees to the thermalisation, and so do replicas that together outlast it. */
const char *study_dry_run(const Study *study, size_t row)
{
    const Run *run = study->run[row];
    if (run->replica > 1 || run->field)
        return NULL;
    double kept = 0, needed = 0;
    for (size_t k = 0; k < study->lattices; k++)
        needed = study->lattice[k].name == run->lattice ? study->lattice[k].thermalisation : needed;
    for (size_t j = 0; j < study->runs; j++) {
        const Run *other = study->run[j];
        if (strcmp(other->lattice, run->lattice) != 0 || strcmp(other->tau, run->tau) != 0 ||
            other->field)
            continue;
        if (j > row && other->replica <= 1)
            return NULL;
        if (strcmp(other->order, run->order) == 0 && other->replica > 0)
            kept += (double)other->steps * strtod(other->tau, NULL) - needed;
    }
    const bool warm = (run->start && !run->start->after) || kept >= needed;
    return text("%s --dry-run%s", run_rehearsal(&study->settings, run),
                warm ? " --start warm" : "");
}

static const char *or_dash(const char *word)
{
    return word && *word ? commas(word) : "-";
}

void study_write(const Study *study, FILE *stream)
{
    const Strings names = words_of("NC TWIST GAUGE_ACTION FERMIONS NF REPRESENTATION MASS CSW "
                                   "INTEGRATOR ALPHA CLOCK SEA_EVERY STAY");
    fprintf(stream, "# nspt study 1\n# columns = run lattice nc twist gauge_action fermions nf "
                    "representation mass csw integrator alpha clock "
                    "sea_every stay tau order steps replica seed after start measurement every "
                    "folder name target\n");
    for (size_t i = 0; i < study->runs; i++) {
        const Run *run = study->run[i];
        const ChainName chain = run_chain(&study->settings, run);
        size_t after = 0, start = 0;
        for (size_t j = 0; j < i && (run->after || run->start); j++) {
            after = study->run[j] == run->after ? j + 1 : after;
            start = study->run[j] == run->start ? j + 1 : start;
        }
        fprintf(stream, "%zu %s", i + 1, run->lattice);
        for (size_t k = 0; k < names.count; k++) {
            const Setting *own = setting_named(&study->settings, names.item[k]);
            const char *value =
                own->idle ? NULL : setting_at(&study->settings, own->name, run->lattice);
            fprintf(stream, " %s",
                    or_dash(run->mass && strcmp(own->name, "MASS") == 0 ? run->mass : value));
        }
        fprintf(stream, " %s %s %" PRId64 " %zu %s %zu %zu %s %" PRId64 " %s %s %s\n", run->tau,
                run->order, run->steps, run->replica, or_dash(chain.seed), after, start,
                run->field         ? "field"
                : run->measurement ? commas(run->label)
                                   : "plaquette",
                run->measurement ? run->every : 1, or_dash(chain.folder), run->name, run->target);
    }
}

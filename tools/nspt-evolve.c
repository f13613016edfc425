/* Langevin evolution of a perturbative gauge field. */
#include <limits.h>
#include <unistd.h>

#include "archive/record.h"
#include "cli/options.h"
#include "job/needs.h"
#include "job/run.h"
#include "job/stop.h"
#include "langevin/describe.h"
#include "machine/launch.h"

/* The options that do not go straight into the job. */
typedef struct {
    int64_t order, nc, nf, sea_every, damp_every, twin, stay, project_every, threads, ranks;
    int twist, fermions, representation, integrator, drift, products, observable;
    RealList mass;
    const char *action, *csw, *stout, *loop_stout, *clock, *walltime, *grid;
    bool dry_run, needs, timing, has_nf, has_mass, has_drift, has_fields_every;
} Words;

static void parse(Job *job, Words *words, int argc, char **argv)
{
    Settings *settings = &job->settings;
    const Option options[] = {
        {"lattice", "L|LxLxLxT", "extents in x, y, z and t, from 2 to 1024",
         .extents = &settings->extent, .required = true},
        {"order", "N", "highest power of 1/beta, up to 100", .integer = &words->order, .min = 1,
         .max = MAX_ORDER, .required = true},
        {"tau", "T", "time step, below Nc/4 for Wilson's gauge action", .real = &settings->tau,
         .positive = true, .required = true},
        {"steps", "N", "updates in all, with those before a restart (required for a run)",
         .integer = &job->steps, .min = 1, .max = (double)RECORD_MAX_STEP},
        {"seed", "S", "seed of the noise (default 1)", .unsigned64 = &settings->seed},
        {"twin", "M",
         "follow the chain that the other options define, at tau/M, up to 16 (default 1)",
         .integer = &words->twin, .min = 1, .max = MOST_TWIN},
        {"observable", "plaquette|polyakov", "what the history has (default plaquette)",
         .choice = &words->observable},
        {"loop-stout", "RHO,STEPS", "smear the links of that loop alone (default none)",
         .text = &words->loop_stout},
        {"nc", "N", "colours (default 3)", .integer = &words->nc, .min = 2, .max = NC_MAX},
        {"twist", TWIST_NAMES, "twisted directions (default xy)", .choice = &words->twist},
        GAUGE_ACTION_OPTION(&words->action),
        {"fermions", FERMION_NAMES, "sea fermions (default none)", .choice = &words->fermions},
        {"representation", REPRESENTATION_NAMES, "their representation (default fundamental)",
         .choice = &words->representation},
        {"nf", "N", "their flavours (default 2)", .integer = &words->nf, .min = 0, .max = 1000,
         .given = &words->has_nf},
        {"mass", "M0[,M1...]", "their mass, M0 + M1/beta + ... (default 0)", .reals = &words->mass,
         .given = &words->has_mass},
        {"csw", "C0[,C1...]|RATIO", "their clover term, C0 + C1/beta + ... or in g0^2 (default 0)",
         .text = &words->csw},
        {"stout", "RHO,STEPS", "the smearing of their links (default none)", .text = &words->stout},
        {"alpha", "A", "strength of the gauge fixing, below 1/8 (default 0.1)",
         .real = &settings->alpha},
        {"damp-every", "N", "fix the gauge in one step of N (default 1)",
         .integer = &words->damp_every, .min = 1, .max = 100},
        {"integrator", INTEGRATOR_NAMES, "lm allows the largest time steps (default euler)",
         .choice = &words->integrator},
        {"drift", DRIFT_NAMES, "of the fermions (default compensated for lm, else plain)",
         .choice = &words->drift, .given = &words->has_drift},
        {"clock", "A1[,A2...]|auto",
         "tames high orders: the step is tau s^2, with s = 1 + A1/beta + ... (default 0)",
         .text = &words->clock},
        {"sea-every", "K",
         "take the fermions' drift in one step of K, K times as large (default 1)",
         .integer = &words->sea_every, .min = 1, .max = MOST_SEA_EVERY},
        {"stay", "N", "spectral steps between returns to the coefficients, up to 20 (default 1)",
         .integer = &words->stay, .min = 1, .max = LONGEST_STAY},
        {"products", PRODUCT_NAMES, "how series are multiplied (default auto)",
         .choice = &words->products},
        {"project-every", "N", "steps between projections onto the group; 0 for none (default 10)",
         .integer = &words->project_every, .min = 0, .max = INT_MAX},
        THREADS_OPTION(&words->threads),
        {"grid", "AxBxCxD", "ranks along x, y, z and t (default: for the fewest messages)",
         .text = &words->grid},
        {"output", "FILE", "write the history to FILE, not to standard output",
         .text = &job->output},
        {"fields", "FILE|-",
         "write a field stream; with -, the history goes only to an output file",
         .text = &job->fields},
        {"fields-every", "N", "steps between fields (default 1)", .integer = &job->fields_every,
         .min = 1, .max = (double)RECORD_MAX_STEP, .given = &words->has_fields_every},
        {"checkpoint", "FILE", "keep the state in FILE, and resume from it if it exists",
         .text = &job->checkpoint},
        {"checkpoint-every", "N", "steps between checkpoints (default: every ten minutes)",
         .integer = &job->checkpoint_every, .min = 1},
        {"walltime", "TIME", "stop, with status 75, within so many seconds, or 90m, 12h, HH:MM:SS",
         .text = &words->walltime},
        {"start", "FILE|-", "begin a new chain from the last field in FILE", .text = &job->start},
        {"dry-run", NULL, "print the memory, disk space and relaxation time, and do not run",
         .flag = &words->dry_run},
        {"needs", NULL, "a dry run that prints a table for nspt-plan", .flag = &words->needs},
        {"timing", NULL, "print the core-seconds of a step, and do not run",
         .flag = &words->timing},
        {"ranks", "R", "the ranks that a dry run plans for", .integer = &words->ranks, .min = 1,
         .max = INT_MAX},
        {"verbose", NULL, "report as on a terminal", .flag = &job->verbose},
        {0},
    };
    const Command command = {
        "nspt-evolve", NULL,
        "Evolves a gauge field, as a series in 1/beta, by the Langevin equation, and prints the "
        "history of the plaquette coefficients. It runs under mpirun too.",
        "nspt-evolve --lattice 4 --order 4 --integrator lm --tau 0.3 --steps 2000 | nspt-average",
        options};
    options_parse(&command, argc, argv);
    words->dry_run |= words->needs || words->timing;
}

static void complete(Job *job, const Words *words)
{
    Settings *settings = &job->settings;
    settings->order = (int)words->order;
    settings->nc = (int)words->nc;
    settings->twist = (Twist)words->twist;
    settings->action = gauge_action_parse(words->action);
    settings->fermions = (Fermions)words->fermions;
    settings->representation = (Representation)words->representation;
    settings->nf = settings->fermions == FERMIONS_NONE ? 0 : (int)words->nf;
    settings->integrator = (Integrator)words->integrator;
    settings->drift = words->has_drift                        ? (DriftKind)words->drift
                      : settings->integrator == INTEGRATOR_LM ? DRIFT_COMPENSATED
                                                              : DRIFT_PLAIN;
    settings->clock = clock_from_text(words->clock, settings->nc, settings->action);
    settings->sea_every = settings->fermions == FERMIONS_NONE ? 1 : (int)words->sea_every;
    settings->damp_every = (int)words->damp_every;
    settings->twin = (int)words->twin;
    settings->tau /= settings->twin;
    settings->polyakov = words->observable > 0;
    settings->stay = (int)words->stay;
    settings->products = (Products)words->products;
    settings->project_every = (int)words->project_every;
    settings->csw = csw_from_option(words->csw, settings->nc, settings->order);
    settings->stout = stout_parse("stout", words->stout);
    settings->loop_stout = stout_parse("loop-stout", words->loop_stout);
    if (!beta_series_from_list(&settings->mass, &words->mass))
        cli_usage_error("--mass takes at most %d terms", MAX_ORDER + 1);
    if (words->walltime && !parse_walltime(words->walltime, &job->walltime))
        cli_usage_error("--walltime takes seconds, 90m, 12h, 2d or HH:MM:SS, not '%.60s'",
                        words->walltime);
    if (job->steps == 0 && (!words->dry_run || words->needs))
        cli_usage_error("--steps N must be given");
    if (words->ranks > 0 && !words->dry_run)
        cli_usage_error("--ranks is for --dry-run; to run on several ranks, use mpirun");
    if (words->has_fields_every && !job->fields)
        cli_usage_error("--fields-every needs --fields FILE");
    if (settings->fermions == FERMIONS_NONE &&
        (words->has_mass || words->has_drift || words->sea_every > 1 ||
         (words->has_nf && words->nf)))
        cli_warn(TAG("unused-option"), "--nf, --mass, --drift and --sea-every have no effect "
                                       "without --fermions; this is pure gauge "
                                       "theory");
    if (settings->integrator == INTEGRATOR_EULER && settings->action.c1 == 0 &&
        isatty(STDERR_FILENO))
        cli_note(
            "hint: --integrator lm with tau near Nc/10 reaches the same error in far less time");
    job->verbose |= isatty(STDERR_FILENO);
}

int main(int argc, char **argv)
{
    stop_hold_signals();
    launch_begin("nspt-evolve", argv);
    Job job = {.settings = {.alpha = 0.1, .seed = 1}, .fields_every = 1};
    Words words = {.nc = 3,
                   .nf = 2,
                   .clock = "0",
                   .sea_every = 1,
                   .damp_every = 1,
                   .twin = 1,
                   .stay = 1,
                   .project_every = PROJECT_EVERY,
                   .mass = {.count = 1}};
    parse(&job, &words, argc, argv);
    complete(&job, &words);
    job_check(&job);
    job.threads = launch_threads(words.threads);
    stop_release_signals(job.checkpoint != NULL);
    const int ranks = words.grid ? grid_request(words.grid) : ranks_count();
    if (!words.dry_run)
        return launch_end(run_job(&job));
    if (words.needs)
        needs_write(&job, words.ranks > 0 ? (int)words.ranks : ranks);
    if (words.timing)
        timing_write(&job);
    if (!words.needs && !words.timing)
        job_print_plan(&job, words.ranks > 0 ? (int)words.ranks : ranks);
    return launch_end(STATUS_OK);
}

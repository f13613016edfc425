#include "job/run.h"

#include <inttypes.h>
#include <math.h>

#include "cli/progress.h"
#include "job/journal.h"
#include "job/stop.h"
#include "langevin/chain.h"
#include "machine/launch.h"

typedef struct {
    const Job *job;
    Links links;
    Chain *chain;
    Journal journal;
    Timer timer;
    int64_t step;
} Run;

static void save(Run *run)
{
    const double began = clock_seconds();
    journal_checkpoint(&run->journal, run->step, &run->links);
    stop_note_checkpoint(&run->timer, began);
}

static void take_step(Run *run)
{
    chain_step(run->chain);
    run->step++;
    const Settings *settings = &run->job->settings;
    const double *measured = chain_measure(run->chain);
    for (int i = 0; i < measured_series(settings) * settings->order; i++) {
        if (!isfinite(measured[i]))
            cli_fail("step %" PRId64 ": %c%d is not finite, so the run has diverged at order %d; "
                     "nothing of this step was stored; use a lower order or a smaller tau%s",
                     run->step, measured_letter(settings, i), i % settings->order,
                     i % settings->order + 1,
                     settings->fermions != FERMIONS_NONE ? ", or check --mass" : "");
    }
    journal_add(&run->journal, run->step, measured, &run->links);
}

/* Returns why it stopped early, or NULL. */
static const char *evolve(Run *run)
{
    const Job *job = run->job;
    Progress progress = progress_start("step", run->step, job->steps);
    const char *cause = NULL;
    run->timer.stepped = clock_seconds();
    while (run->step < job->steps && !cause) {
        take_step(run);
        progress_update(&progress, run->step);
        if (!job->checkpoint || run->step % job->settings.stay != 0)
            continue;
        const Decision decision = stop_decide(&run->timer);
        const bool due = job->checkpoint_every > 0
                             ? run->step % job->checkpoint_every < job->settings.stay
                             : decision.overdue;
        cause = run->step < job->steps ? decision.cause : NULL;
        if (due || cause || run->step == job->steps)
            save(run);
    }
    progress_finish(&progress);
    return cause;
}

static void report_tally(Tally tally)
{
    if (tally.spectral > 0)
        cli_note("%" PRIu64 " spectral steps on %.1f points on average, with errors up to %.1e; "
                 "%" PRIu64 " attempts rejected; %" PRIu64 " direct steps",
                 tally.spectral, (double)tally.points / (double)tally.spectral, tally.error,
                 tally.rejected, tally.direct);
}

/* The chain is made before any file is touched, since it may refuse the settings. The checkpoint
 * of step 0 proves that there is room for one, and shows how long it takes. */
static const char *begin_or_resume(Run *run, const Origin *origin)
{
    const Job *job = run->job;
    if (job->verbose && origin->resumed)
        cli_note("resuming %s at step %" PRId64, job->checkpoint, origin->step);
    if (job->verbose && !job->checkpoint)
        job_warn_if_short(job, origin->start_step + job->steps);
    Settings settings = job->settings;
    settings.sea_phase = origin->sea_phase;
    run->chain = chain_create(&settings, &run->links, (uint64_t)(origin->start_step + origin->step),
                              (uint64_t)origin->step);
    run->journal = journal_open(job, origin);
    if (job->checkpoint && !origin->resumed)
        save(run);
    job_warn_if_cramped(job, origin->step);
    const char *cause = evolve(run);
    if (job->verbose)
        report_tally(chain_tally(run->chain));
    chain_destroy(run->chain);
    return cause;
}

int run_job(const Job *job)
{
    const Settings *settings = &job->settings;
    launch_check_memory(job_memory(job, ranks_count()), "this run");
    journal_claim(job);
    Lattice *lattice = lattice_create(settings->extent, settings->nc, settings->twist);
    Run run = {.job = job,
               .links = links_create(lattice, settings->order),
               .timer = {.walltime = job->walltime}};
    const double began = clock_seconds();
    Origin origin = origin_load(job, &run.links);
    stop_note_checkpoint(&run.timer, began);
    run.step = origin.step;

    const char *cause = NULL;
    if (origin.step < job->steps) {
        cause = begin_or_resume(&run, &origin);
    } else {
        run.journal = journal_open(job, &origin);
        if (job->verbose || origin.step > job->steps)
            cli_note("%s is at step %" PRId64 " already; raise --steps to go on", job->checkpoint,
                     origin.step);
    }
    journal_close(&run.journal);
    if (cause)
        cli_note("stopped by %s at step %" PRId64 " of %" PRId64
                 "; the same command resumes from %s",
                 cause, run.step, job->steps, job->checkpoint);
    header_free(&origin.header);
    links_destroy(&run.links);
    lattice_destroy(lattice);
    return cause ? STATUS_RESUMABLE : STATUS_OK;
}

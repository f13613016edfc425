#include "job/job.h"

#include <inttypes.h>
#include <stdlib.h>

#include "archive/pieces.h"
#include "files/files.h"
#include "langevin/chain.h"
#include "langevin/describe.h"
#include "machine/launch.h"
#include "theory/clock.h"

/* A run may start from its own checkpoint, which it then resumes. */
static void check_distinct(const Job *job)
{
    const NamedFile output = {"output", job->output ? job->output : "-"},
                    fields = {"fields", job->fields};
    files_require_separate((NamedFile[]){output, fields, {"checkpoint", job->checkpoint}}, 3);
    const char *start = file_is_regular(job->start) ? job->start : NULL;
    files_require_separate((NamedFile[]){output, fields, {"start", start}}, 3);
    if (file_is_standard_output(job->output) && file_is_standard_output(job->fields))
        cli_usage_error("--output and --fields cannot both take standard output; name a file");
}

/* A field can be stored only between two stays on the circle. */
static void check_stay(const Job *job)
{
    const char *const option[] = {"steps", "fields-every"};
    const int64_t steps[] = {job->checkpoint ? job->steps : 0, job->fields ? job->fields_every : 0};
    for (int i = 0; i < 2; i++) {
        if (steps[i] % job->settings.stay != 0)
            cli_usage_error("--%s %" PRId64 " would store a field in the middle of a stay on the "
                            "circle; make it a multiple of --stay %d",
                            option[i], steps[i], job->settings.stay);
    }
}

/* Between two kicks of the sea a field drifts towards pure gauge theory. Only the mean over all
 * steps of that cycle has no error linear in tau. */
static void check_cycle(const Job *job)
{
    const int cycle = job->settings.sea_every;
    for (int factor = 2; job->fields && factor <= cycle; factor++) {
        if (cycle % factor == 0 && job->fields_every % factor == 0)
            cli_usage_error(
                "--fields-every %" PRId64 " and --sea-every %d share the factor %d, so "
                "the fields would miss some steps of the sea's cycle, and their mean be "
                "biased; change either",
                job->fields_every, cycle, factor);
    }
}

void job_check(const Job *job)
{
    settings_check(&job->settings);
    if (!job->checkpoint && (job->checkpoint_every > 0 || job->walltime > 0))
        cli_usage_error("--%s needs --checkpoint FILE",
                        job->walltime > 0 ? "walltime" : "checkpoint-every");
    if (job->checkpoint && !file_is_regular(job->checkpoint))
        cli_usage_error("--checkpoint %s is not a regular file; name one", job->checkpoint);
    check_distinct(job);
    check_cycle(job);
    check_stay(job);
    if (job->fields && !job->checkpoint && job->fields_every > job->steps)
        cli_warn(TAG("unused-option"),
                 "--fields-every is above --steps, so no field will be written");
}

static Record last_record(const Job *job)
{
    Header header = settings_header(&job->settings);
    char *head = record_format_head(&header, job->steps);
    Record record;
    Error error;
    if (!record_parse_head(head, &record, &error))
        cli_fail("a field of this run cannot be stored: %s", error.text);
    header_free(&record.header);
    header_free(&header);
    free(head);
    return record;
}

double job_memory(const Job *job, int ranks)
{
    /* The program and its libraries, as measured. */
    const double program = ranks > 1 ? 18e6 : 5e6;
    const Record record = last_record(job);
    const bool streams = job->fields || job->checkpoint || job->start;
    return chain_memory(&job->settings, ranks, job->threads) + program +
           (streams ? (double)(piece_capacity(&record) * record.site_bytes) : 0);
}

static double relaxation_steps(const Job *job)
{
    return settings_relaxation(&job->settings) / job->settings.tau;
}

double job_thermalisation_steps(const Job *job)
{
    Header header = settings_header(&job->settings);
    const double delay = clock_delay(&header);
    header_free(&header);
    return relaxation_steps(job) * (1 + (job->settings.order - 1) * delay);
}

static void print_size(FILE *stream, const char *key, double bytes)
{
    char text[BYTES_SIZE];
    fprintf(stream, "%s = %.0f bytes (%s)\n", key, bytes, format_bytes(text, bytes));
}

void job_print_plan(const Job *job, int ranks)
{
    const Settings *settings = &job->settings;
    const Lattice box = lattice_describe(settings->extent, settings->nc, settings->twist, ranks, 0);
    if (ranks_self() > 0)
        return;
    const Record record = last_record(job);
    const int64_t records = job->steps / job->fields_every;
    Output *output = output_open(NULL);
    FILE *stream = output_stream(output);
    fprintf(stream, "ranks = %d\nthreads = %d\nslices per rank = %d\n", ranks, job->threads,
            box.length[TIME]);
    fprintf(stream, "grid = %dx%dx%dx%d\n", box.grid[0], box.grid[1], box.grid[2], box.grid[3]);
    print_size(stream, "memory per rank", job_memory(job, ranks));
    print_size(stream, "checkpoint", (double)record_bytes(&record));
    if (job->fields)
        print_size(stream, "fields", (double)records * (double)record_bytes(&record));
    fprintf(stream, "relaxation of the slowest mode = %.0f steps (Langevin time %.1f)\n",
            relaxation_steps(job), settings_relaxation(settings));
    const double settled = job_thermalisation_steps(job);
    fprintf(stream, "thermalisation of the highest order = %.0f steps (Langevin time %.1f)\n",
            settled, settled * settings->tau);
    if (job->steps > 0)
        fprintf(stream, "run = %" PRId64 " steps (%.3g relaxation times)\n", job->steps,
                (double)job->steps / relaxation_steps(job));
    output_close(output);
    if (job->steps > 0 && !job->start && (double)job->steps < 2 * settled)
        cli_warn(TAG("short-run"),
                 "tau = %g: a Langevin time of %g is short beside the %.0f in which the highest "
                 "order thermalises; run longer",
                 settings->tau, (double)job->steps * settings->tau, settled * settings->tau);
    if (settings->order - 1 > settings_reach(settings))
        cli_warn(TAG("beyond-reach"),
                 "the lowest modes of this lattice and twist will drown the signal past about "
                 "p_%.0f, and the run goes to p_%d; %s",
                 settings_reach(settings), settings->order - 1,
                 settings->twist == TWIST_XYZT ? "take a larger lattice" : "twist more directions");
}

void job_warn_if_short(const Job *job, int64_t age)
{
    enum { RELAXATIONS = 3 };
    if ((double)age < RELAXATIONS * relaxation_steps(job))
        cli_warn(TAG("short-run"),
                 "the slowest mode relaxes in %.0f steps, so %" PRId64 " are too few to "
                 "thermalise; for averages, run well over %.0f",
                 relaxation_steps(job), age, RELAXATIONS * relaxation_steps(job));
}

static void warn_if_cramped(const char *path, double bytes, const char *what)
{
    char needed[BYTES_SIZE], room[BYTES_SIZE];
    if (file_is_regular(path) && bytes > file_room(path))
        cli_warn(TAG("disk-space"),
                 "%s will take %s, but the disk of %s has only %s free; make room, or the run will "
                 "stop there",
                 what, format_bytes(needed, bytes), path, format_bytes(room, file_room(path)));
}

void job_warn_if_cramped(const Job *job, int64_t step)
{
    const Record record = last_record(job);
    const int64_t records = job->steps / job->fields_every - step / job->fields_every;
    warn_if_cramped(job->checkpoint, (double)record_bytes(&record),
                    "a new checkpoint beside the old one");
    warn_if_cramped(job->fields, (double)records * (double)record_bytes(&record), "the fields");
}

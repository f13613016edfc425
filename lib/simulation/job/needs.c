#include "job/needs.h"

#include <math.h>
#include <time.h>

#include "langevin/chain.h"
#include "langevin/describe.h"
#include "machine/launch.h"
#include "machine/machine.h"
#include "table/writer.h"

static void write_row(const Job *job, const char *kind, const char *columns, const double *row,
                      size_t count)
{
    if (ranks_self() > 0)
        return;
    Header header = settings_header(&job->settings);
    header_set_kind(&header, kind);
    TableWriter *writer = writer_open(&(Destination){0}, &header);
    writer_columns(writer, "%s", columns);
    writer_reals(writer, row, count);
    writer_close(writer);
    header_free(&header);
}

void needs_write(const Job *job, int ranks)
{
    const Machine machine = machine_limits("");
    const double row[] = {(double)job->steps,
                          round(10 * job_thermalisation_steps(job) * job->settings.tau) / 10,
                          (double)ranks * job->threads,
                          round(ranks * job_memory(job, ranks)),
                          machine_cores(),
                          fmin(machine.available, machine.group_memory)};
    write_row(job, "needs", "steps thermalisation cores memory free_cores free_memory", row,
              sizeof row / sizeof *row);
}

static double core_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The core-seconds of a step, over whole cycles that take at least so long. */
static double take_cycles(Chain *chain, const Settings *settings, double least_seconds)
{
    enum { FEWEST_STEPS = 20 };
    const double began = core_seconds();
    int64_t steps = 0;
    while (steps < FEWEST_STEPS || steps % settings->stay || steps % settings->sea_every ||
           core_seconds() - began < least_seconds) {
        chain_step(chain);
        chain_measure(chain);
        steps++;
    }
    return (core_seconds() - began) / (double)steps;
}

void timing_write(const Job *job)
{
    const Settings *settings = &job->settings;
    if (ranks_count() > 1)
        cli_usage_error("--timing is for one rank; leave out the launcher");
    launch_check_memory(job_memory(job, 1), "this timing");
    Lattice *lattice = lattice_create(settings->extent, settings->nc, settings->twist);
    Links links = links_create(lattice, settings->order);
    Chain *chain = chain_create(settings, &links, 0, 0);
    /* The first steps from a cold field take direct products, at several times the cost. */
    take_cycles(chain, settings, 0);
    const double seconds = take_cycles(chain, settings, 0.2);
    chain_destroy(chain);
    links_destroy(&links);
    lattice_destroy(lattice);
    write_row(job, "timing", "seconds", &seconds, 1);
}

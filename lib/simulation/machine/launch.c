#include "machine/launch.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "cli/message.h"
#include "machine/machine.h"

/* GCC's OpenMP spins for milliseconds at each barrier. On a shared machine the thread that it waits
 * for is often not running, and a step then takes a hundred times as long. The spin count is read
 * before main, so the only way to shorten it is to start again. That would lose the cores of a
 * process that OpenMP has pinned, and would escape a preloaded tool or a loader run by name. */
static void shorten_spinning(char **argv)
{
#ifndef KMP_VERSION_MAJOR
    static const char *const in_the_way[] = {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY", "LD_PRELOAD"};
    for (size_t i = 0; i < sizeof in_the_way / sizeof *in_the_way; i++) {
        if (getenv(in_the_way[i]))
            return;
    }
    if (omp_get_num_places() == 0 && getauxval(AT_BASE) && getauxval(AT_EXECFN) &&
        setenv("GOMP_SPINCOUNT", "1000", 1) == 0)
        execv((const char *)getauxval(AT_EXECFN), argv);
#else
    (void)argv;
#endif
}

void launch_begin(const char *name, char **argv)
{
    shorten_spinning(argv);
    cli_set_name(name);
    ranks_start();
}

int launch_threads(int64_t threads)
{
    const int cores = machine_cores();
    const char *preset = getenv("OMP_NUM_THREADS");
    if (threads == 0)
        threads = preset && *preset ? omp_get_max_threads() : cores;
    omp_set_num_threads((int)threads);
    return (int)threads;
}

int launch_end(int status)
{
    ranks_stop();
    return status;
}

static void require(double need, double limit, const char *what, const char *where,
                    const char *limiter)
{
    char needed[BYTES_SIZE], allowed[BYTES_SIZE];
    if (need > limit)
        cli_fail("%s needs %s of memory%s, but %s %s; use a smaller lattice or order, or more "
                 "memory or nodes",
                 what, format_bytes(needed, need), where, limiter, format_bytes(allowed, limit));
}

/* Memory that is merely in use may be given back, so a lack of it is no reason to refuse. */
void launch_check_memory(double bytes, const char *what)
{
    const Machine machine = machine_limits("");
    double on_node = bytes;
    ranks_sum_on_node(&on_node, 1);
    const char *where = ranks_count() > 1 ? " on a node" : "";
    if (machine.group_memory < machine.installed)
        require(on_node, machine.group_memory, what, where, "the job or container is limited to");
    require(on_node, machine.installed, what, where, "this machine has");
    require(bytes, machine.address_space, what, ranks_count() > 1 ? " in a rank" : "",
            "ulimit allows");
    char needed[BYTES_SIZE], available[BYTES_SIZE];
    if (on_node > machine.available)
        cli_warn(TAG("memory"),
                 "%s needs %s of memory%s, and only %s is free; it may swap or be killed", what,
                 format_bytes(needed, on_node), where, format_bytes(available, machine.available));
}

const char *format_bytes(char text[BYTES_SIZE], double bytes)
{
    static const char *const unit[] = {"B", "kB", "MB", "GB", "TB", "PB", "EB"};
    size_t power = 0;
    for (; bytes >= 999.5 && power + 1 < sizeof unit / sizeof *unit; power++)
        bytes /= 1000;
    snprintf(text, BYTES_SIZE, "%.3g %s", bytes, unit[power]);
    return text;
}

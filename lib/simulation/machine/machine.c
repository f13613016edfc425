#define _GNU_SOURCE /* sched_getaffinity */
#include "machine/machine.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "cli/alloc.h"
#include "machine/ranks.h"

static FILE *open_in(const char *folder, const char *name)
{
    char *path = xprintf("%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    free(path);
    return file;
}

/* Positive number `index` of the line that starts with `label`, or INFINITY, as for "max" or -1. */
static double read_number(const char *folder, const char *name, const char *label, int index)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return INFINITY;
    double value = 0;
    for (char line[256]; value == 0 && fgets(line, sizeof line, file);) {
        char *text = line + strlen(label);
        for (int i = 0; i <= index && strncmp(line, label, strlen(label)) == 0; i++)
            value = strtod(text, &text);
    }
    fclose(file);
    return value > 0 ? value : INFINITY;
}

/* The files of both versions of control groups. A quota without a limit is NaN, which fmin drops.
 */
static void apply_group(Machine *machine, const char *folder)
{
    const double memory = fmin(read_number(folder, "memory.max", "", 0),
                               read_number(folder, "memory.limit_in_bytes", "", 0));
    const double cores =
        fmin(read_number(folder, "cpu.max", "", 0) / read_number(folder, "cpu.max", "", 1),
             read_number(folder, "cpu.cfs_quota_us", "", 0) /
                 read_number(folder, "cpu.cfs_period_us", "", 0));
    machine->group_memory = fmin(machine->group_memory, memory);
    machine->group_cores = fmin(machine->group_cores, cores);
}

/* A line is "number:controllers:path". The limits of every group above the process apply too. */
static void apply_hierarchy(Machine *machine, const char *root, char *line)
{
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":");
    char *path = strsep(&line, "\n");
    while (path) {
        char *folder = xprintf("%s/sys/fs/cgroup/%s%s", root, controllers, path);
        apply_group(machine, folder);
        free(folder);
        char *slash = strrchr(path, '/');
        if (!slash)
            break;
        *slash = '\0';
    }
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
               ? (double)limit.rlim_cur
               : INFINITY;
}

Machine machine_limits(const char *root)
{
    Machine machine = {.installed = 1024 * read_number(root, "proc/meminfo", "MemTotal:", 0),
                       .available = 1024 * read_number(root, "proc/meminfo", "MemAvailable:", 0),
                       .group_memory = INFINITY,
                       .group_cores = INFINITY,
                       .address_space =
                           fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA))};
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups)
        return machine;
    for (char line[4096]; fgets(line, sizeof line, groups);)
        apply_hierarchy(&machine, root, line);
    fclose(groups);
    return machine;
}

int machine_cores(void)
{
    cpu_set_t mine;
    CPU_ZERO(&mine);
    sched_getaffinity(0, sizeof mine, &mine);
    double users[CPU_SETSIZE], neighbours = 1, share = 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        users[cpu] = CPU_ISSET(cpu, &mine) != 0;
    ranks_sum_on_node(users, CPU_SETSIZE);
    ranks_sum_on_node(&neighbours, 1);
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        share += CPU_ISSET(cpu, &mine) ? 1 / users[cpu] : 0;
    /* With OMP_PROC_BIND this thread is pinned by now, and only OpenMP knows the whole set. */
    if (CPU_COUNT(&mine) > 0)
        share *= (double)omp_get_num_procs() / CPU_COUNT(&mine);
    else
        share = omp_get_num_procs() / neighbours;
    share = fmin(share, machine_limits("").group_cores / neighbours);
    return (int)fmax(1, share + 1e-6);
}

/* The time and peak memory of nspt-tauextrap, found on PATH, on three histories of 36 orders:
 * analysis [ROWS]. It runs a tenth of the rows and then all, 10^6 by default, which take 2.2 GB
 * under TMPDIR. The status is 1 if a result is wrong or a target is missed. */
#include <spawn.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "cli/value.h"
#include "coefficients/coefficients.h"
#include "fit/generator.h"
#include "unit/synthetic.h"

enum { TAUS = 3, ORDERS = 36 };
static const double most_seconds = 60, most_copies = 3, most_growth = 15;

extern char **environ;
static char *folder, *path[TAUS + 1]; /* the histories, then the series */

static void remove_files(void)
{
    for (int i = 0; i <= TAUS; i++)
        unlink(path[i]);
    rmdir(folder);
}

/* The three share their rows: that costs the tool the same, though it warns, and printing them
 * takes longest. */
static void write_histories(size_t rows)
{
    const Model model = {.orders = ORDERS,
                         .rows = rows,
                         .tauint = 10,
                         .growth = 0.3,
                         .correlation = 0.99,
                         .cold = 30,
                         .cold_time = 20};
    gsl_rng *rng = generator_new(1);
    Ensemble ensemble = synthetic_ensemble(&model, 0, 1, rng);
    Output *output[TAUS];
    for (int t = 0; t < TAUS; t++) {
        output[t] = output_open(path[t]);
        FILE *stream = output_stream(output[t]);
        fprintf(stream, "# nspt history 1\n# tau = %g\n# columns = step", 0.005 * (t + 1));
        for (int n = 0; n < ORDERS; n++)
            fprintf(stream, " p%d%s", n, n + 1 < ORDERS ? "" : "\n");
    }
    for (size_t i = 0; i < rows; i++) {
        char line[(ORDERS + 1) * 32], *end = line + sprintf(line, "%zu", i + 1);
        for (int n = 0; n < ORDERS; n++)
            end += sprintf(end, " %.17g", ensemble.chain->value[n][i]);
        for (int t = 0; t < TAUS; t++)
            fprintf(output_stream(output[t]), "%s\n", line);
    }
    for (int t = 0; t < TAUS; t++)
        output_close(output[t]);
    ensemble_free(&ensemble);
    gsl_rng_free(rng);
}

static void check_series(void)
{
    Coefficients series = coefficients_read(path[TAUS]);
    if (series.count != ORDERS)
        cli_fail("the series has %zu orders, not %d", series.count, ORDERS);
    for (size_t n = 0; n < ORDERS; n++) {
        const double pull = (series.value[n] - synthetic_truth(n, 0)) / series.error[n];
        if (!(pull > -4 && pull < 4))
            cli_fail("order %zu is %.1f errors from the truth", n, pull);
    }
    coefficients_free(&series);
}

typedef struct {
    double seconds; /* of the processor: the tool has one thread, so other jobs do not count */
    double gigabytes;
} ToolCost;

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static ToolCost measure(size_t rows)
{
    write_histories(rows);
    char *command[] = {"nspt-tauextrap", "--output", path[TAUS], path[0], path[1], path[2], NULL};
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    const double start = clock_seconds();
    if (posix_spawnp(&child, command[0], NULL, NULL, command, environ) != 0 ||
        wait4(child, &status, 0, &usage) != child || status != 0)
        cli_fail("nspt-tauextrap failed, or is not on PATH");
    const double elapsed = clock_seconds() - start;
    const ToolCost cost = {seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                           (double)usage.ru_maxrss * 1024 / 1e9};
    check_series();
    printf("%zu %.2f %.2f %.3f\n", rows, cost.seconds, elapsed, cost.gigabytes);
    return cost;
}

int main(int argc, char **argv)
{
    cli_set_name("analysis");
    int64_t rows = 1000000;
    if (argc > 1 && (parse_integer(argv[1], &rows) || rows < 100000))
        cli_fail("the number of rows is '%s'; give 100000 or more", argv[1]);
    folder = xprintf("%s/nspt-bench-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!mkdtemp(folder))
        cli_fail("cannot make %s; set TMPDIR to a folder with room for the histories", folder);
    for (int i = 0; i <= TAUS; i++)
        path[i] = xprintf("%s/%d.txt", folder, i);
    atexit(remove_files);

    printf("# nspt-tauextrap on %d histories of %d orders\n", TAUS, ORDERS);
    printf("# columns = rows seconds elapsed gigabytes\n");
    const ToolCost tenth = measure((size_t)rows / 10), all = measure((size_t)rows);
    const double growth = all.seconds / tenth.seconds;
    const double most_gigabytes = most_copies * TAUS * (ORDERS + 1) * 8e-9 * (double)rows;
    const bool met =
        all.seconds < most_seconds && all.gigabytes < most_gigabytes && growth <= most_growth;
    printf("# ten times the rows take %.1f times as long; targets (%g s, %.2f GB, %g times) %s\n",
           growth, most_seconds, most_gigabytes, most_growth, met ? "met" : "MISSED");
    return met ? STATUS_OK : STATUS_FAILED;
}

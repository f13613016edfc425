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
#include "io/coefficients.h"
#include "stats/generator.h"
#include "unit/synthetic.h"

enum { TAUS = 3, ORDERS = 36 };
static const double most_seconds = 60, most_gigabytes = 2, most_growth = 15;

extern char **environ;
static char *folder, *path[TAUS + 1]; /* the histories, then the series */

static void remove_files(void)
{
    for (int i = 0; i <= TAUS; i++)
        unlink(path[i]);
    rmdir(folder);
}

static void write_history(int t, size_t rows)
{
    const struct model model = {.orders = ORDERS,
                                .rows = rows,
                                .tauint = 10,
                                .growth = 0.3,
                                .correlation = 0.99,
                                .cold = 30,
                                .cold_time = 20};
    gsl_rng *rng = generator_new((uint64_t)t);
    struct ensemble ensemble = synthetic_ensemble(&model, 0.005 * (t + 1), 1, rng);
    Header header = header_new("history");
    header_set_real(&header, "tau", ensemble.tau);
    TableWriter *writer = writer_open(&(Destination){.path = path[t]}, &header);
    writer_columns(writer, "step");
    for (int n = 0; n < ORDERS; n++)
        writer_columns(writer, "p%d", n);
    for (size_t i = 0; i < rows; i++) {
        writer_integer(writer, ensemble.chain->step[i]);
        for (int n = 0; n < ORDERS; n++)
            writer_real(writer, ensemble.chain->value[n][i]);
    }
    writer_close(writer);
    header_free(&header);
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

struct cost {
    double seconds, gigabytes;
};

static struct cost measure(size_t rows)
{
    for (int t = 0; t < TAUS; t++)
        write_history(t, rows);
    char *command[] = {"nspt-tauextrap", "--output", path[TAUS], path[0], path[1], path[2], NULL};
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    const double start = clock_seconds();
    if (posix_spawnp(&child, command[0], NULL, NULL, command, environ) != 0 ||
        wait4(child, &status, 0, &usage) != child || status != 0)
        cli_fail("nspt-tauextrap failed, or is not on PATH");
    const struct cost cost = {clock_seconds() - start, (double)usage.ru_maxrss * 1024 / 1e9};
    check_series();
    printf("%zu %.2f %.3f\n", rows, cost.seconds, cost.gigabytes);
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
    printf("# columns = rows seconds gigabytes\n");
    const struct cost tenth = measure((size_t)rows / 10), all = measure((size_t)rows);
    const double growth = all.seconds / tenth.seconds;
    const bool met =
        all.seconds < most_seconds && all.gigabytes < most_gigabytes && growth <= most_growth;
    printf("# ten times the rows take %.1f times as long; targets (%g s, %g GB, %g times) %s\n",
           growth, most_seconds, most_gigabytes, most_growth, met ? "met" : "MISSED");
    return met ? STATUS_OK : STATUS_FAILED;
}

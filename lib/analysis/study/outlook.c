#include "study/outlook.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "plan/cost.h"
#include "plan/forecast.h"
#include "study/data.h"

static double seconds_of_children(void)
{
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

/* On 4^4 and one core. A measurement is timed on eight copies of one field. */
static void add_timing(TableList *timing, const Settings *settings, const Run *run,
                       const char *folder)
{
    const char *field = quoted(text("%s/field%s", folder, run->order));
    const char *evolve =
        text("nspt-evolve %s%s %s --lattice 4 --tau %s --order %s --grid 1x1x1x1 --threads 1 "
             "--checkpoint %s --output %s.txt",
             dynamics_options(settings, run->lattice), run_options(settings, &(Run){0}),
             setting(settings, "EVOLVE_OPTIONS"), run->tau, run->order, field, field);
    Table *step = command_table(timing, text("%s --timing", evolve));
    if (!run->measurement)
        return;
    TableList unused = {0};
    command_table(&unused, text("%s --steps 15 2>/dev/null && cat %s.txt", evolve, field));
    const double began = seconds_of_children();
    command_table(
        &unused,
        text("for copy in 1 2 3 4 5 6 7 8; do cat %s; done | (export OMP_NUM_THREADS=1; %s)", field,
             run->measurement));
    Header header = header_copy(&step->header);
    Table *measuring = tables_add(timing, "timing", "the measurement");
    header_update(&measuring->header, &header);
    table_add_column(measuring, "measuring");
    table_add_row(measuring, &(double){(seconds_of_children() - began) / 8 /
                                       strtod(setting(settings, "MEASURE_TIME"), NULL)});
    header_free(&header);
    tables_free(&unused);
}

static const char *threads_of(const Study *study)
{
    return *setting(&study->settings, "THREADS") ? setting(&study->settings, "THREADS") : "1";
}

/* Of one lattice, or of all for NULL. */
static TableList needs_of(const Study *study, const char *lattice)
{
    TableList needs = {0};
    for (size_t i = 0; i < study->runs; i++) {
        Run run = *study->run[i];
        if (run.field || (lattice && run.lattice != lattice))
            continue;
        /* A plan counts a warm-up with the chain that it leads. */
        run.steps += run.warm_up > 0 && run.measurement ? run.start->steps : 0;
        Table *table = command_table(
            &needs, text("OMP_NUM_THREADS=%s %s --needs --seed %zu", threads_of(study),
                         run_rehearsal(&study->settings, &run), run.replica));
        header_set_real(&table->header, "warm-up", run.warm_up);
    }
    return needs;
}

/* Returns whether there is one. */
static bool write_forecast(const Study *study, StudyLattice *lattice, const char *folder)
{
    const Strings files = data_files(&study->settings, "FORECAST", "*");
    if (files.count == 0)
        return false;
    TableList known = tables_read(files.item, files.count, NULL),
              needs = needs_of(study, lattice->name);
    const PlannedRuns runs = runs_new(&needs);
    Coefficients series = forecast_series(&runs, lattice->powers, &known);
    lattice->histories.count = 0;
    lattice->series = words_of(series.count > 0 ? text("forecast%s.txt", lattice->name) : "");
    if (series.count > 0)
        coefficients_write(&series,
                           &(Destination){.path = text("%s/%s", folder, lattice->series.item[0])});
    coefficients_free(&series);
    free(runs.run);
    tables_free(&needs);
    tables_free(&known);
    return lattice->series.count > 0;
}

void outlook_print(Study *study, size_t jobs, const char *folder)
{
    for (size_t i = 0; i < study->runs; i++) {
        const Run *run = study->run[i];
        const char *command = study_dry_run(study, i);
        if (command &&
            system(text("echo 'L = %s, tau = %s, order %s:' && OMP_NUM_THREADS=%s %s && echo",
                        run->lattice, run->tau, run->order, threads_of(study), command)) != 0)
            cli_exit(STATUS_FAILED);
    }
    TableList timing = {0}, needs = needs_of(study, NULL);
    const char *timed = "";
    for (size_t i = study->runs; i-- > 0;)
        if (!has_word(timed, study->run[i]->order)) {
            timed = text("%s %s", timed, study->run[i]->order);
            add_timing(&timing, &study->settings, study->run[i], folder);
        }
    if (study->runs > 0) {
        const PlannedRuns runs = runs_new(&needs);
        cost_print(&runs, &timing,
                   jobs > 0 ? jobs : strtoul(setting(&study->settings, "CORES"), NULL, 10), NULL);
        free(runs.run);
    } else {
        puts("These settings need no runs.");
    }
    size_t kept = 0;
    for (size_t k = 0; k < study->lattices && study->runs > 0; k++)
        if (write_forecast(study, &study->lattice[k], folder))
            study->lattice[kept++] = study->lattice[k];
    study->lattices = kept;
    study->runs = 0;
    tables_free(&needs);
    tables_free(&timing);
}

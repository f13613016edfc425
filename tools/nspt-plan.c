/* Runs that are yet to be made to their cost, or to the errors that they will give. */
#include <stdlib.h>

#include "cli/options.h"
#include "plan/cost.h"
#include "plan/forecast.h"
#include "report/text.h"
#include "table/table.h"

static void forecast(const PlannedRuns *runs, const IntegerList *listed, const TableList *known,
                     const Destination *to)
{
    if (listed->count >= MOST_TERMS)
        cli_usage_error("--powers takes one power of tau, or two");
    const TauPowers powers =
        listed->count ? (TauPowers){listed->count, {(int)listed->item[0], (int)listed->item[1]}}
                      : tau_powers(runs->run->header, 1);
    Coefficients series = forecast_series(runs, powers, known);
    if (series.count > 0)
        coefficients_write(&series, to);
    else
        output_close(output_open(to->path));
    coefficients_free(&series);
}

static TableList read_list(const char *list)
{
    Strings paths = strings_split(list, ",");
    const TableList tables = tables_read(paths.item, paths.count, NULL);
    strings_free(&paths);
    return tables;
}

int main(int argc, char **argv)
{
    const char *timing = NULL, *like = NULL;
    int64_t jobs = 0;
    IntegerList powers = {0};
    Destination to = {0};
    const Option options[] = {
        {"timing", "FILE", "print the time and memory, from these timings", .text = &timing},
        {"jobs", "N", "runs side by side (default: as many as there are cores for)",
         .integer = &jobs, .min = 1, .max = INT32_MAX},
        {"like", "FILE[,FILE...]", "forecast the errors, from these series", .text = &like},
        {"powers", "P[,P]", "of the fit in tau (default: the lowest that the integrator leaves)",
         .integers = &powers, .min = 1, .max = HIGHEST_POWER},
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {"nspt-plan", "[NEEDS...]",
                             "Forecast the cost or the errors of runs, from nspt-evolve --needs.",
                             "nspt-plan --timing timing.txt --jobs 4 needs.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    if (!timing == !like)
        cli_usage_error("give either --timing or --like");
    if (timing ? powers.count > 0 : jobs > 0)
        cli_usage_error("--jobs goes with --timing, and --powers with --like");

    TableList needs = tables_read(files.item, files.count, "needs");
    TableList known =
        timing ? tables_read((char *[]){(char *)timing}, 1, "timing") : read_list(like);
    const PlannedRuns runs = runs_new(&needs);
    if (timing)
        cost_print(&runs, &known, (size_t)jobs, to.path);
    else
        forecast(&runs, &powers, &known, &to);

    free(runs.run);
    tables_free(&known);
    tables_free(&needs);
    return STATUS_OK;
}

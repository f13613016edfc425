/* Histories at one time step to a series of means, with errors, diagnostics and covariance. */
#include <math.h>
#include <stdlib.h>

#include "cli/options.h"
#include "history/assess.h"
#include "timestep/summary.h"

int main(int argc, char **argv)
{
    const char *skip_text = NULL, *prefix = "p";
    int covariance = COVARIANCE_PAPER;
    double slow_time = NAN;
    Destination to = {0};
    const Option options[] = {
        SKIP_OPTION(&skip_text),
        COVARIANCE_OPTION(&covariance),
        SLOW_TIME_OPTION(&slow_time),
        PREFIX_OPTION(&prefix),
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-average", "[HISTORY...]",
        "Average histories at one time step, with errors that allow for autocorrelation.",
        "nspt-evolve --lattice 4 --order 3 --tau 0.1 --steps 4000 | nspt-average", options};
    const Operands files = options_parse(&command, argc, argv);
    const IntegerList skip = skip_parse(skip_text);

    Histories histories;
    assess_read(&histories, files, prefix, slow_time);
    const Ensemble *ensemble = histories.ensemble;
    if (histories.ensembles > 1)
        cli_fail("%s has tau = %.15g but %s has tau = %.15g; average one time step at a time, or "
                 "give them all to nspt-tauextrap",
                 ensemble[0].chain[0].name, ensemble[0].tau, ensemble[1].chain[0].name,
                 ensemble[1].tau);

    Cut *cuts = assess_cuts(&histories, 0, &skip);
    Average average;
    assess_average(&average, &histories, 0, cuts, covariance);
    assess_warn(&histories, 0, &average);
    Coefficients series = series_of_average(&histories, &average);
    coefficients_write(&series, &to);

    coefficients_free(&series);
    average_free(&average);
    free(cuts);
    histories_free(&histories);
    return STATUS_OK;
}

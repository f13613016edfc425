/* Histories at several time steps to the series at a vanishing one. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "files/files.h"
#include "history/assess.h"
#include "oneloop/known.h"
#include "timestep/runsplan.h"
#include "timestep/summary.h"
#include "timestep/weights.h"

static double parse_delta(const char *text)
{
    double delta = 0;
    if (strcmp(text, "auto") != 0 && (parse_real(text, &delta) || delta < 1e-14 || delta >= 1))
        cli_usage_error("--delta is '%.60s'; give auto, or a number from 1e-14 to below 1", text);
    return delta;
}

/* The powers that the user named, if any. A degree of 0 was not given. */
static TauPowers named_powers(const IntegerList *list, int64_t degree)
{
    if (list->count >= MOST_TERMS || (list->count == 2 && list->item[0] >= list->item[1]))
        cli_usage_error("--powers takes one power of tau, or two rising ones such as 2,3");
    if (list->count > 0 && degree > 0 && list->count != (size_t)degree)
        cli_usage_error("--degree is not the number of --powers; give only one of the two");
    return (TauPowers){list->count, {(int)list->item[0], (int)list->item[1]}};
}

/* This tool computes no analytic value, so each order needs its own. */
static void parse_fix(const char *text, double known[KNOWN_ORDERS])
{
    known_parse(text, known);
    for (int n = 0; n < KNOWN_ORDERS; n++)
        if (isinf(known[n]))
            cli_usage_error("--fix gives order %d no value; give ORDER=VALUE pairs such as "
                            "0=2,1=1.1032139",
                            n);
}

/* The known values by column, as a new array. */
static double *fixed_columns(const Histories *histories, double known[KNOWN_ORDERS])
{
    double *fixed = xcalloc(histories->columns, sizeof *fixed);
    for (size_t a = 0; a < histories->columns; a++) {
        fixed[a] = known[histories->order[a]] / histories->unit[a];
        known[histories->order[a]] = NAN;
    }
    for (int n = 0; n < KNOWN_ORDERS; n++)
        if (!isnan(known[n]))
            cli_usage_error("--fix names order %d, which no history has; leave it out", n);
    return fixed;
}

static void require_time_steps(const Histories *histories, size_t degree)
{
    const Ensemble *first = histories->ensemble;
    if (first->tau == 0)
        cli_fail("%s: the header has no time step; add '# tau = ...'", first->chain[0].name);
    if (histories->ensembles == 1)
        cli_fail("%s: there is a single time step, tau = %g, and the fit needs at least %zu"
                 "; add histories at other time steps, or use nspt-average",
                 first->chain[0].name, first->tau, degree + 1);
    if (histories->ensembles <= degree)
        cli_fail("there are two time steps, and --degree 2 needs at least 3; add a history at "
                 "another tau, or use --degree 1");
}

/* Fills tau[e] and average[e] for every ensemble. */
static void average_all(const Histories *histories, const IntegerList *skip, CovarianceKind kind,
                        const double *fixed, double *tau, Average *average)
{
    for (size_t e = 0; e < histories->ensembles; e++) {
        Cut *cuts = assess_cuts(histories, e, skip);
        tau[e] = histories->ensemble[e].tau;
        assess_average(&average[e], histories, e, cuts, kind);
        free(cuts);
    }
    weights_settle(average, tau, histories->ensembles, histories->member != NULL);
    for (size_t e = 0; e < histories->ensembles; e++) {
        for (size_t a = 0; a < histories->columns; a++)
            if (!isnan(fixed[a]))
                average[e].mean[a].doubts = 0;
        assess_warn(histories, e, &average[e]);
    }
}

/* The model needs every order from p_0 on, in its own units. */
static BiasModel bias_of_histories(const Histories *histories)
{
    BiasModel model = bias_model(&histories->header);
    for (size_t a = 0; a < histories->columns; a++)
        model.known = model.known && !histories->member && histories->order[a] == (int)a &&
                      histories->unit[a] == 1;
    return model;
}

int main(int argc, char **argv)
{
    const char *skip_text = NULL, *delta = "auto", *fix = NULL, *prefix = "p";
    const char *fits_path = NULL, *curves_path = NULL, *raw_path = NULL;
    int64_t degree = 0;
    IntegerList powers = {0};
    RealList design = {0};
    int covariance = COVARIANCE_PAPER, kind = FIT_GUARDED;
    double slow_time = NAN, aim = 0;
    Destination to = {0};
    const Option options[] = {
        SKIP_OPTION(&skip_text),
        {"degree", "1|2", "terms in tau beside the constant (default 1)", .integer = &degree,
         .min = 1, .max = 2},
        {"powers", "P[,P]", "their powers (default: the lowest that the integrator leaves)",
         .integers = &powers, .min = 1, .max = HIGHEST_POWER},
        {"design", "TAU[,TAU...]",
         "plan runs: the best shares of time at these steps, or at the best steps up to one",
         .reals = &design, .min = 1e-6, .max = 100},
        {"aim", "ERROR", "with --design: keep the bias of the sum below a third of this",
         .real = &aim, .min = 1e-9, .max = 1},
        {"delta", "auto|X", "eigenvalue floor of the covariance (default auto: tuned by chi2)",
         .text = &delta},
        {"fix", "N=X[,N=X...]", "orders whose values are known", .text = &fix},
        {"fit", "guarded|combined|separate",
         "how far lower orders inform a higher one (default guarded)", .choice = &kind},
        COVARIANCE_OPTION(&covariance),
        SLOW_TIME_OPTION(&slow_time),
        PREFIX_OPTION(&prefix),
        COLUMNS_OPTION,
        {"fits", "FILE", "also write the means at each time step, and the fit", .text = &fits_path},
        {"curves", "FILE", "also write the fitted curves and their errors", .text = &curves_path},
        {"raw-covariance", "FILE",
         "also write the series with the combined fit's unrepaired covariance", .text = &raw_path},
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-tauextrap", "[HISTORY...]", "Extrapolate histories at several time steps to tau = 0.",
        "nspt-tauextrap --fix 0=2,1=1.1032139 tau-*.txt > series.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    const NamedFile outputs[] = {{"output", to.path ? to.path : "-"},
                                 {"fits", fits_path},
                                 {"curves", curves_path},
                                 {"raw-covariance", raw_path}};
    files_require_separate(outputs, sizeof outputs / sizeof *outputs);
    const IntegerList skip = skip_parse(skip_text);
    TauProblem problem = {
        .powers = named_powers(&powers, degree), .kind = kind, .delta = parse_delta(delta)};
    if (design.count > 0) {
        runs_plan_write(&design, problem.powers, aim, files, &to);
        return STATUS_OK;
    }
    if (aim > 0)
        cli_usage_error("--aim plans runs, and needs --design");
    double known[KNOWN_ORDERS];
    parse_fix(fix, known);

    Histories histories;
    assess_read(&histories, files, prefix, slow_time);
    if (histories.member && (fix || raw_path || kind == FIT_COMBINED))
        cli_usage_error("--fix, --fit combined and --raw-covariance are for a single --prefix");
    if (histories.member)
        problem.kind = FIT_JOINT;
    if (powers.count == 0)
        problem.powers = tau_powers(&histories.header, degree > 0 ? (size_t)degree : 1);
    tau_powers_check(&problem.powers, &histories.header);
    require_time_steps(&histories, problem.powers.count);
    double *fixed = fixed_columns(&histories, known);
    double *tau = xcalloc(histories.ensembles, sizeof *tau);
    Average *average = xcalloc(histories.ensembles, sizeof *average);
    average_all(&histories, &skip, covariance, fixed, tau, average);

    problem.taus = histories.ensembles;
    problem.columns = histories.columns;
    problem.tau = tau;
    problem.average = average;
    problem.fixed = fixed;
    problem.bias = bias_of_histories(&histories);
    Extrapolation result;
    extrapolate(&result, &problem);
    Coefficients series = series_of_extrapolation(&histories, &problem, &result);
    if (fits_path)
        write_tau_fits(fits_path, &histories, &problem, &result);
    if (curves_path)
        write_tau_curves(curves_path, &histories, &problem, &result);
    if (raw_path)
        write_raw_covariance(raw_path, &series, &histories, &problem, &result);
    coefficients_write(&series, &to);

    coefficients_free(&series);
    extrapolation_free(&result);
    for (size_t e = 0; e < histories.ensembles; e++)
        average_free(&average[e]);
    free(average);
    free(tau);
    free(fixed);
    histories_free(&histories);
    return STATUS_OK;
}

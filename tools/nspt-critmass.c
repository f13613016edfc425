/* The critical mass of Wilson fermions from histories of the propagator: the paper's iteration. */
#include "cli/options.h"
#include "critmass/collect.h"
#include "critmass/report.h"
#include "critmass/sea.h"
#include "table/table.h"

/* The powers that the user named, if any. A negative degree was not given. */
static TauPowers named_powers(const IntegerList *list, int64_t degree)
{
    if (list->count > 2 || (list->count == 2 && list->item[0] >= list->item[1]) ||
        (list->count > 0 && degree >= 0 && (size_t)degree != list->count))
        cli_usage_error(
            "--tau-powers takes one power or two rising ones, in place of --tau-degree");
    return (TauPowers){list->count, {(int)list->item[0], (int)list->item[1]}};
}

int main(int argc, char **argv)
{
    static RealList theta, drop = {3, {0, 0.1, 0.2}};
    static IntegerList thin = {2, {1, 2}}, powers;
    const char *skip = NULL, *response = NULL;
    int64_t degree = 1, tau_degree = -1, samples = 1000;
    int extrapolate = 0;
    bool collect = false, twins = false;
    CritmassMethod method = {.seed = 1};
    Destination table = {0}, gamma = {0};
    const Option options[] = {
        {"skip", "auto|N", "steps to drop from each replica (default auto)", .text = &skip},
        {"theta", "T[,T...]", "valence twists to use (default all)", .reals = &theta},
        {"degree", "1|2", "degree of the fit in (ap)^2 (default 1)", .integer = &degree, .min = 1,
         .max = 2},
        {"tau-degree", "0|1|2", "degree of the fit in tau; 0 takes one time step (default 1)",
         .integer = &tau_degree, .max = 2},
        {"tau-powers", "P[,P]", "its powers (default: the lowest that the integrator leaves)",
         .integers = &powers, .min = 1, .max = HIGHEST_POWER},
        {"extrapolate", "propagator|inverse", "what is taken to tau = 0 (default propagator)",
         .choice = &extrapolate},
        {"lookahead", NULL, "also give the order after the first untuned one",
         .flag = &method.lookahead},
        {"drop", "F[,F...]", "subsets: parts of each replica to drop (default 0,0.1,0.2)",
         .reals = &drop, .max = 0.9},
        {"thin", "N[,N...]", "subsets: keep one row in N (default 1,2)", .integers = &thin,
         .min = 1, .max = 1e6},
        {"samples", "N", "bootstrap samples (default 1000)", .integer = &samples, .min = 20,
         .max = 1e6},
        {"seed", "S", "seed of the bootstrap (default 1)", .unsigned64 = &method.seed},
        {"gamma", "FILE", "write gamma^(n)(p) and its fit to FILE", .text = &gamma.path},
        {"collect", NULL, "join the outputs for each order into one series", .flag = &collect},
        {"twins", NULL, "the same as nspt-seamass", .flag = &twins},
        {"sea", "RESPONSE", "the same as nspt-seamass --response", .text = &response},
        COLUMNS_OPTION,
        NOTATION_OPTION(&table),
        OUTPUT_OPTION(&table),
        {0},
    };
    const Command command = {
        "nspt-critmass", "[FILE...]",
        "Finds the critical mass of Wilson fermions from propagator histories at several tau.",
        "nspt-critmass --degree 2 --gamma gamma.txt tau0.02.txt tau0.04.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    if (collect + twins + (response != NULL) + (gamma.path != NULL) > 1)
        cli_usage_error("--collect, --twins and --sea read no propagators, so each goes alone, and "
                        "cannot write --gamma");
    if (twins || response) {
        sea_write(files, response, &table);
        return STATUS_OK;
    }
    if (collect) {
        Coefficients masses = masses_collect(files.item, files.count);
        coefficients_write(&masses, &table);
        coefficients_free(&masses);
        return STATUS_OK;
    }
    require_separate_destinations(&table, &gamma, "--gamma");
    method.degree = (size_t)degree;
    method.tau = named_powers(&powers, tau_degree);
    method.samples = (size_t)samples;
    method.invert_first = extrapolate == 1;
    gamma.notation = table.notation;

    static Propagators data;
    propagators_read(&data, files.item, files.count, &theta, skip);
    if (method.tau.count > 0)
        tau_powers_check(&method.tau, &data.histories.header);
    else
        method.tau = tau_powers(&data.histories.header, tau_degree < 0 ? 1 : (size_t)tau_degree);
    CritmassPlan plan = plan_new(&data, method);
    CriticalMass result = critical_mass_new(&plan, &drop, &thin);
    report_doubts(&plan, &result);
    if (gamma.path)
        report_gamma(&plan, &result, &gamma);
    report_mass(&plan, &result, &table);

    critical_mass_free(&result);
    plan_free(&plan);
    propagators_free(&data);
    return STATUS_OK;
}

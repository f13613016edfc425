/* Extrapolates series at several volumes to infinite volume, with the finite-volume OPE. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "cli/options.h"
#include "oneloop/known.h"
#include "theory/observable.h"
#include "volume/artefacts.h"
#include "volume/joint.h"
#include "volume/logarithms.h"
#include "volume/volumereport.h"

static VolumeModel choose_model(const Volumes *data, int64_t least_size, int64_t beta_terms,
                                const IntegerList *dimensions)
{
    const int known = beta_terms_known(data->theory), power = known_power(&data->header);
    const int usual = power ? power : observable_dimension(&data->header);
    if (beta_terms > known)
        cli_fail(
            "the lattice beta_2 is known here only for Wilson's gauge action, with no sea or with "
            "massless Wilson or clover quarks in SU(3); use --beta-terms %d",
            known);
    if (dimensions->count == 0 && usual == DIMENSION_UNKNOWN)
        cli_fail("%s: the power of 1/L is known only for the unflowed plaquette, the "
                 "self-energy, the critical mass and the bilinears; give --dimensions",
                 data->header.origin);
    VolumeModel model = {
        .least_size = (int)least_size,
        .beta_terms = beta_terms < 0 ? known : (int)beta_terms,
        .dimensions = dimensions->count > 0 ? dimensions->count : 1,
        .dimension = {dimensions->count > 0 ? (int)dimensions->item[0] : usual,
                      (int)dimensions->item[1]},
    };
    if (data->one_loop)
        running_guess(data, &model);
    return model;
}

/* Completes `known`, which must outlive the fit. */
static VolumeFit fit_series(const Volumes *data, VolumeModel model, double known[KNOWN_ORDERS])
{
    known_complete(known, &data->header, true);
    model.known = known + data->first;
    VolumeFit fit;
    if (!volume_fit(&fit, data, model))
        cli_fail("%sthe data cannot fix the fit: it needs %zu volumes and has %zu%s", data->label,
                 fit.stride, fit.sizes,
                 fit.orders > 0 ? ", which do not separate the unknowns; remove the highest orders"
                                : "; add more");
    for (size_t n = 0; n < KNOWN_ORDERS; n++)
        if (!isnan(known[n]) && (n < (size_t)data->first || n >= fit.orders + data->first))
            cli_usage_error("--fix names order %zu, which the fit does not reach; leave it out", n);
    return fit;
}

int main(int argc, char **argv)
{
    static IntegerList dimensions;
    const char *fix = NULL;
    bool one_loop = false, free_beta = false;
    int64_t least_size = 0, beta_terms = -1;
    Theory theory = UNKNOWN_THEORY;
    Destination to = {0}, fits = {.notation = NOTATION_PLAIN};
    const Option options[] = {
        {"one-loop", NULL, "use the exact one-loop sums, and include the model in the errors",
         .flag = &one_loop},
        {"free-beta0", NULL, "with it, fit beta_0 too, and write that in place of the series",
         .flag = &free_beta},
        {"min-l", "L", "leave out smaller lattices", .integer = &least_size, .max = MAX_EXTENT},
        {"beta-terms", "N", "terms of the beta function (default: all that are known)",
         .integer = &beta_terms, .max = MOST_BETA_TERMS},
        {"dimensions", "D[,D]", "powers of 1/L (default 4; self-energy 1, critical mass 2)",
         .integers = &dimensions, .min = 1, .max = 8},
        {"fix", "N[=X][,...]", "orders whose values at infinite volume are analytic, or given",
         .text = &fix},
        {"fits", "FILE", "write the data and the fitted curves to FILE", .text = &fits.path},
        THEORY_OPTIONS(&theory),
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-volume", "[SERIES...]", "Extrapolate series on several lattices to infinite volume.",
        "nspt-volume --min-l 6 --fits fits.txt L4.txt L6.txt L8.txt L12.txt", options};
    const Operands files = options_parse(&command, argc, argv);
    require_separate_destinations(&to, &fits, "--fits");
    if (dimensions.count > MOST_DIMENSIONS ||
        (dimensions.count == 2 && dimensions.item[0] >= dimensions.item[1]))
        cli_usage_error("--dimensions takes one power of 1/L, or two rising ones such as 4,6");
    if (one_loop && dimensions.count > 0)
        cli_usage_error("--one-loop sets the powers of 1/L itself; leave out --dimensions");
    if (free_beta && (!one_loop || fits.path))
        cli_usage_error("--free-beta0 needs --one-loop, for the error, and has no --fits");
    double named[KNOWN_ORDERS];
    known_parse(fix, named);

    Volumes all = volumes_read(files.item, files.count, theory, one_loop);
    const size_t members = joint_members(&all), count = members ? members : 1;
    if (members && fix && strchr(fix, '='))
        cli_usage_error("--fix cannot give one value to all the members of a joint series");
    Volumes *data = members ? xcalloc(members, sizeof *data) : &all;
    VolumeFit *fit = xcalloc(count, sizeof *fit);
    double(*known)[KNOWN_ORDERS] = xcalloc(count, sizeof *known);
    for (size_t k = 0; k < count; k++) {
        if (members)
            data[k] = joint_member(&all, k);
        if (one_loop)
            artefacts_remove(&data[k]);
        const VolumeModel model = choose_model(&data[k], least_size, beta_terms, &dimensions);
        fit[k] = fit_series(&data[k], model, memcpy(known[k], named, sizeof named));
    }
    volume_doubt_input(&all);
    Coefficients *part = xcalloc(count, sizeof *part);
    for (size_t k = 0; k < count; k++)
        part[k] = volume_result(&fit[k]);
    Coefficients result = members ? joint_result(&all, fit, part) : *part;
    if (fix)
        header_set(&result.header, "fixed", "%s", fix);
    if (fits.path)
        volume_write_fits(fit, members, &result.header, &fits);
    if (free_beta)
        volume_write_beta(fit, count, &result.header, &to);
    else
        coefficients_write(&result, &to);

    coefficients_free(&result);
    for (size_t k = 0; k < count; k++) {
        volume_fit_free(&fit[k]);
        volumes_free(&data[k]);
    }
    if (members) {
        volumes_free(&all);
        free(data);
    }
    free(part);
    free(known);
    free(fit);
    return STATUS_OK;
}

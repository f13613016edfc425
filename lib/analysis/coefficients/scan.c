#include "coefficients/scan.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_poly.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "coefficients/covariance.h"
#include "fit/fit.h"
#include "theory/observable.h"

enum { MOST_THEORIES = 32, CURVE_POINTS = 40 };

typedef struct {
    size_t theories, orders;
    bool colours; /* Nc varies, and not Nf */
    int step;     /* the powers of x that a loop adds */
    double nc[MOST_THEORIES], x[MOST_THEORIES];
    Coefficients all; /* the theories as members, with the orders that all have */
} Scan;

static double number_of(const Header *header, const char *key)
{
    double value = 0;
    if (!key_value(header, key) || parse_real(key_value(header, key), &value))
        cli_fail("%s: a scan needs the number '# %s = ...' in each header", header->origin, key);
    return value;
}

/* A theory with no flavours belongs to any sea. */
static void require_related(const Header *model, const Header *other, bool colours)
{
    static const char *const of_sea[] = {"fermions", "representation", "csw", "stout"};
    Header own = header_copy(other);
    header_set(&own, colours ? "nc" : "nf", "%s", key_value(model, colours ? "nc" : "nf"));
    for (size_t i = 0; i < sizeof of_sea / sizeof *of_sea && key_is(other, "nf", "0"); i++)
        if (header_get(model, of_sea[i]) && (i == 0 || !header_get(other, of_sea[i])))
            header_set(&own, of_sea[i], "%s", header_get(model, of_sea[i]));
    keys_require_same(model, &own, keys_of_results(model, other));
    header_free(&own);
}

static Scan scan_of(const Coefficients *series, size_t count)
{
    Scan scan = {count, series->count,
                 .colours =
                     number_of(&series[0].header, "nc") != number_of(&series[1].header, "nc")};
    const Coefficients *model = key_is(&series->header, "nf", "0") ? series + 1 : series;
    scan.step = scan.colours && !key_is(&model->header, "nf", "0") &&
                        key_is(&model->header, "sea-representation", "fundamental")
                    ? 2
                    : 1;
    for (size_t t = 0; t < count; t++) {
        require_related(&model->header, &series[t].header, scan.colours);
        coefficients_require_orders(&series[t], series->n[0]);
        scan.orders = series[t].count < scan.orders ? series[t].count : scan.orders;
        scan.nc[t] = number_of(&series[t].header, "nc");
        scan.x[t] =
            scan.colours ? pow(scan.nc[t], scan.step - 3) : number_of(&series[t].header, "nf");
        for (size_t u = 0; u < t; u++)
            if (scan.x[u] == scan.x[t])
                cli_fail("%s and %s are of one theory; give each once", series[u].header.origin,
                         series[t].header.origin);
    }
    const size_t rows = count * scan.orders;
    Coefficients *all = &scan.all;
    *all = series_like(model, rows, true);
    bool biased = true;
    for (size_t t = 0; t < count; t++)
        biased = biased && coefficients_diagnostic(&series[t], "bias");
    double *bias = biased ? coefficients_add_diagnostic(all, "bias") : NULL;
    long double *covariance = xcalloc(rows * rows, sizeof *covariance);
    for (size_t row = 0; row < rows; row++) {
        const size_t i = row % scan.orders;
        const Coefficients *own = &series[row / scan.orders];
        all->n[row] = own->n[i];
        all->value[row] = own->value[i];
        coefficients_flag(all, row, coefficients_flags(own, i, i));
        if (bias)
            bias[row] = coefficients_diagnostic(own, "bias")[i];
        for (size_t j = 0; j < scan.orders; j++)
            covariance[row * rows + row - i + j] = covariance_of(own, i, j);
    }
    covariance_store(all, covariance);
    free(covariance);
    return scan;
}

static int power_of(const Scan *scan, size_t i)
{
    return scan->all.n[i] + observable_first_power(&scan->all.header);
}

/* What the order i of a theory is multiplied by. */
static double scale_of(const Scan *scan, size_t t, size_t i)
{
    const double nc = scan->nc[t], k = power_of(scan, i);
    return scan->colours && k > 0
               ? pow(coupling_scale(observable_coupling(&scan->all.header), nc), k) /
                     (nc * nc - 1) / pow(nc, 2 * k - 2)
               : 1;
}

/* The terms of the polynomial, or 0 if the theories are too few. */
static size_t terms_of(const Scan *scan, size_t i)
{
    const size_t whole = 1 + (size_t)scan->step * (size_t)fmax(power_of(scan, i) - 1, 0);
    return scan->colours ? (size_t)fmin((double)whole, fmax(2, (double)scan->theories - 1))
           : whole <= scan->theories ? whole
                                     : 0;
}

/* If any point is exact, all weigh the same and nothing is tested. */
static Fit fit_order(const Scan *scan, size_t i)
{
    const size_t terms = terms_of(scan, i);
    double design[MOST_THEORIES * MOST_THEORIES], y[MOST_THEORIES], error[MOST_THEORIES];
    const bool exact = gsl_stats_min(scan->all.error + i, scan->orders, scan->theories) == 0;
    for (size_t t = 0; t < scan->theories; t++) {
        y[t] = scan->all.value[t * scan->orders + i] * scale_of(scan, t, i);
        error[t] = exact ? 1 : scan->all.error[t * scan->orders + i] * scale_of(scan, t, i);
        for (size_t j = 0; j < terms; j++)
            design[t * terms + j] = pow(scan->x[t], (double)j);
    }
    Fit fit;
    if (!fit_independent(&fit, scan->theories, terms, design, y, error))
        cli_fail("the theories do not fix a polynomial at n = %d; leave that order out",
                 scan->all.n[i]);
    fit.dof = exact ? 0 : fit.dof;
    if (fit.dof > 0 && gsl_cdf_chisq_Q(fit.chi2, (double)fit.dof) < 0.003)
        cli_warn(TAG("scan-misfit"),
                 "n = %d does not follow a polynomial of degree %zu (chi2/dof = %.3g), so its "
                 "errors are too small; take larger lattices, or leave out the fewest colours",
                 scan->all.n[i], terms - 1, fit_chi2dof(&fit));
    return fit;
}

static void write_fits(const Scan *scan, const Fit *fit, const Header *header, const char *path)
{
    Header own = header_derive("scan-fits", header);
    TableWriter *writer = writer_open(&(Destination){.path = path}, &own);
    writer_columns(writer, "n x value error used");
    for (size_t i = 0; i < scan->orders; i++) {
        for (size_t t = 0, row = i; t < scan->theories; t++, row += scan->orders)
            writer_reals(writer,
                         (double[]){scan->all.n[i], scan->x[t],
                                    scan->all.value[row] * scale_of(scan, t, i),
                                    scan->all.error[row] * scale_of(scan, t, i), 1},
                         5);
        const size_t terms = fit[i].parameters;
        for (int k = 0; k <= CURVE_POINTS && terms > 0; k++) {
            const double x = gsl_stats_max(scan->x, 1, scan->theories) * k / CURVE_POINTS;
            double row[MOST_THEORIES];
            for (size_t j = 0; j < terms; j++)
                row[j] = gsl_poly_eval(fit[i].covariance + j * terms, (int)terms, x);
            writer_reals(writer,
                         (double[]){scan->all.n[i], x, gsl_poly_eval(fit[i].value, (int)terms, x),
                                    scan->all.error[i] > 0
                                        ? sqrt(fmax(gsl_poly_eval(row, (int)terms, x), 0))
                                        : 0,
                                    -1},
                         5);
        }
    }
    writer_close(writer);
    header_free(&own);
}

static Coefficients polynomials(const Scan *scan, const Fit *fit, size_t fitted)
{
    const size_t members = fit[fitted - 1].parameters, sources = scan->all.count;
    Coefficients result = series_like(&scan->all, members * fitted, true);
    double *chi2dof = coefficients_add_diagnostic(&result, "chi2dof"),
           *dof = coefficients_add_diagnostic(&result, "dof");
    long double *jacobian = xcalloc(result.count * sources, sizeof *jacobian);
    char names[8 * MOST_THEORIES] = "";
    for (size_t j = 0, row = 0, length = 0; j < members; j++) {
        length +=
            (size_t)snprintf(names + length, sizeof names - length, "%sc%zu", j > 0 ? "," : "", j);
        for (size_t i = 0; i < fitted; i++, row++) {
            result.member[row] = (int)j;
            result.n[row] = scan->all.n[i];
            result.value[row] = j < fit[i].parameters ? fit[i].value[j] : 0;
            chi2dof[row] = fit_chi2dof(&fit[i]);
            dof[row] = (double)fit[i].dof;
            for (size_t t = 0; t < scan->theories && j < fit[i].parameters; t++)
                jacobian[row * sources + t * scan->orders + i] =
                    fit[i].map[j * scan->theories + t] * scale_of(scan, t, i);
        }
    }
    series_propagate(&result, &scan->all, jacobian);
    free(jacobian);
    const Header *source = &scan->all.header;
    Header header = header_new("series");
    keys_copy(&header, source, keys_of_results(source, source));
    header_remove(&header, scan->colours ? "nc" : "nf");
    header_remove(&header, "prefix");
    header_set(&header, "members", "%s", names);
    header_set(&header, "observable", "scan(%s,%s)", observable_name(source),
               !scan->colours    ? "nf"
               : scan->step == 1 ? "1/nc^2"
                                 : "1/nc");
    header_set(&header, "first-power", "%d", observable_first_power(source));
    if (scan->colours)
        header_remove(&header, "coupling");
    header_free(&result.header);
    result.header = header;
    return result;
}

Coefficients series_scan(char *const *paths, size_t count, const char *fits)
{
    if (count < 2 || count > MOST_THEORIES)
        cli_usage_error("scan takes from 2 to %d series", MOST_THEORIES);
    Coefficients series[MOST_THEORIES];
    for (size_t t = 0; t < count; t++) {
        series[t] = coefficients_read(paths[t]);
        covariance_check(&series[t]);
    }
    Scan scan = scan_of(series, count);
    Fit *fit = xcalloc(scan.orders, sizeof *fit);
    size_t fitted = 0;
    for (; fitted < scan.orders && terms_of(&scan, fitted) > 0; fitted++)
        fit[fitted] = fit_order(&scan, fitted);
    if (fitted == 0)
        cli_fail("the series begin at too high an order for %zu theories; add some", count);
    const Coefficients result = polynomials(&scan, fit, fitted);
    if (fits)
        write_fits(&scan, fit, &result.header, fits);
    for (size_t i = 0; i < fitted; i++)
        fit_free(&fit[i]);
    for (size_t t = 0; t < count; t++)
        coefficients_free(&series[t]);
    coefficients_free(&scan.all);
    free(fit);
    return result;
}

#include "volume/finitevolume.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "fit/fit.h"
#include "theory/observable.h"

enum { LEVEL_ORDERS = 3 };

/* The correlation of a doubt's factors at neighbouring orders. */
static const long double smoothness = 0.8L;

/* C(beta) alpha(1/La)^(m+1), as the coefficients of x^(n+1) with x = 1/beta. The running is
 * exp(ln L b(x) d/dx), whose series ends since each derivative raises the order. */
static void expand(const VolumeFit *fit, double size, size_t m, long double *sum)
{
    const size_t orders = fit->orders, terms = (size_t)fit->model.beta_terms;
    long double b[RUNNING_TERMS], term[MAX_ORDER] = {0};
    for (size_t k = 0; k < RUNNING_TERMS; k++)
        b[k] = model_running(&fit->model, fit->data->theory, (int)k);
    term[m] = powl(coupling_scale(COUPLING_ALPHA, (double)fit->data->theory.nc), m + 1);
    memcpy(sum, term, orders * sizeof *sum);
    const long double logarithm = logl(size);
    for (size_t j = 1; m + j < orders; j++)
        for (size_t n = orders; n-- > m;) {
            term[n] = 0;
            for (size_t k = 0; k < RUNNING_TERMS && k < n; k++)
                term[n] += logarithm / j * b[k] * (n - k + fit->model.anomaly) * term[n - k - 1];
            sum[n] += term[n];
        }
    for (size_t n = 0;
         n < orders && fit->model.dimension[0] == DIMENSION_PLAQUETTE && is_thin_wilson(fit->data);
         n++)
        for (size_t k = 1; k < terms && k <= n; k++)
            sum[n] -= cg_term(fit->data->theory, (int)k) * sum[n - k];
}

/* The derivatives of the p_n(L) by the parameters, as a new array [n][parameter]. */
static long double *design_at(const VolumeFit *fit, double size)
{
    const size_t width = fit->orders * fit->stride;
    long double *row = xcalloc(fit->orders * width, sizeof *row), sum[MAX_ORDER];
    for (size_t m = 0; m < fit->orders; m++) {
        row[m * width + m * fit->stride] = 1;
        if (isinf(size))
            continue;
        expand(fit, size, m, sum);
        for (size_t d = 0; d < fit->model.dimensions; d++) {
            const long double power = powl(size, -fit->model.dimension[d]);
            for (size_t n = m; n < fit->orders; n++)
                row[n * width + m * fit->stride + 1 + d] = -sum[n] * power;
        }
    }
    return row;
}

long double long_dot(size_t n, const long double *a, const long double *b)
{
    long double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The parameters that meet the constraints are the fit's values plus any sum of the directions.
 * Direction j starts as parameter j, and is zero once a constraint has spent it. */
typedef struct {
    VolumeFit *fit;
    size_t width;
    long double *direction; /* [j][parameter] */
    bool *spent;
} Freedom;

/* Imposes row . parameters = target at the cost of direction j. */
static void constrain(Freedom *freedom, size_t j, const long double *row, long double target)
{
    const size_t width = freedom->width;
    long double *pivot = freedom->direction + j * width, *value = freedom->fit->value;
    const long double slope = long_dot(width, row, pivot);
    const long double step = (target - long_dot(width, row, value)) / slope;
    freedom->spent[j] = true;
    for (size_t k = 0; k < width; k++) {
        long double *other = freedom->direction + k * width;
        const long double share = freedom->spent[k] ? 0 : long_dot(width, row, other) / slope;
        for (size_t i = 0; i < width && share != 0; i++)
            other[i] -= share * pivot[i];
        value[k] += step * pivot[k];
    }
}

/* Takes the orders from the lowest up, so that the unknowns of a row's own order are its last. */
static void impose_exact_points(Freedom *freedom, long double *const *design)
{
    const VolumeFit *fit = freedom->fit;
    for (size_t n = 0; n < fit->orders; n++) {
        size_t j = n * fit->stride;
        if (fit->model.known && !isnan(fit->model.known[n])) {
            freedom->spent[j] = true;
            fit->value[j++] = fit->model.known[n];
        }
        for (size_t v = 0; v < fit->volumes; v++) {
            const Coefficients *series = &fit->data->volume[v].series;
            if (j < (n + 1) * fit->stride && !freedom->spent[j] && n < series->count &&
                covariance_of(series, n, n) == 0)
                constrain(freedom, j++, design[v] + n * freedom->width, series->value[n]);
        }
    }
}

typedef struct {
    size_t volume, n;
    long double sigma; /* the weight is 1/sigma^2 */
} Point;

static size_t list_noisy_points(const VolumeFit *fit, Point *point)
{
    size_t count = 0;
    for (size_t v = 0; v < fit->volumes; v++) {
        const Coefficients *series = &fit->data->volume[v].series;
        for (size_t n = 0; n < series->count && n < fit->orders; n++)
            if (covariance_of(series, n, n) > 0)
                point[count++] = (Point){v, n, sqrtl(covariance_of(series, n, n))};
    }
    return count;
}

/* The mean of log sigma over the lowest orders that have an error in every volume. */
static long double noise_level(const VolumeFit *fit, size_t volume)
{
    long double sum = 0;
    size_t count = 0;
    for (size_t n = 0; n < fit->orders && count < LEVEL_ORDERS; n++) {
        bool everywhere = true;
        for (const Volume *v = fit->data->volume; v < fit->data->volume + fit->volumes; v++)
            everywhere = everywhere && n < v->series.count && covariance_of(&v->series, n, n) > 0;
        if (everywhere)
            sum += logl(covariance_of(&fit->data->volume[volume].series, n, n)) / 2;
        count += everywhere;
    }
    return count > 0 ? sum / count : 0;
}

/* Replaces each sigma above the lowest orders by a factor for its volume times one for its order,
 * within a factor 2. */
static void smooth_weights(const VolumeFit *fit, Point *point, size_t points)
{
    long double *level = xcalloc(fit->volumes, sizeof *level), shape[MAX_ORDER] = {0};
    size_t count[MAX_ORDER] = {0};
    for (size_t v = 0; v < fit->volumes; v++)
        level[v] = noise_level(fit, v);
    for (const Point *p = point; p < point + points; p++) {
        shape[p->n] += logl(p->sigma) - level[p->volume];
        count[p->n]++;
    }
    for (Point *p = point; p < point + points; p++) {
        const long double smooth = expl(level[p->volume] + shape[p->n] / count[p->n]);
        if (p->n >= LEVEL_ORDERS)
            p->sigma = fminl(fmaxl(smooth, p->sigma / 2), 2 * p->sigma);
    }
    free(level);
}

/* Moves the directions that are left to the front, each scaled to move no point by more than its
 * error, which keeps the fit within the range of a double. Returns their number. */
static size_t gather_directions(Freedom *freedom, long double *const *design, const Point *point,
                                size_t points)
{
    const size_t width = freedom->width;
    size_t count = 0;
    for (size_t j = 0; j < width; j++) {
        const long double *direction = freedom->direction + j * width;
        long double largest = 0;
        for (const Point *p = point; p < point + points && !freedom->spent[j]; p++)
            largest =
                fmaxl(largest, fabsl(long_dot(width, design[p->volume] + p->n * width, direction)) /
                                   p->sigma);
        for (size_t i = 0; i < width && !freedom->spent[j]; i++)
            freedom->direction[count * width + i] = direction[i] / largest;
        count += !freedom->spent[j];
    }
    return count;
}

/* Appends a point for the factor of each doubt at each order that has it. Returns the new count. */
static size_t list_priors(const VolumeFit *fit, Point *point, size_t points)
{
    size_t count = points;
    for (size_t doubt = 0; doubt < DOUBTS; doubt++)
        for (size_t n = 0; n < fit->orders; n++) {
            bool acts = false;
            for (size_t v = 0; v < fit->volumes; v++)
                acts |= fit->data->volume[v].doubt[doubt][n] != 0;
            if (acts)
                point[count++] = (Point){fit->volumes + doubt, n, 1};
        }
    return count;
}

static long double covariance_in(const VolumeFit *fit, size_t volume, size_t n, size_t m)
{
    return volume < fit->volumes ? covariance_of(&fit->data->volume[volume].series, n, m)
                                 : powl(smoothness, n > m ? n - m : m - n);
}

/* The covariance of the points over their sigmas, as a new array with one block for each volume. */
static long double *correlations_of(const VolumeFit *fit, const Point *point, size_t n)
{
    long double *rho = xcalloc(n * n + 1, sizeof *rho);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            if (point[i].volume == point[j].volume)
                rho[i * n + j] = covariance_in(fit, point[i].volume, point[i].n, point[j].n) /
                                 point[i].sigma / point[j].sigma;
    return rho;
}

/* The residuals have the covariance M = R rho R^T, with R = 1 - design map. So the sum of their
 * squares has the mean tr M and the variance 2 tr M^2. */
static void scale_chi2(VolumeFit *fit, const Fit *solution, const double *design,
                       const double *pull, const long double *rho)
{
    const size_t n = solution->points, k = solution->parameters;
    long double *r = xcalloc(n * n, sizeof *r), mean = 0;
    for (size_t i = 0; i < n; i++) {
        r[i * n + i] = 1;
        for (size_t j = 0; j < k; j++)
            for (size_t l = 0; l < n && design[i * k + j] != 0; l++)
                r[i * n + l] -= design[i * k + j] * solution->map[j * n + l];
    }
    long double *m = fit->scatter = covariance_propagate(n, n, r, rho);
    fit->residual = xcalloc(fit->points = n, sizeof *fit->residual);
    for (size_t i = 0; i < n * n; i++)
        fit->residual[i / n] += r[i] * pull[i % n];
    for (size_t i = 0; i < n; i++)
        mean += m[i * n + i];
    const long double scale = mean > 0 ? mean / long_dot(n * n, m, m) : 0;
    fit->chi2 = (double)(scale * solution->chi2);
    fit->dof = (double)(scale * mean);
    free(r);
}

const long double *volume_fit_slopes(const VolumeFit *fit, size_t n, size_t volume)
{
    return fit->slope + (volume * fit->orders + n) * fit->orders;
}

/* The first k parameters of the solution are those of the directions. */
static void take_solution(const Freedom *freedom, const Fit *solution, size_t k, const Point *point,
                          const long double *rho)
{
    VolumeFit *fit = freedom->fit;
    const size_t width = freedom->width, n = solution->points;
    long double *jacobian = xcalloc((width + n) * k + 1, sizeof *jacobian);
    long double *map = jacobian + width * k;
    for (size_t j = 0; j < k; j++) {
        for (size_t i = 0; i < width; i++) {
            jacobian[i * k + j] = freedom->direction[j * width + i];
            fit->value[i] += solution->value[j] * jacobian[i * k + j];
        }
        for (size_t i = 0; i < n; i++)
            map[j * n + i] = solution->map[j * n + i];
    }
    for (size_t order = 0; order < fit->orders; order++)
        for (size_t i = 0; i < n; i++) {
            long double *slope = (long double *)volume_fit_slopes(fit, order, point[i].volume);
            for (size_t j = 0; j < k; j++)
                slope[point[i].n] +=
                    jacobian[order * fit->stride * k + j] * map[j * n + i] / point[i].sigma;
        }
    long double *covariance = covariance_propagate(k, n, map, rho);
    fit->covariance = covariance_propagate(width, k, jacobian, covariance);
    free(covariance);
    free(jacobian);
}

static bool fit_noisy_points(Freedom *freedom, long double *const *design)
{
    VolumeFit *fit = freedom->fit;
    Point *point = xcalloc(MOST_VOLUME_POINTS + DOUBTS * MAX_ORDER, sizeof *point);
    const size_t noisy = list_noisy_points(fit, point), width = freedom->width;
    smooth_weights(fit, point, noisy);
    const size_t directions = gather_directions(freedom, design, point, noisy);
    const size_t n = list_priors(fit, point, noisy), k = directions + n - noisy;
    double *pull = xcalloc(n * (2 + k) + 1, sizeof *pull), *one = pull + n, *matrix = one + n;
    for (size_t i = noisy; i < n; i++) {
        const size_t column = directions + i - noisy, doubt = point[i].volume - fit->volumes;
        one[i] = matrix[i * k + column] = 1;
        for (const Point *p = point; p < point + noisy; p++)
            if (p->n == point[i].n)
                matrix[(size_t)(p - point) * k + column] =
                    (double)(fit->data->volume[p->volume].doubt[doubt][p->n] / p->sigma);
    }
    for (size_t i = 0; i < noisy; i++) {
        const Point p = point[i];
        const Coefficients *series = &fit->data->volume[p.volume].series;
        const long double *row = design[p.volume] + p.n * width;
        pull[i] = (double)((series->value[p.n] - long_dot(width, row, fit->value)) / p.sigma);
        one[i] = 1;
        for (size_t j = 0; j < directions; j++)
            matrix[i * k + j] =
                (double)(long_dot(width, row, freedom->direction + j * width) / p.sigma);
    }
    long double *rho = correlations_of(fit, point, n);
    Fit solution = {0};
    const bool solved = k == 0 || fit_independent(&solution, n, k, matrix, pull, one);
    if (solved)
        take_solution(freedom, &solution, directions, point, rho);
    if (solved && solution.dof > 0)
        scale_chi2(fit, &solution, matrix, pull, rho);
    fit_free(&solution);
    free(rho);
    free(pull);
    free(point);
    return solved;
}

static size_t sizes_with_order(const VolumeFit *fit, size_t n)
{
    size_t count = 0;
    int last = 0;
    for (const Volume *v = fit->data->volume; v < fit->data->volume + fit->volumes; v++)
        if (n < v->series.count && v->size != last) {
            last = v->size;
            count++;
        }
    return count;
}

bool volume_fit(VolumeFit *fit, const Volumes *data, VolumeModel model)
{
    *fit = (VolumeFit){.data = data, .model = model, .stride = 1 + model.dimensions};
    while (fit->volumes < data->count && data->volume[fit->volumes].size >= model.least_size)
        fit->volumes++;
    fit->sizes = sizes_with_order(fit, 0);
    while (fit->orders < MAX_ORDER && sizes_with_order(fit, fit->orders) >= fit->stride)
        fit->orders++;
    if (fit->orders == 0)
        return false;

    const size_t width = fit->orders * fit->stride;
    fit->value = xcalloc(width, sizeof *fit->value);
    fit->slope = xcalloc((fit->volumes + DOUBTS) * fit->orders * fit->orders, sizeof *fit->slope);
    Freedom freedom = {fit, width, xcalloc(width * width, sizeof(long double)),
                       xcalloc(width, sizeof(bool))};
    const bool plaquette =
        observable_dimension(&data->header) == DIMENSION_PLAQUETTE && is_thin_wilson(data);
    for (size_t j = 0; j < width; j++) {
        freedom.direction[j * width + j] = 1;
        freedom.spent[j] = (plaquette || data->one_loop) && j > 0 && j < fit->stride;
    }
    fit->value[1] = data->f;
    long double **design = xcalloc(fit->volumes, sizeof *design);
    for (size_t v = 0; v < fit->volumes; v++)
        design[v] = design_at(fit, data->volume[v].size);
    impose_exact_points(&freedom, design);
    const bool solved = fit_noisy_points(&freedom, design);

    for (size_t v = 0; v < fit->volumes; v++)
        free(design[v]);
    free(design);
    free(freedom.direction);
    free(freedom.spent);
    if (!solved)
        volume_fit_free(fit);
    return solved;
}

/* The fit is linear in the data, and its weights do not depend on their values. */
bool volume_fit_bias(const VolumeFit *fit, double *bias)
{
    Volumes biases = *fit->data;
    biases.count = fit->volumes;
    biases.f = 0;
    biases.volume = xcalloc(fit->volumes, sizeof *biases.volume);
    bool known = true;
    for (size_t v = 0; v < fit->volumes; v++) {
        biases.volume[v] = fit->data->volume[v];
        Coefficients *series = &biases.volume[v].series;
        series->value = (double *)coefficients_diagnostic(series, "bias");
        known = known && series->value;
        for (size_t n = 0; known && n < series->count && n < fit->orders; n++)
            known = isfinite(series->value[n]);
    }
    VolumeModel model = fit->model;
    double none[MAX_ORDER];
    for (size_t n = 0; n < MAX_ORDER; n++)
        none[n] = model.known && !isnan(model.known[n]) ? 0 : NAN;
    model.known = none;
    VolumeFit carried;
    known = known && volume_fit(&carried, &biases, model);
    for (size_t n = 0; known && n < fit->orders; n++)
        bias[n] = (double)carried.value[n * carried.stride];
    if (known)
        volume_fit_free(&carried);
    free(biases.volume);
    return known;
}

void volume_fit_free(VolumeFit *fit)
{
    free(fit->value);
    free(fit->covariance);
    free(fit->slope);
    free(fit->residual);
    free(fit->scatter);
}

long double volume_fit_variance(const VolumeFit *fit, size_t n, size_t first, size_t end)
{
    long double sum = 0;
    for (size_t v = first; v < end; v++) {
        const long double *slope = volume_fit_slopes(fit, n, v);
        for (size_t i = 0; i < fit->orders; i++)
            for (size_t j = 0; j < fit->orders && slope[i] != 0; j++)
                sum += slope[j] != 0 ? slope[i] * covariance_in(fit, v, i, j) * slope[j] : 0;
    }
    return fmaxl(sum, 0);
}

double volume_fit_error(const VolumeFit *fit, size_t parameter)
{
    return (double)sqrtl(fit->covariance[parameter * (fit->orders * fit->stride + 1)]);
}

void volume_fit_curve(const VolumeFit *fit, double size, double *value, double *error)
{
    const size_t width = fit->orders * fit->stride;
    long double *design = design_at(fit, size);
    long double *covariance = covariance_propagate(fit->orders, width, design, fit->covariance);
    for (size_t n = 0; n < fit->orders; n++) {
        value[n] = (double)long_dot(width, design + n * width, fit->value);
        error[n] = (double)sqrtl(covariance[n * fit->orders + n]);
    }
    free(covariance);
    free(design);
}

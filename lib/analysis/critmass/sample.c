#include "critmass/sample.h"

#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "history/assess.h"

enum { FEWEST_BLOCKS = 8, MOST_BLOCKS = 200 };

static size_t first_row(const Replica *replica, Subset subset)
{
    return (size_t)(subset.drop * (double)replica->rows);
}

static size_t replica_rows(const Replica *replica, Subset subset)
{
    return (replica->rows - first_row(replica, subset) + subset.thin - 1) / subset.thin;
}

size_t subset_rows(const TimeStep *step, Subset subset)
{
    size_t rows = 0;
    for (size_t c = 0; c < step->replicas; c++)
        rows += replica_rows(&step->replica[c], subset);
    return rows;
}

/* Sets the mean and the running sums, and writes the step of each row. */
static void gather(Resample *s, const TimeStep *step, Subset subset, int64_t *when)
{
    double complex *row = s->running + s->width;
    for (size_t c = 0; c < step->replicas; c++) {
        const Replica *replica = &step->replica[c];
        for (size_t i = first_row(replica, subset); i < replica->rows; i += subset.thin) {
            *when++ = replica->step[i];
            for (size_t a = 0; a < s->width; a++, row++) {
                *row = replica->value[i * s->width + a];
                s->mean[a] += *row;
            }
        }
    }
    for (size_t a = 0; a < s->width; a++)
        s->mean[a] /= (double)s->rows;
    for (size_t i = s->width; i < (s->rows + 1) * s->width; i++)
        s->running[i] += s->running[i - s->width] - s->mean[i % s->width];
}

/* Sets gamma0, and returns what each row adds to it, as [term][row]: the change of the inverse is
 * -inverse^2 times that of the propagator. */
static double *linearise(const CritmassPlan *plan, Resample *s)
{
    const size_t terms = plan->terms;
    double complex *inverse = xcalloc(2 * s->width, sizeof *inverse), *slope = inverse + s->width;
    invert_series(plan, s->mean, inverse);
    for (size_t j = 0; j < plan->thetas; j++)
        for (size_t n = 0; n < terms; n++) {
            const double complex *gamma = inverse + j * terms;
            s->gamma0[n] += plan->smoother[j] * creal(gamma[n]);
            for (size_t k = 0; k <= n; k++)
                slope[j * terms + n] -= plan->smoother[j] * gamma[k] * gamma[n - k];
        }

    double *history = xcalloc(terms, s->rows * sizeof *history);
    for (size_t i = 0; i < s->rows; i++)
        for (size_t a = 0; a < s->width; a++) {
            const size_t k = a % terms, at = i * s->width + a;
            const double complex change = s->running[at + s->width] - s->running[at];
            for (size_t n = k; n < terms; n++)
                history[n * s->rows + i] += creal(slope[a + n - 2 * k] * change);
        }
    free(inverse);
    for (size_t i = 0; i < terms * s->rows; i++)
        if (!isfinite(history[i]))
            cli_fail("%s: the propagator cannot be inverted at order %zu; it is zero at tree level "
                     "or has overflowed",
                     plan->data->histories.header.origin, i / s->rows);
    return history;
}

/* The linearised histories of orders 1, 2, ... as chains that point into `history` and `when`. */
static Ensemble as_ensemble(const Resample *s, const TimeStep *step, Subset subset, size_t columns,
                            double *history, int64_t *when)
{
    Ensemble ensemble = {step->tau, .columns = columns,
                         .chain = xcalloc(step->replicas, sizeof(ReplicaChain))};
    for (size_t c = 0, first = 0; c < step->replicas; c++) {
        const size_t rows = replica_rows(&step->replica[c], subset);
        if (rows == 0)
            continue;
        ReplicaChain *chain = &ensemble.chain[ensemble.chains++];
        *chain = (ReplicaChain){.name = step->replica[c].name, .rows = rows};
        chain->step = when + first;
        chain->value = xcalloc(columns, sizeof *chain->value);
        for (size_t a = 0; a < columns; a++)
            chain->value[a] = history + (a + 1) * s->rows + first;
        first += rows;
    }
    return ensemble;
}

/* Sets error0 and the doubts, and returns the widest window in rows. */
static double assess(const CritmassPlan *plan, Resample *s, Ensemble *ensemble, bool warn)
{
    const size_t columns = ensemble->columns;
    const Histories histories = {.header = plan->data->histories.header,
                                 .columns = columns,
                                 .name = xcalloc(columns, sizeof(char *)),
                                 .order = xcalloc(columns, sizeof(int)),
                                 .ensembles = 1,
                                 .ensemble = ensemble};
    for (size_t a = 0; a < columns; a++)
        histories.name[a] = xprintf("gamma%zu", a + 1);
    Cut *cuts = assess_cuts(&histories, 0, &(IntegerList){.count = 1});
    Average average;
    assess_average(&average, &histories, 0, cuts, COVARIANCE_NONE);
    if (warn)
        assess_warn(&histories, 0, &average);

    double steps = 0, window = 0;
    for (size_t c = 0; c < ensemble->chains; c++) {
        const ReplicaChain *chain = &ensemble->chain[c];
        steps += (double)chain->step[chain->rows - 1] - (double)chain->step[0];
    }
    for (size_t a = 0; a < columns; a++) {
        s->error0[a + 1] = average.mean[a].error;
        s->doubts[a + 1] = average.mean[a].doubts;
        window = fmax(window, average.mean[a].window);
        free(histories.name[a]);
    }
    average_free(&average);
    free(cuts);
    free(histories.name);
    free(histories.order);
    return steps > 0 ? window * (double)(s->rows - ensemble->chains) / steps : 0;
}

/* The standard deviation of the total of one draw of blocks, for a history x of zero mean. */
static double draw_scatter(const Resample *s, const double *x)
{
    double sum = 0, squares = 0;
    for (size_t i = 0; i < s->block; i++)
        sum += x[i];
    for (size_t i = 0; i < s->rows; i++) {
        squares += sum * sum;
        sum += x[(i + s->block) % s->rows] - x[i];
    }
    const size_t blocks = s->rows / s->block;
    return sqrt((double)blocks * squares / (double)s->rows);
}

Resample sample_new(const CritmassPlan *plan, const TimeStep *step, Subset subset, bool warn)
{
    Resample s = {.rows = subset_rows(step, subset), .width = plan->thetas * plan->terms};
    s.mean = xcalloc(s.width, sizeof *s.mean);
    s.running = xcalloc(s.rows + 1, s.width * sizeof *s.running);
    s.gamma0 = xcalloc(plan->terms, sizeof *s.gamma0);
    s.error0 = xcalloc(plan->terms, sizeof *s.error0);
    s.doubts = xcalloc(plan->terms, sizeof *s.doubts);
    int64_t *when = xcalloc(s.rows, sizeof *when);
    gather(&s, step, subset, when);
    double *history = linearise(plan, &s);

    Ensemble ensemble = as_ensemble(&s, step, subset, plan->terms - 1, history, when);
    const double window = assess(plan, &s, &ensemble, warn), rows = (double)s.rows;
    s.block = (size_t)fmax(1, fmin(fmax(window, rows / MOST_BLOCKS), rows / FEWEST_BLOCKS));
    s.scale = 1 / rows;
    for (size_t n = 1; n <= plan->orders; n++) {
        const double scatter = draw_scatter(&s, history + n * s.rows);
        if (scatter > 0)
            s.scale = fmax(s.scale, s.error0[n] / scatter);
    }

    for (size_t c = 0; c < ensemble.chains; c++)
        free(ensemble.chain[c].value);
    free(ensemble.chain);
    free(history);
    free(when);
    return s;
}

void sample_free(Resample *sample)
{
    free(sample->mean);
    free(sample->running);
    free(sample->gamma0);
    free(sample->error0);
    free(sample->doubts);
}

void sample_draw(const Resample *s, gsl_rng *rng, double complex *mean)
{
    for (size_t a = 0; a < s->width; a++)
        mean[a] = 0;
    /* The deviations add up to zero, so the running sums close on the ring. */
    for (size_t b = 0; b < s->rows / s->block; b++) {
        const size_t first = gsl_rng_uniform_int(rng, s->rows);
        const double complex *begin = s->running + first * s->width;
        const double complex *end = s->running + (first + s->block) % s->rows * s->width;
        for (size_t a = 0; a < s->width; a++)
            mean[a] += end[a] - begin[a];
    }
    for (size_t a = 0; a < s->width; a++)
        mean[a] = s->mean[a] + s->scale * mean[a];
}

#include "history/thermal.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "fit/robust.h"
#include "history/autocorr.h"

enum { FEWEST_ROWS = 16 };
static const double significance = 4; /* in standard deviations */
static const double clip = 8;         /* in robust widths */

static double clamp(double x, double limit)
{
    return x > limit ? limit : x < -limit ? -limit : x;
}

/* The second half of a history, in clipped robust widths from its median. */
typedef struct {
    MeanEstimate estimate;
    double variance;
} Equilibrium;

/* Rewrites x in those units, but leaves the first half unclipped. */
static Equilibrium standardise(double *x, size_t n, double slowest)
{
    const size_t half = n / 2;
    const Robust late = robust_of(x + half, n - half);
    for (size_t i = 0; i < n; i++)
        x[i] = x[i] == late.median ? 0 : (x[i] - late.median) / late.width;
    for (size_t i = half; i < n; i++)
        x[i] = clamp(x[i], clip);
    return (Equilibrium){.estimate = estimate_mean(x + half, n - half, slowest),
                         .variance = gsl_stats_variance(x + half, 1, n - half)};
}

/* The length d <= n of the opening stretch whose mean is most significantly off, or 0. A spike
 * also moves that mean, but through a few rows; `bulk`, clipped at one width, tells them apart. */
static size_t opening_offset(const double *x, size_t n, const Equilibrium *late)
{
    const MeanEstimate *e = &late->estimate;
    double sum = 0, bulk = 0, best = significance * significance;
    size_t length = 0;
    for (size_t i = 0; i < n; i++) {
        const double d = (double)(i + 1);
        sum += clamp(x[i], clip) - e->mean;
        bulk += clamp(x[i] - e->mean, 1);
        const double memory = d < 2 * e->tauint ? d : 2 * e->tauint;
        const double noise = late->variance * d * memory + d * d * e->error * e->error + 1e-12;
        if (sum * sum > best * noise && bulk * sum > 0 &&
            (fabs(bulk) > 0.35 * d || fabs(bulk) > 0.35 * fabs(sum))) {
            best = sum * sum / noise;
            length = i + 1;
        }
    }
    return length;
}

/* An offset that fades gradually lasts well beyond the stretch in which it stands out. */
static bool is_fading(const double *x, size_t length, double mean)
{
    const size_t half = length / 2;
    return half > 0 && fabs(gsl_stats_mean(x, 1, half) - mean) >
                           1.25 * fabs(gsl_stats_mean(x + half, 1, length - half) - mean);
}

/* A slow transient is in the second half too, so it hides from the search after a first cut. If the
 * two halves of the dropped rows are off by the sums s and r s, an exponential leaves r^2 s/(1 - r)
 * in the rest. This tells whether that moves their mean by a third of its error. */
static bool outlasts(const double *x, size_t cut, size_t n, const MeanEstimate *late)
{
    const size_t half = cut / 2;
    if (half == 0)
        return false;
    const double s = (double)half * (gsl_stats_mean(x, 1, half) - late->mean);
    const double r = (double)half * (gsl_stats_mean(x + half, 1, half) - late->mean) / s;
    const double noise = late->error * sqrt((double)n / 2 * (double)(n - cut));
    return r > 0 && 3 * r * r * fabs(s) > (1 - r) * noise;
}

/* How many of the n values to drop. Overwrites them. */
static size_t transient_length(double *x, size_t n, double slowest, bool *unsettled)
{
    if (n < FEWEST_ROWS)
        return 0;
    const Equilibrium late = standardise(x, n, slowest);
    const size_t half = n / 2;
    size_t cut = 0, length = 0;
    while (cut < half && (length = opening_offset(x + cut, half - cut, &late)) > 0) {
        *unsettled = 10 * (cut + length) > 9 * half;
        cut += (is_fading(x + cut, length, late.estimate.mean) ? 3 : 2) * length;
    }
    *unsettled = *unsettled || 5 * cut >= 2 * n || outlasts(x, cut, n, &late.estimate);
    return cut < half ? cut : half;
}

/* The stride that nine tenths of the later half of these rows do not exceed. */
static int64_t late_stride(const ReplicaChain *chain, size_t first, size_t end)
{
    enum { SAMPLES = 40 };
    int64_t stride[SAMPLES];
    for (size_t k = 0; k < SAMPLES; k++)
        stride[k] = chain_stride(chain, end - 1 - k * (end - first) / 2 / SAMPLES);
    qsort(stride, SAMPLES, sizeof *stride, compare_steps);
    return stride[SAMPLES - 1 - SAMPLES / 10];
}

/* The row of the column's next value that is a stride or more after that of `row`, or the end. */
static size_t next_row(const ReplicaChain *chain, size_t a, size_t row, int64_t stride)
{
    size_t next = row + 1;
    while (next < chain->rows &&
           (isnan(chain->value[a][next]) || chain->step[next] - chain->step[row] < stride))
        next++;
    return next;
}

static size_t first_row_after(const ReplicaChain *chain, int64_t steps)
{
    size_t row = 0;
    while (row < chain->rows && chain->step[row] - chain->origin <= steps)
        row++;
    return row;
}

/* What a column shows by itself, in rows of its chain. */
typedef struct {
    bool measured;
    size_t begin, settled, quarter, half, end;
    double least; /* the steps that it must lose in any case, or -1 if nothing asks for that */
} Opening;

/* Looks at column a from a row on. Rows that lie denser than the late ones would scatter more than
 * those lead one to expect, so they are thinned to the late stride. */
static Opening inspect_opening(const ReplicaChain *chain, size_t a, size_t begin, double relaxation,
                               bool *unsettled)
{
    size_t end = chain->value[a] ? chain->rows : 0, n = 0;
    while (begin < end && isnan(chain->value[a][begin]))
        begin++;
    while (begin < end && isnan(chain->value[a][end - 1]))
        end--;
    if (begin >= end)
        return (Opening){0};
    const int64_t stride = late_stride(chain, begin, end);
    double *x = xcalloc(end - begin, sizeof *x);
    for (size_t row = begin; row < end; row = next_row(chain, a, row, stride))
        x[n++] = chain->value[a][row];
    const size_t length = transient_length(x, n, relaxation / fmax(1, (double)stride), unsettled);
    free(x);

    Opening found = {.measured = true, .begin = begin, .end = end};
    for (size_t k = 0, row = begin; k <= n / 2; k++, row = next_row(chain, a, row, stride)) {
        found.settled = k <= length ? row : found.settled;
        found.quarter = k <= n / 4 ? row : found.quarter;
        found.half = row;
    }
    return found;
}

/* The rows of a transient that is no sign of a cold start. Another noise or time step jolts a
 * thermalised field. On a small lattice that hides in the noise of all but the lowest orders. */
static size_t harmless_rows(const ReplicaChain *chain, const Opening *opening, size_t columns,
                            const int *order)
{
    size_t lowest = 0;
    for (size_t a = 1; a < columns; a++)
        lowest = order[a] < order[lowest] ? a : lowest;
    return chain->origin > 0 ? 2 * (opening[lowest].settled - opening[lowest].begin) : 0;
}

/* After a cold start, order n is driven by lower ones that are still relaxing, and its variance
 * builds up as slowly as its mean. Its noise can hide that, so the cut has a floor. */
static void inspect_chain(const ReplicaChain *chain, size_t columns, const int *order,
                          double relaxation, double delay, Opening *opening, Cut *cut)
{
    for (size_t a = 0; a < columns; a++)
        opening[a] = inspect_opening(chain, a, 0, relaxation, &cut[a].unsettled);
    const size_t harmless = harmless_rows(chain, opening, columns, order);
    for (size_t a = 0; a < columns; a++) {
        if (!opening[a].measured)
            continue;
        size_t first = opening[a].settled;
        for (size_t b = 0; b < columns; b++)
            if (order[b] < order[a] && opening[b].settled > opening[b].begin &&
                opening[b].settled > first)
                first = opening[b].settled;
        const double done = opening[a].begin == 0 ? chain->warm_steps : 0;
        /* A transient, an order that a later stage switched on, or a start of known age. */
        opening[a].least =
            first > harmless || done > 0 ? fmax(0, relaxation * (1 + delay * order[a]) - done) : -1;
        cut[a].first = first;
    }
}

static double steps_to(const ReplicaChain *chain, const Opening *own, size_t row)
{
    return (double)(chain->step[row] - chain->step[own->begin]);
}

/* A run that has no room for its least cut is short in any case, and loses only a quarter. */
static void settle_cut(const ReplicaChain *chain, const Opening *own, bool replicas_suffice,
                       Cut *cut)
{
    size_t least = own->begin;
    while (least < own->end && steps_to(chain, own, least) < own->least)
        least++;
    const bool late = least >= own->half && least > own->begin;
    cut->aged = own->least >= 0 && (!late || replicas_suffice);
    if (late && replicas_suffice) {
        /* The search took rows for equilibrium that are now cut, so its doubts say nothing. */
        cut->unsettled = false;
        cut->first = least;
    } else {
        cut->needed = late ? 1.5 * own->least : 0;
        least = late ? own->quarter : least;
        cut->first = cut->first < least ? least : cut->first;
        cut->unsettled |= cut->first > own->begin && cut->first >= own->half;
        cut->first = cut->first < own->half ? cut->first : own->half;
    }
    cut->steps = cut->first > 0 ? chain->step[cut->first - 1] - chain->origin : 0;
}

Cut *cuts_automatic(const Ensemble *ensemble, const int *order, double relaxation, double delay)
{
    const size_t columns = ensemble->columns, chains = ensemble->chains;
    const ReplicaChain *chain = ensemble->chain;
    Cut *cut = xcalloc(chains * columns, sizeof *cut);
    Opening *opening = xcalloc(chains * columns, sizeof *opening);
    for (size_t c = 0; c < chains; c++)
        inspect_chain(&chain[c], columns, order, relaxation, delay, opening + c * columns,
                      cut + c * columns);
    for (size_t a = 0; a < columns; a++) {
        double left = 0;
        for (size_t c = 0; c < chains && chains > 1; c++) {
            const Opening *own = &opening[c * columns + a];
            if (own->measured)
                left += fmax(0, steps_to(&chain[c], own, own->end - 1) - fmax(own->least, 0));
        }
        for (size_t c = 0; c < chains; c++) {
            const Opening *own = &opening[c * columns + a];
            if (own->measured)
                settle_cut(&chain[c], own, left >= own->least, &cut[c * columns + a]);
        }
    }
    free(opening);
    return cut;
}

Cut *cuts_fixed(const Ensemble *ensemble, const int64_t *skip, double relaxation)
{
    const size_t columns = ensemble->columns;
    Cut *cuts = xcalloc(ensemble->chains * columns, sizeof *cuts);
    for (size_t c = 0; c < ensemble->chains; c++) {
        const ReplicaChain *chain = &ensemble->chain[c];
        for (size_t a = 0; a < columns; a++) {
            Cut *cut = &cuts[c * columns + a];
            cut->first = skip[a] > 0 ? first_row_after(chain, skip[a]) : 0;
            cut->steps = skip[a];
            const Opening rest = inspect_opening(chain, a, cut->first, relaxation, &cut->unsettled);
            cut->unsettled = rest.settled > rest.begin;
        }
    }
    return cuts;
}

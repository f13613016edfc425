#include "ope/estimate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "coefficients/covariance.h"
#include "fit/eigen.h"
#include "ope/pade.h"
#include "ope/terms.h"
#include "theory/observable.h"

enum { FEWEST_TERMS = 3 };
static const double round_off = 1e-12, near_pole = 0.95;

/* The sources of noise are the rows of the symmetric root of the correlation matrix. Round-off
 * counts as noise, so that it cannot pass for a pole of an exact series. */
Varied varied_terms(const Coefficients *series, size_t start, size_t count, double beta)
{
    const Varied v = {observable_first_power(&series->header), count, count + 1,
                      xcalloc(count + 1, sizeof *v.term)};
    long double *covariance = xcalloc(count * count, sizeof *covariance);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            covariance[i * count + j] = covariance_of(series, start + i, start + j);
        covariance[i * count + i] += powl(round_off * series->value[start + i], 2);
    }
    double *vectors = covariance_normalise(count, covariance), lambda[MOST_SUMMED] = {0};
    double *root = xcalloc(count * count, sizeof *root);
    bool finite = eigen_decompose(count, vectors, lambda);
    for (size_t k = 0; k < count; k++)
        lambda[k] = sqrt(fmax(lambda[k], 0));
    eigen_compose(count, vectors, lambda, 0, root);
    for (size_t r = 0; r <= count; r++)
        for (size_t i = 0; i < count; i++) {
            const long double move =
                r > 0 ? root[(r - 1) * count + i] * sqrtl(covariance[i * count + i]) : 0;
            v.term[r][i] =
                (double)((series->value[start + i] + move) * powl(beta, -v.first - (int)i));
            finite = finite && isfinite(v.term[r][i]);
        }
    if (!finite)
        cli_fail("%s: the sum overflows at beta = %g; check beta", series->header.origin, beta);
    free(root);
    free(vectors);
    free(covariance);
    return v;
}

/* With y = z/P(z), the series times P^first is b_0 + b_1 y + ... Take b_0 away and multiply by P/z,
 * and b_1 comes first. */
static void boost(double *term, size_t count, int first, const double *loop, double value)
{
    for (int k = 0; k > first; k--)
        for (size_t i = 1; i < count; i++)
            for (size_t j = 0; j < i; j++)
                term[i] += loop[i - j - 1] * term[j];
    for (int k = first > 0 ? -first : 0; k < (int)count; k++) {
        const size_t from = k < 0 ? 0 : (size_t)k + 1;
        for (size_t i = count; i-- > from;)
            for (size_t j = from; j < i; j++)
                term[i] -= loop[i - j - 1] * term[j];
    }
    for (size_t i = 0; i < count; i++)
        term[i] /= pow(value, first + (int)i);
}

Varied varied_boosted(const Varied *series, const Varied *plaquette, double value, double error,
                      size_t summed)
{
    const size_t reach = plaquette->count + 1 + (series->first == 0);
    const size_t rows = series->rows + plaquette->rows;
    const Varied v = {series->first, series->count < reach ? series->count : reach, rows,
                      xcalloc(rows, sizeof *v.term)};
    for (size_t r = 0; r < rows; r++) {
        const double *loop = plaquette->term[r < series->rows ? 0 : r - series->rows];
        double moved = r == series->rows ? value + error : value;
        for (size_t i = 0; i < summed; i++)
            moved -= loop[i] - plaquette->term[0][i];
        memcpy(v.term[r], series->term[r < series->rows ? r : 0], sizeof *v.term);
        boost(v.term[r], v.count, v.first, loop, moved);
    }
    return v;
}

double estimate_error(const Estimate *estimate)
{
    return hypot(estimate->noise, estimate->missing);
}

/* The estimate from `first` on with the least error, or the last. An early one may look settled by
 * accident, so it must reach the later ones: twice over before `end`, and from there on their error
 * bars. */
static Estimate choose(Estimate *list, size_t count, size_t first, size_t end)
{
    size_t best = count - 1;
    for (size_t i = count; i-- > first;) {
        for (size_t j = i + 1; j < count; j++) {
            const double noise = sqrt(fabs(pow(list[j].noise, 2) - pow(list[i].noise, 2)));
            const double gap = fabs(list[i].value - list[j].value) - 5 * noise;
            list[i].missing = fmax(list[i].missing, j < end ? 2 * gap : gap - list[j].missing);
        }
        if (estimate_error(&list[i]) < estimate_error(&list[best]))
            best = i;
    }
    return list[best];
}

static double sum_of(const double *term, size_t from, size_t end)
{
    double sum = 0;
    for (size_t i = from; i < end; i++)
        sum += term[i];
    return sum;
}

/* The sizes of the terms from `end` on, if term k has this size and the ratio of each to the last
 * rises by `slope`. Where it reaches 1 is the minimal term, which leaves its ambiguity. */
static double tail(double size, double ratio, double slope, size_t k, size_t end)
{
    if (slope <= 0 && ratio < 1)
        return size * pow(ratio, (double)(end - k)) / (1 - ratio);
    double sum = 0;
    while (ratio + slope < 1 && size > round_off * sum) {
        ratio += slope;
        size *= ratio;
        sum += ++k >= end ? size : 0;
    }
    return sum + sqrt(M_PI * (double)(k + 1) / 2) * size;
}

/* One term may be small by accident, so each of the last three predicts the tail. A ratio that
 * falls shows parts that cancel, which are larger than they seem, and counts for longer. */
static double missing_terms(const double *size, const double *noise, size_t count)
{
    double largest = 0, missing = 0;
    for (size_t k = 0; k + 1 < count; k++)
        largest = fmax(largest, size[k]);
    if (count < FEWEST_TERMS || size[count - 1] > near_pole * largest)
        return INFINITY;
    for (size_t k = 1; k < count; k++) {
        const double ratio = size[k] / size[k - 1],
                     before = k > 1 ? size[k - 1] / size[k - 2] : NAN;
        if (k + 3 >= count)
            missing = fmax(missing, fmax(tail(size[k], ratio, 0, k, count),
                                         tail(size[k], ratio, fmax(ratio - before, 0), k, count)));
        if (2 * k >= count && (size[k] + 2 * noise[k]) / size[k - 1] < before)
            missing = fmax(missing, tail(size[k - 1], 1.5 * before, 0, k - 1, count));
    }
    return 2 * missing;
}

/* How much of the tail an approximant leaves in doubt, even if it seems settled. It foresees
 * neither a minimal term nor what follows the first change of sign, and is best if signs alternate.
 */
static double share_in_doubt(const double *term, const double *noise, size_t count)
{
    const double *t = term + count - 1, ratio = t[0] / t[-1], before = t[-1] / t[-2];
    if (ratio < 0 && before < 0 && t[-2] / t[-3] < 0)
        return 0;
    bool turns = ratio + 2 * noise[count - 1] / fabs(t[-1]) < before;
    for (size_t k = count / 2; k + 1 < count; k++)
        turns = turns && term[k] / term[k - 1] > 0;
    return turns || ratio + 2 * (ratio - before) > near_pole ? 1 : 1.0 / 6;
}

/* The number of terms up to the minimal one, or all if there is none. */
static size_t falling_terms(const double *term, const double *noise, size_t count)
{
    long double wide[MOST_SUMMED];
    bool small[MOST_SUMMED];
    for (size_t i = 0; i < count; i++) {
        wide[i] = term[i];
        small[i] = fabs(term[i]) <= 2 * noise[i];
    }
    const Ending end =
        terms_end(&(Terms){.lost = count, .small = small}, wide, 0, count, RULE_GLOBAL);
    return end.reason == END_MINIMUM ? end.nbar + 1 : count;
}

/* Of the terms from `start` to below `end`, with as many poles as their noise allows. */
static Estimate approximant(const Varied *v, size_t start, size_t end, double *reach)
{
    const size_t count = end - start, most = count / 2 < MOST_POLES ? count / 2 : MOST_POLES;
    Estimate e = {.missing = INFINITY, .order = v->first + (int)end - 1};
    for (e.poles = most; e.poles > 0; e.poles--, e.spurious++) {
        const Pade pade = pade_new(v->term[0] + start, count, e.poles);
        long double doubt = 0;
        e.value = sum_of(v->term[0], 0, start) + pade.value;
        e.noise = 0;
        for (size_t r = 1; r < v->rows; r++) {
            const Pade other = pade_new(v->term[r] + start, count, e.poles);
            doubt = hypotl(doubt, other.determinant - pade.determinant);
            e.noise = hypot(e.noise, sum_of(v->term[r], 0, start) + other.value - e.value);
        }
        if (fabsl(pade.determinant) > 3 * doubt &&
            pade_poles(&pade, v->term[0] + start, count, reach))
            return e;
    }
    e.value = e.noise = *reach = NAN;
    return e;
}

Estimates estimates_of(const Varied *v)
{
    /* A constant and leading zeros say nothing of how the terms fall. */
    size_t start = v->first == 0;
    while (start + FEWEST_TERMS < v->count && v->term[0][start] == 0)
        start++;
    Estimates result = {.reach = NAN};
    Estimate sum[MOST_SUMMED], pade[MOST_SUMMED];
    const double *t = v->term[0];
    double size[MOST_SUMMED], noise[MOST_SUMMED] = {0}, best[MOST_SUMMED];
    for (size_t i = 0; i < v->count; i++) {
        const size_t count = i < start ? 0 : i + 1 - start;
        double reach = NAN;
        sum[i] = (Estimate){.value = sum_of(t, 0, i + 1), .order = v->first + (int)i};
        for (size_t r = 1; r < v->rows; r++) {
            sum[i].noise = hypot(sum[i].noise, sum_of(v->term[r], 0, i + 1) - sum[i].value);
            noise[i] = hypot(noise[i], v->term[r][i] - t[i]);
        }
        size[i] = hypot(t[i], noise[i]);
        pade[i] = approximant(v, i + 1 - count, i + 1, &reach);
        if (!isnan(reach)) {
            result.blocked = reach > near_pole && !(result.reach <= near_pole);
            result.reach = reach;
        }
        if (reach > near_pole)
            pade[i].value = pade[i].noise = NAN;
        best[i] = isnan(pade[i].value) ? sum[i].value : pade[i].value;
        sum[i].missing = fmax(missing_terms(size + start, noise + start, count),
                              2 * fabs(best[i] - sum[i].value));
        if (count <= FEWEST_TERMS || isnan(pade[i].value))
            continue;
        const double step = fmax(fabs(best[i] - best[i - 1]), fabs(best[i] - best[i - 2]));
        pade[i].missing =
            fmax(2 * step, share_in_doubt(t + start, noise + start, count) * sum[i].missing);
    }
    const size_t end = start + falling_terms(t + start, noise + start, v->count - start);
    size_t precise = end - 1;
    while (precise > 0 && !(size[precise] > 10 * noise[precise]))
        precise--;
    result.sum = choose(sum, v->count, precise, end);
    result.pade = choose(pade, v->count, precise, end);
    if (result.blocked || isinf(result.pade.missing))
        result.pade.value = result.pade.noise = result.pade.missing = NAN;
    return result;
}

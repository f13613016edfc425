/* Evaluation is decimation in time: each pass turns its inputs by a phase, which in the first is
 * the power of g, and then takes short transforms. Interpolation is its transpose, on conjugates.
 */
#include "series/butterfly.h"

#include <assert.h>
#include <stdlib.h>
#ifdef __SSE2__
#include <immintrin.h>
#endif

#include "cli/alloc.h"
#include "series/dft.h"
#include "series/prefetch.h"

#if LANES == 8
#define STREAM _mm512_stream_pd
#elif LANES == 4
#define STREAM _mm256_stream_pd
#endif

enum { PASSES_MAX = 6 };

/* A number that a pass takes up. Those of one short transform follow one another. */
typedef struct {
    double complex up, down; /* its factor in evaluation, and in interpolation */
    int term;                /* its k, in the first pass */
    int pair, side;          /* its place among the values, in the last */
} Leg;

struct Butterfly {
    int points, passes, radix[PASSES_MAX];
    Leg leg[]; /* [pass][point] */
};

double complex root_of_unity(long numerator, long denominator)
{
    const long double angle = 2 * acosl(-1) * (numerator % denominator) / denominator;
    return (double)cosl(angle) + I * (double)sinl(angle);
}

/* Writes n as a product of so many radices, as nearly equal as can be, and none above `most`. */
static bool factorise(int n, int count, int most, int *radix)
{
#define ELEMENT(r) r,
    static const int radices[] = {FOR_EACH_RADIX(ELEMENT)};
    for (size_t i = 0; count > 0 && i < sizeof radices / sizeof *radices; i++) {
        *radix = radices[i];
        if (*radix <= most && n % *radix == 0 &&
            factorise(n / *radix, count - 1, *radix, radix + 1))
            return true;
    }
    return count == 0 && n == 1;
}

/* The power of g, modulo the points, that the first pass finds at this place. */
static int digits_reversed(const Butterfly *plan, int place)
{
    int power = 0;
    for (int pass = 0; pass < plan->passes; place /= plan->radix[pass++])
        power = power * plan->radix[pass] + place % plan->radix[pass];
    return power;
}

Butterfly *butterfly_create(int points, double radius, uint64_t start)
{
    Butterfly shape = {.points = points, .passes = 2};
    while (!factorise(points, shape.passes, RADIX_MAX, shape.radix)) {
        shape.passes++;
        assert(shape.passes <= PASSES_MAX);
    }
    Butterfly *plan = xcalloc(1, sizeof *plan + sizeof(Leg) * shape.passes * points);
    *plan = shape;
    double complex root[2 * points];
    for (int n = 0; n <= points / 2; n++) {
        const double complex z = root_of_unity(n, 2L * points);
        root[points - n] = -conj(z), root[points + n] = -z;
        root[(2 * points - n) % (2 * points)] = conj(z), root[n] = z;
    }
    const int first = (int)(start % points);
    Leg *leg = plan->leg;
    for (int pass = 0, gap = 1; pass < plan->passes; gap *= plan->radix[pass++]) {
        const int radix = plan->radix[pass];
        for (int n = 0; n < points; n++, leg++) {
            const int r = n % radix, k = n / radix % gap, j = (first + k + r * gap) % points;
            leg->up = leg->down = root[2 * r * k * (points / (gap * radix))];
            leg->side = 2 * j >= points;
            leg->pair = leg->side ? points - 1 - j : j;
        }
    }
    for (int n = 0; n < points; n++) {
        const int term = (digits_reversed(plan, n) + points - 1) % points;
        const double complex turn = root[(term + 1) * (2 * first + 1) % (2 * points)];
        const double size = pow(radius, term + 1);
        plan->leg[n] = (Leg){size * turn, turn / (size * points), .term = term};
    }
    return plan;
}

void butterfly_destroy(Butterfly *plan)
{
    free(plan);
}

/* Where the results are next read a whole sweep later, fetching their lines first would be wasted.
 * That pays only where a number fills whole lines. */
INLINE void store(Vec *to, VecComplex z, bool stream)
{
#if LANES >= 4
    if (stream) {
        STREAM((double *)to, z.re);
        STREAM((double *)(to + 1), z.im);
        return;
    }
#endif
    (void)stream;
    to[0] = z.re;
    to[1] = z.im;
}

void butterfly_flush(void)
{
#if LANES >= 4
    _mm_sfence();
#endif
}

/* What a pass reads and writes. x holds the numbers between passes. */
typedef struct {
    Terms terms;
    Values values;
    VecComplex *x;
    Vec *square;
    bool stream;
} Ends;

typedef enum { FIRST, BETWEEN, LAST } Pass;

INLINE bool within(int n, int first, int end)
{
    return (unsigned)(n - first) < (unsigned)(end - first);
}

INLINE bool has_term(const Terms *terms, int k)
{
    return within(k, terms->first, terms->end);
}

INLINE VecComplex *term_at(const Terms *terms, int k)
{
    return (VecComplex *)(terms->data + (k - terms->first) * terms->stride);
}

INLINE Vec *value_at(const Values *values, const Leg *leg)
{
    return values->side[leg->side] + leg->pair * values->stride;
}

static const double CONJUGATE[] = {1, -1};

/* One short transform, on x[0], x[gap], ... */
INLINE void towards_values(const Ends *ends, const Leg *leg, VecComplex *x, int gap, int radix,
                           Pass pass)
{
    VecComplex z[RADIX_MAX];
    UNROLL
    for (int r = 0; r < radix; r++) {
        if (pass != FIRST)
            z[r] = r > 0 ? complex_mul(x[r * gap], complex_of(leg[r].up)) : x[0];
        else if (has_term(&ends->terms, leg[r].term))
            z[r] = complex_mul(*term_at(&ends->terms, leg[r].term), complex_of(leg[r].up));
        else
            z[r] = complex_splat(0, 0);
    }
    dft(z, radix);
    UNROLL
    for (int r = 0; r < radix; r++) {
        if (pass != LAST)
            x[r * gap] = z[r];
        else if (within(leg[r].pair, ends->values.first, ends->values.end))
            store(value_at(&ends->values, &leg[r]),
                  (VecComplex){z[r].re, CONJUGATE[leg[r].side] * z[r].im}, ends->stream);
    }
}

INLINE void towards_terms(const Ends *ends, const Leg *leg, VecComplex *x, int gap, int radix,
                          Pass pass)
{
    VecComplex z[RADIX_MAX];
    UNROLL
    for (int r = 0; r < radix; r++) {
        z[r] = pass == LAST ? *(const VecComplex *)value_at(&ends->values, &leg[r]) : x[r * gap];
        if (pass == LAST)
            z[r].im *= CONJUGATE[1 - leg[r].side];
    }
    dft(z, radix);
    UNROLL
    for (int r = 0; r < radix; r++) {
        if (pass != FIRST) {
            x[r * gap] = r > 0 ? complex_mul(z[r], complex_of(leg[r].down)) : z[r];
        } else if (has_term(&ends->terms, leg[r].term)) {
            const VecComplex c = complex_conj(complex_mul(z[r], complex_of(leg[r].down)));
            store((Vec *)term_at(&ends->terms, leg[r].term), c, ends->stream);
            if (ends->square)
                ends->square[leg[r].term] += complex_rough_square(c);
        }
    }
}

INLINE void pass_of(const Butterfly *plan, const Ends *ends, const Leg *leg, int gap, int radix,
                    Pass pass, bool evaluate)
{
    for (int first = 0; first < plan->points; first += gap * radix) {
        for (int k = first; k < first + gap; k++, leg += radix) {
            prefetch_tick();
            if (evaluate)
                towards_values(ends, leg, ends->x + k, gap, radix, pass);
            else
                towards_terms(ends, leg, ends->x + k, gap, radix, pass);
        }
    }
}

INLINE void run_pass(const Butterfly *plan, const Ends *ends, int number, int gap, Pass pass,
                     bool evaluate)
{
    const Leg *leg = plan->leg + (size_t)number * plan->points;
#define CASE(radix)                                           \
    case radix:                                               \
        pass_of(plan, ends, leg, gap, radix, pass, evaluate); \
        break;
    switch (plan->radix[number]) {
        FOR_EACH_RADIX(CASE)
    default:
        assert(false);
    }
}

void butterfly_evaluate(const Butterfly *plan, const Values *values, const Terms *terms,
                        bool stream)
{
    VecComplex x[plan->points];
    const Ends ends = {*terms, *values, x, NULL, stream};
    int gap = plan->radix[0], number = 1;
    run_pass(plan, &ends, 0, 1, FIRST, true);
    for (; number < plan->passes - 1; gap *= plan->radix[number++])
        run_pass(plan, &ends, number, gap, BETWEEN, true);
    run_pass(plan, &ends, number, gap, LAST, true);
}

void butterfly_interpolate(const Butterfly *plan, const Terms *terms, const Values *values,
                           bool stream, Vec *square)
{
    VecComplex x[plan->points];
    const Ends ends = {*terms, *values, x, square, stream};
    int number = plan->passes - 1, gap = plan->points / plan->radix[number];
    run_pass(plan, &ends, number, gap, LAST, false);
    while (--number > 0) {
        gap /= plan->radix[number];
        run_pass(plan, &ends, number, gap, BETWEEN, false);
    }
    run_pass(plan, &ends, 0, 1, FIRST, false);
}

#include "fermion/colour.h"

INLINE int least(int a, int b)
{
    return a < b ? a : b;
}

INLINE int most(int a, int b)
{
    return a > b ? a : b;
}

/* c[k] += sum of a[k - 1 - j] b[j] over j, a tile of j at a time. */
INLINE void cauchy(Series c, Series a, Series b, Product how)
{
    for (int tile = b.first; tile < b.end; tile += CONVOLUTION_TILE) {
        const int tile_end = least(tile + CONVOLUTION_TILE, b.end);
        for (int k = most(c.first, tile + a.first + 1); k < least(c.end, tile_end + a.end); k++) {
            const int first = most(tile, k - a.end), end = least(tile_end, k - a.first);
            matrix_convolve(&c.m[k - c.first], &a.m[k - 1 - first - a.first], &b.m[first - b.first],
                            end - first, how);
        }
    }
}

/* c += a b, plus `other` unless that is NULL. */
static __attribute__((noinline)) void add_product(Matrix *restrict c, const Matrix *a,
                                                  const Matrix *b, const Matrix *other)
{
    if (other)
        matrix_product_plus(c, c, a, b, other);
    else
        matrix_product_plus(c, c, a, b, NULL);
}

static void multiply_values(Matrix *c, const Matrix *a, const Matrix *b, Product how)
{
    for (int side = 0; side < 2; side++) {
        const Matrix *x = &a[how & ADJ_A ? 1 - side : side], *y = &b[how & ADJ_B ? 1 - side : side];
        add_product(&c[side], side ? y : x, side ? x : y, how & ONE_A ? y : how & ONE_B ? x : NULL);
    }
}

static __attribute__((noinline)) void multiply_terms(const Series *c, const Series *a,
                                                     const Series *b, Product how)
{
    if (how & ADJ_A)
        cauchy(*c, *a, *b, ADJ_A);
    else if (how & ADJ_B)
        cauchy(*c, *a, *b, ADJ_B);
    else
        cauchy(*c, *a, *b, PLAIN);
    if (!(how & (ONE_A | ONE_B)))
        return;
    const Series *other = how & ONE_A ? b : a;
    for (int k = most(c->first, other->first); k < least(c->end, other->end); k++)
        matrix_add(&c->m[k - c->first], &other->m[k - other->first], false);
}

void WITH_NC(series_multiply, NC)(const Series *c, const Series *a, const Series *b, Product how)
{
    if (c->g)
        multiply_values(c->m, a->m, b->m, how);
    else
        multiply_terms(c, a, b, how);
}

/* The coefficients of s phi. */
static Series scaled(Matrix *room, const Factor *s, const Series *phi)
{
    for (int n = 0; n < phi->end - phi->first; n++) {
        Matrix sum;
        matrix_copy(&sum, &phi->m[n]);
        for (int k = 1; k <= s->count && 2 * k <= n; k++) {
            FOR_ELEMENT (i, j)
                sum.e[i][j] = complex_add(sum.e[i][j],
                                          complex_scale(s->term[k - 1], phi->m[n - 2 * k].e[i][j]));
        }
        matrix_copy(&room[n], &sum);
    }
    return (Series){room, phi->first, phi->end, NULL};
}

void WITH_NC(colour_act, NC)(Representation representation, const Series *out, double weight,
                             const Factor *s, const Matrix *x, const Series *phi)
{
    const bool scales_terms = !out->g && s->count > 0;
    TEMPORARY(Matrix, terms, scales_terms ? phi->end - phi->first : 1);
    const Series operand = scales_terms ? scaled(terms, s, phi) : *phi;
    const double complex gs = out->g ? *out->g + *out->g * factor_excess(s, *out->g) : 0;
    Matrix room[2];
    const Series lifted = series_lift(room, weight, x, out->g ? &gs : NULL);
    WITH_NC(series_multiply, NC)(out, &lifted, &operand, PLAIN);
    if (representation == REPRESENTATION_FUNDAMENTAL)
        return;
    series_lift(room, -weight, x, lifted.g);
    WITH_NC(series_multiply, NC)(out, &operand, &lifted, PLAIN);
}

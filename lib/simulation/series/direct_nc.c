/* The ring operations on coefficients, by Cauchy products. */
#include <string.h>

#include "series/kernels.h"
#include "series/matrix.h"

static void mul(const Ring *ring, Vec *c, const Vec *a, const Vec *b)
{
    matrix_cauchy((Matrix *)c, (const Matrix *)a, (const Matrix *)b, ring->terms, ONE_A | ONE_B);
}

static void mul_adj(const Ring *ring, Vec *c, const Vec *a, const Vec *b)
{
    matrix_cauchy((Matrix *)c, (const Matrix *)a, (const Matrix *)b, ring->terms,
                  ONE_A | ONE_B | ADJ_B);
}

static void adj_mul(const Ring *ring, Vec *c, const Vec *a, const Vec *b)
{
    matrix_cauchy((Matrix *)c, (const Matrix *)a, (const Matrix *)b, ring->terms,
                  ONE_A | ONE_B | ADJ_A);
}

static void project(const Ring *ring, Vec *x, const Vec *u)
{
    for (int n = 0; n < ring->terms; n++)
        matrix_project((Packed *)x + n, (const Matrix *)u + n);
    for (int n = 0; ring->keeps_trace && n < ring->terms; n++) {
        FOR_COLOUR (i)
            ((Packed *)x)[n].e[i][i] = ((const Matrix *)u)[n].e[i][i].im;
    }
}

static void close_loop(const Ring *ring, Vec *near, Vec *far, Vec *trace, const Vec *a,
                       const Vec *b)
{
    TEMPORARY(Matrix, loop, ring->terms);
    mul_adj(ring, (Vec *)loop, a, b);
    project(ring, near, (const Vec *)loop);
    for (int n = 0; n < ring->terms; n++)
        trace[n] += matrix_trace(&loop[n]).re;
    adj_mul(ring, (Vec *)loop, b, a);
    project(ring, far, (const Vec *)loop);
}

static void unpack(const Ring *ring, Matrix *full, const Vec *x)
{
    for (int n = 0; n < ring->terms; n++)
        matrix_unpack(&full[n], (const Packed *)x + n);
}

static void add_conjugate(const Ring *ring, Vec *out, const Vec *x, const Vec *u, const Vec *y)
{
    const int terms = ring->terms;
    TEMPORARY(Matrix, full, terms);
    TEMPORARY(Matrix, left, terms);
    unpack(ring, full, y);
    matrix_cauchy(left, (const Matrix *)u, full, terms, ONE_A);
    matrix_cauchy(full, left, (const Matrix *)u, terms, ONE_B | ADJ_B | ANTIHERMITIAN);
    for (int n = 0; n < terms; n++) {
        Packed term;
        matrix_pack(&term, &full[n]);
        FOR_ELEMENT (i, j)
            ((Packed *)out)[n].e[i][j] = ((const Packed *)x)[n].e[i][j] + term.e[i][j];
    }
}

/* [y, z] = 2 Pi(y z). */
static void add_commutator(const Ring *ring, Vec *out, const Vec *x, double weight, const Vec *y,
                           const Vec *z)
{
    TEMPORARY(Matrix, left, ring->terms);
    TEMPORARY(Matrix, right, ring->terms);
    unpack(ring, left, y);
    unpack(ring, right, z);
    matrix_cauchy(right, left, right, ring->terms, PLAIN);
    for (int n = 0; n < ring->terms; n++) {
        Packed term;
        matrix_project(&term, &right[n]);
        FOR_ELEMENT (i, j)
            ((Packed *)out)[n].e[i][j] = ((const Packed *)x)[n].e[i][j] + 2 * weight * term.e[i][j];
    }
}

static void nudge(const Ring *ring, Vec *c, const Vec *x, const Vec *u)
{
    TEMPORARY(Matrix, full, ring->terms);
    unpack(ring, full, x);
    mul(ring, c, (const Vec *)full, u);
}

static void add_noise(const Ring *ring, Vec *x, const Factor *s, const Vec *eta)
{
    packed_add((Packed *)x, lanes_splat(1), (const Packed *)eta);
    for (int k = 1; k <= s->count && 2 * k < ring->terms; k++)
        packed_add((Packed *)x + 2 * k, lanes_splat(s->term[k - 1]), (const Packed *)eta);
}

static void scale_by(const Ring *ring, Vec *x, const Factor *f)
{
    for (int n = ring->terms - 1; n >= 2; n--) {
        for (int k = 1; k <= f->count && 2 * k <= n; k++)
            packed_add((Packed *)x + n, lanes_splat(f->term[k - 1]), (const Packed *)x + n - 2 * k);
    }
}

static void exp_noise(const Ring *ring, Vec *out, const Factor *s, const Vec *eta)
{
    if (s->count > 0) {
        TEMPORARY(Packed, x, ring->terms);
        memset(x, 0, ring->terms * sizeof *x);
        add_noise(ring, (Vec *)x, s, eta);
        WITH_NC(direct_exp, NC)(ring, out, -1, (const Vec *)x);
        return;
    }
    Matrix *u = (Matrix *)out;
    FOR_ELEMENT (i, j)
        u->e[i][j] = complex_scale(-1, packed_element((const Packed *)eta, i, j));
    for (int n = 1; n < ring->terms; n++) {
        Matrix power;
        matrix_mul(&power, &u[n - 1], u, PLAIN);
        FOR_ELEMENT (i, j)
            u[n].e[i][j] = complex_scale(1.0 / (n + 1), power.e[i][j]);
    }
}

const RingOps WITH_NC(direct_ops, NC) = {mul,
                                         mul_adj,
                                         adj_mul,
                                         close_loop,
                                         project,
                                         add_conjugate,
                                         add_commutator,
                                         nudge,
                                         add_noise,
                                         scale_by,
                                         WITH_NC(direct_exp, NC),
                                         exp_noise,
                                         WITH_NC(direct_reunitarise, NC)};

/* The distance of a series from the group, the way back, and the logarithm. */
#include "series/kernels.h"
#include "series/matrix.h"

/* Im Tr(a b^+). */
INLINE Vec overlap(const Matrix *a, const Matrix *b)
{
    Vec sum = lanes_splat(0);
    FOR_COLOUR (i) {
        Vec row = lanes_splat(0);
        FOR_COLOUR (j)
            row = row + a->e[i][j].im * b->e[i][j].re - a->e[i][j].re * b->e[i][j].im;
        sum += row;
    }
    return sum;
}

/* h = (u u^+ - 1)/2. The terms pair up as w + w^+, which halves the work. */
static void hermitian_defect(int terms, Matrix *h, const Matrix *u)
{
    for (int n = 0; n < terms; n++) {
        const int pairs = n / 2;
        Matrix w;
        if (n % 2) {
            matrix_mul(&w, &u[pairs], &u[pairs], ADJ_B);
            FOR_ELEMENT (i, j)
                w.e[i][j] = complex_add(complex_scale(0.5, w.e[i][j]), u[n].e[i][j]);
        } else {
            matrix_copy(&w, &u[n]);
        }
        if (pairs > 0)
            matrix_convolve(&w, &u[n - 1], u, pairs, ADJ_B);
        FOR_ELEMENT (i, j)
            h[n].e[i][j] = complex_scale(0.5, complex_add(w.e[i][j], complex_conj(w.e[j][i])));
    }
}

/* Splits u = (1 + h + i phase) v, to first order, and gives unitary = (1 - h) u. The phase follows
 * for any Nc from d(arg det u)/dg = Im Tr(u' u^+), but that holds only once u is unitary. */
static void split(int terms, Matrix *h, Vec *phase, Matrix *unitary, const Matrix *u)
{
    hermitian_defect(terms, h, u);
    matrix_cauchy(unitary, h, u, terms, ONE_B);
    for (int n = 0; n < terms; n++) {
        FOR_ELEMENT (i, j)
            unitary[n].e[i][j] = complex_sub(u[n].e[i][j], unitary[n].e[i][j]);
        Vec slope = (n + 1.0) * matrix_trace(&unitary[n]).im;
        for (int i = 0; i < n / 2; i++)
            slope += (n - 1.0 - 2 * i) * overlap(&unitary[n - 1 - i], &unitary[i]);
        phase[n] = slope * (1.0 / (NC * (n + 1)));
    }
}

static void defect(int terms, Vec *out, const Vec *u)
{
    Matrix *d = (Matrix *)out;
    TEMPORARY(Matrix, unitary, terms);
    Vec phase[terms];
    split(terms, d, phase, unitary, (const Matrix *)u);
    for (int n = 0; n < terms; n++) {
        FOR_COLOUR (i)
            d[n].e[i][i].im = phase[n];
    }
}

void WITH_NC(direct_reunitarise, NC)(const Ring *ring, Vec *link)
{
    const int terms = ring->terms;
    Matrix *u = (Matrix *)link;
    TEMPORARY(Matrix, h, terms);
    TEMPORARY(Matrix, unitary, terms);
    Vec phase[terms];
    split(terms, h, phase, unitary, u);
    for (int n = 0; n < terms; n++) {
        Matrix turn;
        FOR_ELEMENT (i, j)
            turn.e[i][j] = (VecComplex){i == j ? phase[n] : lanes_splat(0), lanes_splat(0)};
        for (int e = 0; e < n; e++) {
            FOR_ELEMENT (i, j) {
                turn.e[i][j].re += phase[n - 1 - e] * unitary[e].e[i][j].re;
                turn.e[i][j].im += phase[n - 1 - e] * unitary[e].e[i][j].im;
            }
        }
        FOR_ELEMENT (i, j)
            u[n].e[i][j] = (VecComplex){unitary[n].e[i][j].re + turn.e[i][j].im,
                                        unitary[n].e[i][j].im - turn.e[i][j].re};
    }
}

/* Horner's rule on y = u - 1: s_k = y (1/k - s_(k+1)), which is needed up to g^(terms-k+1). */
static void logarithm(int terms, Vec *x, const Vec *u)
{
    const Matrix *y = (const Matrix *)u;
    TEMPORARY(Matrix, s, terms);
    for (int k = terms; k >= 1; k--) {
        for (int n = terms - k; n >= 0; n--) {
            Matrix sum;
            matrix_zero(&sum);
            if (n > 0)
                matrix_convolve(&sum, &y[n - 1], s, n, PLAIN);
            FOR_ELEMENT (i, j)
                s[n].e[i][j] = complex_sub(complex_scale(1.0 / k, y[n].e[i][j]), sum.e[i][j]);
        }
    }
    for (int n = 0; n < terms; n++)
        matrix_project((Packed *)x + n, &s[n]);
}

const GroupOps WITH_NC(group_ops, NC) = {defect, logarithm};

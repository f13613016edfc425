/* The distance of a series from the group, the way back, and the logarithm. */
#include "series/kernels.h"
#include "series/matrix.h"

/* Im Tr(a b^+). */
INLINE Vec twist_of(const Matrix *a, const Matrix *b)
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

/* Both parts pair the coefficients i < j of u, which halves the work: u u^+ is w + w^+, and the
 * phase follows from d(arg det u)/dg = Im Tr(u' u^+), for any Nc. */
static void defect(int terms, Vec *out, const Vec *in)
{
    const Matrix *u = (const Matrix *)in;
    Matrix *d = (Matrix *)out;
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
            d[n].e[i][j] = complex_scale(0.5, complex_add(w.e[i][j], complex_conj(w.e[j][i])));

        Vec phase = (n + 1.0) * matrix_trace(&u[n]).im;
        for (int i = 0; i < pairs; i++)
            phase += (n - 1.0 - 2 * i) * twist_of(&u[n - 1 - i], &u[i]);
        FOR_COLOUR (i)
            d[n].e[i][i].im = phase * (1.0 / (NC * (n + 1)));
    }
}

static void reunitarise(int terms, Vec *u)
{
    Matrix d[terms], correction[terms];
    defect(terms, (Vec *)d, u);
    matrix_cauchy(correction, d, (const Matrix *)u, terms, ONE_B);
    lanes_add(u, -1, (const Vec *)correction, terms * form_size(FORM_MATRIX, NC));
}

/* Horner's rule on y = u - 1: s_k = y (1/k - s_(k+1)), which is needed up to g^(terms-k+1). */
static void logarithm(int terms, Vec *x, const Vec *u)
{
    const Matrix *y = (const Matrix *)u;
    Matrix s[terms];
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

const GroupOps WITH_NC(group_ops, NC) = {defect, reunitarise, logarithm};

#include "unit/plain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/message.h"

enum { POOL = 1 << 22 };
static double complex pool[POOL];
static size_t used;

size_t plain_mark(void)
{
    return used;
}

void plain_release(size_t mark)
{
    used = mark;
}

static size_t entries(Plain a)
{
    return (size_t)(a.degree + 1) * a.nc * a.nc;
}

Plain plain_zero(int nc, int degree)
{
    const Plain a = {nc, degree, pool + used};
    used += entries(a);
    if (used > POOL)
        cli_fail("the pool of plain matrices is full; call plain_release more often");
    memset(a.c, 0, entries(a) * sizeof *a.c);
    return a;
}

Plain plain_one(int nc)
{
    return plain_coupling(nc, 0, 1);
}

Plain plain_coupling(int nc, int degree, double g)
{
    const Plain a = plain_zero(nc, degree);
    for (int i = 0; i < nc; i++)
        *plain_entry(a, degree > 0, i, i) = degree > 0 ? 1 : g;
    return a;
}

static Plain result_for(Plain a, Plain b)
{
    return plain_zero(a.nc, a.degree > b.degree ? a.degree : b.degree);
}

Plain plain_add(Plain a, double complex z, Plain b)
{
    const Plain c = result_for(a, b);
    memcpy(c.c, a.c, entries(a) * sizeof *a.c);
    for (size_t i = 0; i < entries(b); i++)
        c.c[i] += z * b.c[i];
    return c;
}

Plain plain_scale(double complex z, Plain a)
{
    return plain_add(plain_zero(a.nc, 0), z, a);
}

Plain plain_mul(Plain a, Plain b)
{
    const Plain c = result_for(a, b);
    for (int m = 0; m <= a.degree; m++)
        for (int i = 0; i < a.nc; i++)
            for (int k = 0; k < a.nc; k++) {
                const double complex left = *plain_entry(a, m, i, k);
                for (int n = 0; left != 0 && n <= b.degree && m + n <= c.degree; n++)
                    for (int j = 0; j < a.nc; j++)
                        *plain_entry(c, m + n, i, j) += left * *plain_entry(b, n, k, j);
            }
    return c;
}

Plain plain_adjoint(Plain a)
{
    const Plain c = plain_zero(a.nc, a.degree);
    for (int n = 0; n <= a.degree; n++)
        for (int i = 0; i < a.nc; i++)
            for (int j = 0; j < a.nc; j++)
                *plain_entry(c, n, i, j) = conj(*plain_entry(a, n, j, i));
    return c;
}

Plain plain_trace(Plain a)
{
    const Plain trace = plain_zero(1, a.degree);
    for (int n = 0; n <= a.degree; n++)
        for (int i = 0; i < a.nc; i++)
            trace.c[n] += *plain_entry(a, n, i, i);
    return trace;
}

Plain plain_project(Plain a)
{
    const Plain x = plain_scale(0.5, plain_add(a, -1, plain_adjoint(a))), trace = plain_trace(x);
    for (int n = 0; n <= a.degree; n++)
        for (int i = 0; i < a.nc; i++)
            *plain_entry(x, n, i, i) -= trace.c[n] / a.nc;
    return x;
}

/* Laplace's expansion along the first row. */
static Plain element(Plain a, int i, int j)
{
    const Plain z = plain_zero(1, a.degree);
    for (int n = 0; n <= a.degree; n++)
        z.c[n] = *plain_entry(a, n, i, j);
    return z;
}

static Plain quotient(Plain a, Plain b)
{
    const Plain q = plain_scale(1, a);
    for (int n = 0; n <= q.degree; n++) {
        for (int k = 0; k < n; k++)
            q.c[n] -= q.c[k] * b.c[n - k];
        q.c[n] /= b.c[0];
    }
    return q;
}

/* By elimination of the first column. */
Plain plain_det(Plain a)
{
    if (a.nc == 1)
        return a;
    const Plain pivot = element(a, 0, 0), rest = plain_zero(a.nc - 1, a.degree);
    for (int i = 1; i < a.nc; i++) {
        const Plain factor = quotient(element(a, i, 0), pivot);
        for (int j = 1; j < a.nc; j++) {
            const Plain z = plain_add(element(a, i, j), -1, plain_mul(factor, element(a, 0, j)));
            for (int n = 0; n <= a.degree; n++)
                *plain_entry(rest, n, i - 1, j - 1) = z.c[n];
        }
    }
    return plain_mul(pivot, plain_det(rest));
}

/* The terms of a Taylor series in x that count. */
static int taylor_terms(Plain x)
{
    const double constant = plain_size(x, 0);
    return x.degree + (constant > 0 ? 1 + (int)(log(1e-18) / log(fmin(constant, 0.9))) : 0);
}

Plain plain_exp(Plain x)
{
    Plain sum = plain_one(x.nc), term = sum;
    for (int m = 1, terms = taylor_terms(x); m <= terms; m++) {
        term = plain_scale(1.0 / m, plain_mul(term, x));
        sum = plain_add(sum, 1, term);
    }
    return sum;
}

Plain plain_log(Plain u)
{
    const Plain y = plain_add(u, -1, plain_one(u.nc));
    Plain sum = y, power = y;
    for (int m = 2, terms = taylor_terms(y); m <= terms; m++) {
        power = plain_mul(power, y);
        sum = plain_add(sum, (m % 2 ? 1.0 : -1.0) / m, power);
    }
    return sum;
}

Plain plain_at(Plain a, double g)
{
    const Plain value = plain_zero(a.nc, 0);
    for (int n = a.degree; n >= 0; n--)
        for (size_t i = 0; i < entries(value); i++)
            value.c[i] = g * value.c[i] + plain_entry(a, n, 0, 0)[i];
    return value;
}

double plain_size(Plain a, int power)
{
    double sum = 0;
    for (int i = 0; power <= a.degree && i < a.nc * a.nc; i++) {
        const double complex z = plain_entry(a, power, 0, 0)[i];
        sum += creal(z) * creal(z) + cimag(z) * cimag(z);
    }
    return sqrt(sum);
}

void plain_seed(unsigned seed)
{
    srand48(seed);
}

double plain_uniform(void)
{
    return 2 * drand48() - 1;
}

Plain plain_random(int nc, int degree, double size)
{
    const Plain a = plain_zero(nc, degree);
    for (size_t i = 0; i < entries(a); i++) {
        const double re = plain_uniform();
        a.c[i] = size * (re + I * plain_uniform());
    }
    return a;
}

Plain plain_random_algebra(int nc, int degree, double size)
{
    const Plain x = plain_project(plain_random(nc, degree, size));
    memset(x.c, 0, (size_t)nc * nc * sizeof *x.c);
    return x;
}

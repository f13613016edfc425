#include "fermion/colour.h"

/* out[n] = sum of u[n + sources - 1 - j] psi[j] over j < sources, for n < targets. */
INLINE void middle_product(Matrix *restrict out, int targets, const Matrix *u, const Matrix *psi,
                           int sources, Product how)
{
    for (int first = 0; first < sources; first += CONVOLUTION_TILE) {
        const int count = sources - first < CONVOLUTION_TILE ? sources - first : CONVOLUTION_TILE;
        for (int n = 0; n < targets; n++) {
            Matrix sum;
            if (first > 0)
                matrix_copy(&sum, &out[n]);
            else
                matrix_zero(&sum);
            matrix_convolve(&sum, &u[n + sources - 1 - first], &psi[first], count, how);
            matrix_copy(&out[n], &sum);
        }
    }
}

INLINE void add_projection(Packed *force, double weight, const Matrix *outer)
{
    Packed term;
    matrix_project(&term, outer);
    packed_add(force, lanes_splat(weight), &term);
}

/* NOLINTNEXTLINE(readability-non-const-parameter) */
static void transport(Matrix *out, int targets, const Matrix *u, bool backward, const Matrix *psi,
                      int sources, Matrix *inner, bool fresh)
{
    (void)inner, (void)fresh;
    if (backward)
        middle_product(out, targets, u, psi, sources, ADJ_A);
    else
        middle_product(out, targets, u, psi, sources, PLAIN);
}

static void transport_constant(Matrix *phi, int orders, const Matrix *u)
{
    transport(phi + 1, orders - 1, u, false, phi, 1, NULL, true);
}

static void act(Matrix *out, const Matrix *x, const Matrix *phi, int count)
{
    for (int n = 0; n < count; n++) {
        prefetch_tick();
        matrix_mul(&out[n], x, &phi[n], PLAIN);
    }
}

static void pair_constant(Packed *force, double weight, const Matrix *phi, int count,
                          const Matrix *xi)
{
    for (int n = 0; n < count; n++) {
        Matrix outer;
        prefetch_tick();
        matrix_mul(&outer, &phi[n], xi, ADJ_B);
        add_projection(&force[n], weight, &outer);
    }
}

/* matrix_cauchy takes its series to begin at g^1, so the product comes one place later. */
static void pair(Packed *force, double weight, const Matrix *phi, const Matrix *chi, int orders,
                 Matrix *spare)
{
    matrix_cauchy(spare, phi, chi, orders + 1, ADJ_B);
    for (int n = 0; n < orders; n++)
        add_projection(&force[n], weight, &spare[n + 1]);
}

/* c += sum of a[-j] b[j], or of a[-j] b[j]^+, over j < count. */
static void add_products(Matrix *c, const Matrix *a, const Matrix *b, int count, bool adjoint)
{
    Matrix sum;
    matrix_copy(&sum, c);
    if (adjoint)
        matrix_convolve(&sum, a, b, count, ADJ_B);
    else
        matrix_convolve(&sum, a, b, count, PLAIN);
    matrix_copy(c, &sum);
}

/* The orders of U psi up to the last source are whole once that source has been added as it is. */
static void adjoint_transport(Matrix *out, int targets, const Matrix *u, bool backward,
                              const Matrix *psi, int sources, Matrix *inner, bool fresh)
{
    Matrix *last = &inner[sources - 1];
    transport(out, targets, u, backward, psi, sources, NULL, fresh);
    for (int n = sources > 1; fresh && n <= targets; n++)
        matrix_zero(&last[n]);
    matrix_add(last, &psi[sources - 1], false);
    for (int n = 0; n < targets; n++) {
        matrix_add(&last[n + 1], &out[n], false);
        add_products(&out[n], last, &u[n], sources, !backward);
    }
}

static void adjoint_transport_constant(Matrix *phi, int orders, const Matrix *u)
{
    transport_constant(phi, orders, u);
    for (int n = orders - 1; n > 0; n--)
        add_products(&phi[n], &phi[n - 1], u, n, true);
}

static void adjoint_act(Matrix *out, const Matrix *x, const Matrix *phi, int count)
{
    Matrix minus;
    FOR_ELEMENT (i, j)
        minus.e[i][j] = complex_scale(-1, x->e[i][j]);
    act(out, x, phi, count);
    for (int n = 0; n < count; n++)
        add_products(&out[n], &phi[n], &minus, 1, false);
}

/* Pi(-chi^+ phi) = Pi(phi^+ chi). */
static void adjoint_pair_constant(Packed *force, double weight, const Matrix *phi, int count,
                                  const Matrix *xi)
{
    pair_constant(force, weight, phi, count, xi);
    for (int n = 0; n < count; n++) {
        Matrix outer;
        matrix_mul(&outer, &phi[n], xi, ADJ_A);
        add_projection(&force[n], weight, &outer);
    }
}

static void adjoint_pair(Packed *force, double weight, const Matrix *phi, const Matrix *chi,
                         int orders, Matrix *spare)
{
    pair(force, weight, phi, chi, orders, spare);
    matrix_cauchy(spare, phi, chi, orders + 1, ADJ_A);
    for (int n = 0; n < orders; n++)
        add_projection(&force[n], weight, &spare[n + 1]);
}

const ColourOps WITH_NC(colour_ops, NC)[2] = {
    [REPRESENTATION_FUNDAMENTAL] = {transport, transport_constant, act, pair_constant, pair},
    [REPRESENTATION_ADJOINT] = {adjoint_transport, adjoint_transport_constant, adjoint_act,
                                adjoint_pair_constant, adjoint_pair}};

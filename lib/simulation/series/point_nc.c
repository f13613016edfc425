/* The ring operations on values at one complex g, by products of ordinary matrices. */
#include <float.h>
#include <math.h>

#include "series/kernels.h"
#include "series/matrix.h"

typedef struct {
    Matrix value, adjoint;
} Element;

/* c = (1 + a)(1 + b) - 1, where c may be a or b. The small a b is summed first, for its round-off.
 * One copy of this keeps a whole sweep in the instruction cache. */
static __attribute__((noinline)) void product(Matrix *c, const Matrix *a, const Matrix *b)
{
    if (!UNROLLED) {
        Matrix ab;
        matrix_mul(&ab, a, b, PLAIN);
        FOR_ELEMENT (i, j)
            c->e[i][j] = complex_add(complex_add(ab.e[i][j], a->e[i][j]), b->e[i][j]);
        return;
    }
    prefetch_tick();
    Matrix right;
    matrix_copy(&right, b);
    FOR_COLOUR (i) {
        VecComplex left[NC];
        FOR_COLOUR (k)
            left[k] = a->e[i][k];
        FOR_COLOUR (j) {
            VecComplex sum = complex_mul(left[0], right.e[0][j]);
            UNROLL
            for (int k = 1; k < NC; k++)
                sum = complex_madd(sum, left[k], right.e[k][j]);
            c->e[i][j] = complex_add(complex_add(sum, left[j]), right.e[i][j]);
        }
    }
}

static void mul(const Ring *ring, Vec *out, const Vec *left, const Vec *right)
{
    (void)ring;
    const Element *a = (const Element *)left, *b = (const Element *)right;
    Element *c = (Element *)out;
    product(&c->value, &a->value, &b->value);
    product(&c->adjoint, &b->adjoint, &a->adjoint);
}

static void mul_adj(const Ring *ring, Vec *out, const Vec *left, const Vec *right)
{
    (void)ring;
    const Element *a = (const Element *)left, *b = (const Element *)right;
    Element *c = (Element *)out;
    product(&c->value, &a->value, &b->adjoint);
    product(&c->adjoint, &b->value, &a->adjoint);
}

static void adj_mul(const Ring *ring, Vec *out, const Vec *left, const Vec *right)
{
    (void)ring;
    const Element *a = (const Element *)left, *b = (const Element *)right;
    Element *c = (Element *)out;
    product(&c->value, &a->adjoint, &b->value);
    product(&c->adjoint, &b->adjoint, &a->value);
}

/* x = (a - b)/2 less its trace, from the difference a - b. */
INLINE void store_projection(Matrix *restrict x, const Matrix *difference)
{
    const VecComplex mean = complex_scale(0.5 / NC, matrix_trace(difference));
    FOR_ELEMENT (i, j) {
        const VecComplex z = complex_scale(0.5, difference->e[i][j]);
        x->e[i][j] = i == j ? complex_sub(z, mean) : z;
    }
}

static void project(const Ring *ring, Vec *restrict out, const Vec *restrict in)
{
    (void)ring;
    const Element *u = (const Element *)in;
    Matrix difference;
    FOR_ELEMENT (i, j)
        difference.e[i][j] = complex_sub(u->value.e[i][j], u->adjoint.e[i][j]);
    store_projection((Matrix *)out, &difference);
}

/* x = Pi of the loop whose value is (1 + a)(1 + b) and whose adjoint is (1 + c)(1 + d). Returns the
 * sum of their traces. The loop itself never leaves the registers. The round-off from the 1 does no
 * harm here, since it reaches the links only through a factor tau. */
static __attribute__((noinline)) VecComplex
project_loop(Matrix *restrict x, const Matrix *a, const Matrix *b, const Matrix *c, const Matrix *d)
{
    if (!BY_PARTS) {
        Matrix sum;
        matrix_zero(&sum);
        matrix_convolve(&sum, c, d, 1, PLUS_ONE);
        const VecComplex of_adjoint = matrix_trace(&sum);
        FOR_ELEMENT (i, j)
            sum.e[i][j] = complex_scale(-1, sum.e[i][j]);
        matrix_convolve(&sum, a, b, 1, PLUS_ONE);
        store_projection(x, &sum);
        return complex_add(matrix_trace(&sum), complex_scale(2, of_adjoint));
    }
    Vec trace[2];
    FOR_PART(part)
    {
        Vec sum[NC][NC] = {0}, of_adjoint = {0}, difference = {0};
        prefetch_tick();
        matrix_madd_parts(sum, c, d, PLUS_ONE, part);
        FOR_COLOUR (i)
            of_adjoint += sum[i][i];
        FOR_ELEMENT (i, j)
            sum[i][j] = -sum[i][j];
        matrix_madd_parts(sum, a, b, PLUS_ONE, part);
        FOR_COLOUR (i)
            difference += sum[i][i];
        trace[part] = difference + 2 * of_adjoint;
        FOR_ELEMENT (i, j)
            PART(x, i, j, part) =
                i == j ? 0.5 * sum[i][j] - 0.5 / NC * difference : 0.5 * sum[i][j];
    }
    return (VecComplex){trace[0], trace[1]};
}

static void close_loop(const Ring *ring, Vec *near, Vec *far, Vec *trace, const Vec *left,
                       const Vec *right)
{
    (void)ring;
    const Element *a = (const Element *)left, *b = (const Element *)right;
    const VecComplex sum =
        project_loop((Matrix *)near, &a->value, &b->adjoint, &b->value, &a->adjoint);
    trace[0] += 0.5 * sum.re - NC;
    trace[1] += 0.5 * sum.im;
    project_loop((Matrix *)far, &b->adjoint, &a->value, &a->adjoint, &b->value);
}

static void add_conjugate(const Ring *ring, Vec *out, const Vec *x, const Vec *link, const Vec *y)
{
    (void)ring;
    const Element *u = (const Element *)link;
    Matrix left;
    matrix_product_plus(&left, (const Matrix *)y, &u->value, (const Matrix *)y, NULL);
    matrix_product_plus((Matrix *)out, &left, &left, &u->adjoint, (const Matrix *)x);
}

static void add_commutator(const Ring *ring, Vec *out, const Vec *x, double weight, const Vec *y,
                           const Vec *z)
{
    (void)ring;
    Matrix yz, zy;
    matrix_product_plus(&yz, NULL, (const Matrix *)y, (const Matrix *)z, NULL);
    matrix_product_plus(&zy, NULL, (const Matrix *)z, (const Matrix *)y, NULL);
    FOR_ELEMENT (i, j)
        ((Matrix *)out)->e[i][j] =
            complex_add(((const Matrix *)x)->e[i][j],
                        complex_scale(weight, complex_sub(yz.e[i][j], zy.e[i][j])));
}

static void nudge(const Ring *ring, Vec *c, const Vec *x, const Vec *u)
{
    Element lifted;
    FOR_ELEMENT (i, j) {
        lifted.value.e[i][j] = ((const Matrix *)x)->e[i][j];
        lifted.adjoint.e[i][j] = complex_scale(-1, lifted.value.e[i][j]);
    }
    mul(ring, c, (const Vec *)&lifted, u);
}

static void add_noise(const Ring *ring, Vec *restrict out, const Factor *s, const Vec *restrict eta)
{
    const VecComplex g = complex_of(ring->g + ring->g * s->excess);
    Matrix *x = (Matrix *)out;
    prefetch_tick();
    FOR_ELEMENT (i, j)
        x->e[i][j] = complex_madd(x->e[i][j], g, packed_element((const Packed *)eta, i, j));
}

static void scale_by(const Ring *ring, Vec *out, const Factor *f)
{
    (void)ring;
    const VecComplex excess = complex_of(f->excess);
    Matrix *x = (Matrix *)out;
    FOR_ELEMENT (i, j)
        x->e[i][j] = complex_madd(x->e[i][j], excess, x->e[i][j]);
}

/* A bound on the eigenvalues of a traceless x in all lanes. */
INLINE double spectral_radius(const Matrix *x)
{
    Vec norm = lanes_splat(0);
    FOR_COLOUR (i) {
        Vec row = lanes_splat(0);
        FOR_COLOUR (j)
            row = row + x->e[i][j].re * x->e[i][j].re + x->e[i][j].im * x->e[i][j].im;
        norm += row;
    }
    return sqrt(lanes_max(norm) * ((NC - 1.0) / NC));
}

/* The c_k of x^NC = sum of c_k x^(NC-k), by Newton's identities. power[j] is x^j. */
INLINE void characteristic(VecComplex c[NC + 1], const Matrix *const power[NC])
{
    VecComplex trace[NC + 1];
    trace[NC] = complex_splat(0, 0);
    FOR_COLOUR (i) {
        VecComplex row = complex_splat(0, 0);
        FOR_COLOUR (j)
            row = complex_madd(row, power[NC - 1]->e[i][j], power[1]->e[j][i]);
        trace[NC] = complex_add(trace[NC], row);
    }
    UNROLL
    for (int k = 2; k <= NC; k++) {
        if (k < NC)
            trace[k] = matrix_trace(power[k]);
        VecComplex sum = trace[k];
        UNROLL
        for (int i = 2; i <= k - 2; i++)
            sum = complex_sub(sum, complex_mul(c[i], trace[k - i]));
        c[k] = complex_scale(1.0 / k, sum);
    }
}

/* Takes x^m = sum of q_j x^j to the next power, and adds that, weighted, to f. */
INLINE void raise(VecComplex q[NC], const VecComplex c[NC + 1], double weight, VecComplex f[NC])
{
    const VecComplex top = q[NC - 1];
    q[NC - 1] = q[NC - 2];
    UNROLL
    for (int j = NC - 2; j > 0; j--)
        q[j] = complex_madd(q[j - 1], c[NC - j], top);
    q[0] = complex_mul(c[NC], top);
    FOR_COLOUR (j)
        f[j] = complex_add(f[j], complex_scale(weight, q[j]));
}

/* The even and the odd powers are summed apart: the adjoint of the result is exp(-scale x). */
static void exponential(const Ring *ring, Vec *restrict out, double scale, const Vec *restrict in)
{
    Matrix higher[NC];
    const Matrix *power[NC] = {NULL, (const Matrix *)in};
    UNROLL
    for (int j = 2; j < NC; j++) {
        prefetch_tick();
        matrix_mul(&higher[j], power[j - 1], power[1], PLAIN);
        power[j] = &higher[j];
    }
    const double radius = spectral_radius(power[1]);
    VecComplex c[NC + 1], q[NC], f[2][NC];
    characteristic(c, power);

    double weight = 1, bound = 1;
    FOR_COLOUR (j) {
        f[j % 2][j] = complex_splat(j > 0 ? weight : 0, 0);
        f[1 - j % 2][j] = complex_splat(0, 0);
        q[j] = complex_splat(j == NC - 1, 0);
        weight *= scale / (j + 1);
        bound *= radius;
    }
    /* Powers beyond the last term cannot reach the coefficients that count. */
    for (int m = NC; m <= ring->terms && fabs(weight) * bound > DBL_EPSILON / 8; m += 2) {
        prefetch_tick();
        raise(q, c, weight, f[NC % 2]);
        weight *= scale / (m + 1);
        raise(q, c, weight, f[1 - NC % 2]);
        weight *= scale / (m + 2);
        bound *= radius * radius;
    }

    Element *u = (Element *)out;
    VecComplex plus[NC], minus[NC];
    FOR_COLOUR (j) {
        plus[j] = complex_add(f[0][j], f[1][j]);
        minus[j] = complex_sub(f[0][j], f[1][j]);
    }
    FOR_ELEMENT (i, j) {
        VecComplex value = complex_mul(plus[1], power[1]->e[i][j]);
        VecComplex adjoint = complex_mul(minus[1], power[1]->e[i][j]);
        UNROLL
        for (int p = 2; p < NC; p++) {
            value = complex_madd(value, plus[p], power[p]->e[i][j]);
            adjoint = complex_madd(adjoint, minus[p], power[p]->e[i][j]);
        }
        u->value.e[i][j] = i == j ? complex_add(value, plus[0]) : value;
        u->adjoint.e[i][j] = i == j ? complex_add(adjoint, minus[0]) : adjoint;
    }
}

static void exp_noise(const Ring *ring, Vec *u, const Factor *s, const Vec *eta)
{
    Matrix x;
    matrix_zero(&x);
    add_noise(ring, (Vec *)&x, s, eta);
    exponential(ring, u, -1, (const Vec *)&x);
}

/* det(1 + a) - 1, by elimination. The pivots are near 1. */
static VecComplex determinant_less_one(Matrix a)
{
    VecComplex excess = complex_splat(0, 0);
    FOR_COLOUR (k) {
        const VecComplex pivot = {1 + a.e[k][k].re, a.e[k][k].im};
        const Vec norm = -1 / (pivot.re * pivot.re + pivot.im * pivot.im);
        excess = complex_madd(a.e[k][k], excess, pivot);
        for (int i = k + 1; i < NC; i++) {
            const VecComplex ratio =
                complex_mul(a.e[i][k], (VecComplex){norm * pivot.re, -norm * pivot.im});
            for (int j = k + 1; j < NC; j++)
                a.e[i][j] = complex_madd(a.e[i][j], ratio, a.e[k][j]);
        }
    }
    return excess;
}

/* To first order in the defect, i arg det u = (det u - det u^+)/2. */
static void reunitarise(const Ring *ring, Vec *link)
{
    const Element *u = (const Element *)link;
    const VecComplex phase = complex_scale(
        0.5 / NC, complex_sub(determinant_less_one(u->value), determinant_less_one(u->adjoint)));
    Matrix square;
    Element back;
    product(&square, &u->value, &u->adjoint);
    FOR_ELEMENT (i, j) {
        const VecComplex z = complex_scale(-0.5, square.e[i][j]);
        back.value.e[i][j] = i == j ? complex_sub(z, phase) : z;
        back.adjoint.e[i][j] = i == j ? complex_add(z, phase) : z;
    }
    mul(ring, link, (const Vec *)&back, link);
}

const RingOps WITH_NC(point_ops, NC) = {
    mul,   mul_adj,   adj_mul,  close_loop,  project,   add_conjugate, add_commutator,
    nudge, add_noise, scale_by, exponential, exp_noise, reunitarise};

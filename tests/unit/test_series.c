/* The kernels on coefficients: against plain series, against ordinary matrices at a small g, and
 * against the laws of the algebra on seeded random series. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "unit/cases.h"

/* Lengths on both sides of the tiles of the convolution at every vector width, and order 100. */
static const int LENGTHS[] = {1, 2, 3, 4, 5, 6, 12, 13, 14, 25, 28, 49, 56, 200};

/* Random group elements a, b, c, algebra elements x, y, and room for results. */
typedef struct {
    Ring ring;
    int lane; /* the one that is looked at; all differ */
    Vec *a, *b, *c, *x, *y, *out[4];
} Operands;

static Plain series_in(const Operands *o, const Vec *in, Form form)
{
    const Plain a = plain_add(plain_zero(o->ring.nc, o->ring.terms), form == FORM_MATRIX,
                              plain_one(o->ring.nc));
    plain_from_lane(a, 1, a.degree, in, form, o->lane);
    return a;
}

static Plain group(const Operands *o, const Vec *in)
{
    return series_in(o, in, FORM_MATRIX);
}

static Plain algebra(const Operands *o, const Vec *in)
{
    return series_in(o, in, FORM_PACKED);
}

static Plain number(Plain series)
{
    return plain_at(series, small_coupling(series.degree));
}

static void draw_algebra(const Ring *ring, Vec *x)
{
    for (int lane = 0; lane < LANES; lane++)
        plain_to_lane(x, FORM_PACKED, lane,
                      plain_random_algebra(ring->nc, ring->terms, random_size(ring->terms)), 1,
                      ring->terms);
}

static void run_on(int nc, int terms, unsigned seed, void (*check)(const Operands *))
{
    char name[64];
    snprintf(name, sizeof name, "SU(%d), %d terms, seed %u", nc, terms, seed);
    name_case(name);
    plain_seed(seed);
    const size_t mark = plain_mark();
    Operands o = {.ring = ring_direct(nc, terms), .lane = (int)(seed % LANES)};
    Vec **series[] = {&o.a, &o.b, &o.c, &o.x, &o.y, o.out, o.out + 1, o.out + 2, o.out + 3};
    for (size_t i = 0; i < sizeof series / sizeof *series; i++)
        *series[i] = lanes_alloc(o.ring.group);
    for (int i = 0; i < 3; i++) {
        draw_algebra(&o.ring, o.x);
        o.ring.op->exp(&o.ring, *series[i], 1, o.x);
    }
    draw_algebra(&o.ring, o.x);
    draw_algebra(&o.ring, o.y);
    check(&o);
    for (size_t i = 0; i < sizeof series / sizeof *series; i++)
        free(*series[i]);
    plain_release(mark);
}

static void for_each_length(void (*check)(const Operands *))
{
    for (int nc = 2; nc <= NC_MAX; nc++)
        for (unsigned i = 0; tests_group(nc) && i < sizeof LENGTHS / sizeof *LENGTHS; i++)
            if (nc <= 3 || LENGTHS[i] <= 13)
                run_on(nc, LENGTHS[i], i, check);
}

static void check_products(const Operands *o)
{
    const Plain a = group(o, o->a), b = group(o, o->b), y = algebra(o, o->y);
    o->ring.op->mul(&o->ring, o->out[0], o->a, o->b);
    assert_same("a b", group(o, o->out[0]), plain_mul(a, b));
    assert_truncation("a b", group(o, o->out[0]), plain_mul(number(a), number(b)));
    o->ring.op->mul_adj(&o->ring, o->out[0], o->a, o->b);
    assert_same("a b^+", group(o, o->out[0]), plain_mul(a, plain_adjoint(b)));
    assert_truncation("a b^+", group(o, o->out[0]), plain_mul(number(a), plain_adjoint(number(b))));
    const Plain sum = plain_add(algebra(o, o->x), 1, plain_mul(plain_mul(a, y), plain_adjoint(a)));
    o->ring.op->add_conjugate(&o->ring, o->out[0], o->x, o->a, o->y);
    assert_same("x + a y a^+", algebra(o, o->out[0]), sum);
    o->ring.op->mul(&o->ring, o->b, o->a, o->b);
    assert_same("a b in the place of b", group(o, o->b), plain_mul(a, b));
}

static void products_match_plain_matrices(void **state)
{
    (void)state;
    for_each_length(check_products);
}

static void check_loop(const Operands *o)
{
    const Plain a = group(o, o->a), back = plain_adjoint(group(o, o->b)), loop = plain_mul(a, back);
    Vec *trace = o->out[2];
    for (int k = 0; k < o->ring.terms; k++)
        trace[k] = lanes_splat(k);
    o->ring.op->close_loop(&o->ring, o->out[0], o->out[1], trace, o->a, o->b);
    assert_same("near", algebra(o, o->out[0]), plain_project(loop));
    assert_same("far", algebra(o, o->out[1]), plain_project(plain_mul(back, a)));
    const Plain expected = plain_trace(loop);
    for (int k = 0; k < o->ring.terms; k++)
        assert_below("trace", trace[k][o->lane] - k - creal(expected.c[k + 1]), 1e-12);
}

static void a_loop_closes_from_both_ends(void **state)
{
    (void)state;
    for_each_length(check_loop);
}

static void check_linear(const Operands *o)
{
    const Ring *ring = &o->ring;
    const Plain g = plain_coupling(ring->nc, ring->terms, 0), y = algebra(o, o->y);
    ring->op->project(ring, o->out[0], o->a);
    assert_same("Pi(a)", algebra(o, o->out[0]), plain_project(group(o, o->a)));
    const Factor f = {2, .term = {0.3, -0.8}};
    const Plain g2 = plain_mul(g, g);
    const Plain factor =
        plain_add(plain_add(plain_one(ring->nc), 0.3, g2), -0.8, plain_mul(g2, g2));
    Plain sum = plain_mul(algebra(o, o->x), factor);
    ring->op->scale(ring, o->x, &f);
    assert_same("f x", algebra(o, o->x), sum);
    const Plain eta = {ring->nc, 0, plain_entry(y, 1, 0, 0)};
    sum = plain_add(sum, 1, plain_mul(plain_mul(g, factor), eta));
    ring->op->add_noise(ring, o->x, &f, o->y);
    assert_same("x + g f eta", algebra(o, o->x), sum);
}

static void linear_operations_match(void **state)
{
    (void)state;
    for_each_length(check_linear);
}

static void check_exp_and_log(const Operands *o)
{
    const Plain x = plain_scale(-0.8, algebra(o, o->x)), a = group(o, o->a);
    o->ring.op->exp(&o->ring, o->out[0], -0.8, o->x);
    assert_same("exp", group(o, o->out[0]), plain_exp(x));
    assert_truncation("exp", group(o, o->out[0]), plain_exp(number(x)));
    ring_log(&o->ring, o->out[0], o->a);
    assert_same("log", algebra(o, o->out[0]), plain_log(a));
    assert_truncation("log", algebra(o, o->out[0]), plain_log(number(a)));
}

static void exp_and_log_match_taylor_series(void **state)
{
    (void)state;
    for_each_length(check_exp_and_log);
}

/* A small push off the group, hermitian and along the phase, is the defect, and is undone. */
static void check_defect(const Operands *o)
{
    const int nc = o->ring.nc, terms = o->ring.terms;
    const Plain a = group(o, o->a), any = plain_random(nc, terms, 1e-8);
    const Plain push =
        plain_mul(plain_coupling(nc, terms, 0), plain_add(any, -1, plain_project(any)));
    plain_to_lane(o->a, FORM_MATRIX, o->lane, plain_add(a, 1, plain_mul(push, a)), 1, terms);
    series_defect(&o->ring, o->out[0], o->a);
    assert_same("1 + defect", group(o, o->out[0]), plain_add(push, 1, plain_one(nc)));
    o->ring.op->reunitarise(&o->ring, o->a);
    assert_same("the projection", group(o, o->a), a);
}

static void the_defect_is_found_and_removed(void **state)
{
    (void)state;
    for_each_length(check_defect);
}

static void check_group_laws(const Operands *o)
{
    const Ring *ring = &o->ring;
    Vec *const *t = o->out;
    ring->op->mul(ring, t[0], o->a, o->b);
    ring->op->mul(ring, t[1], t[0], o->c);
    ring->op->mul(ring, t[2], o->b, o->c);
    ring->op->mul(ring, t[3], o->a, t[2]);
    assert_same("(a b) c", group(o, t[1]), group(o, t[3]));
    assert_same("det", plain_det(group(o, t[1])), plain_one(1));
    ring->op->mul_adj(ring, t[2], t[1], o->c);
    assert_same("a b c c^+", group(o, t[2]), group(o, t[0]));

    const Ring low = ring_direct(ring->nc, (ring->terms + 1) / 2);
    memcpy(t[2], t[0], ring->group * sizeof(Vec));
    low.op->mul(&low, t[2], o->a, o->b);
    assert_same("the product of fewer terms", group(o, t[2]), group(o, t[0]));
}

static void check_exponential_laws(const Operands *o)
{
    const Ring *ring = &o->ring;
    Vec *const *t = o->out;
    const double r = plain_uniform(), s = plain_uniform();
    ring->op->exp(ring, t[0], r, o->x);
    ring->op->exp(ring, t[1], s, o->x);
    ring->op->mul(ring, t[2], t[0], t[1]);
    ring_log(ring, t[3], t[2]);
    assert_same("log(exp(r x) exp(s x))", algebra(o, t[3]), plain_scale(r + s, algebra(o, o->x)));

    ring->op->mul(ring, t[1], o->a, t[0]);
    ring->op->mul_adj(ring, t[0], t[1], o->a);
    memset(t[3], 0, ring->algebra * sizeof(Vec));
    ring->op->add_conjugate(ring, t[2], t[3], o->a, o->x);
    ring->op->exp(ring, t[1], r, t[2]);
    assert_same("exp(a x a^+)", group(o, t[1]), group(o, t[0]));
}

static void random_series_obey_the_laws(void **state)
{
    (void)state;
    for (int nc = 2; nc <= NC_MAX; nc++)
        for (unsigned seed = 0; tests_group(nc) && seed < (nc <= 3 ? 300 : 16); seed++) {
            run_on(nc, 1 + (int)(seed % 31), seed, check_group_laws);
            run_on(nc, 1 + (int)(seed % 31), seed, check_exponential_laws);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_match_plain_matrices),
        cmocka_unit_test(a_loop_closes_from_both_ends),
        cmocka_unit_test(linear_operations_match),
        cmocka_unit_test(exp_and_log_match_taylor_series),
        cmocka_unit_test(the_defect_is_found_and_removed),
        cmocka_unit_test(random_series_obey_the_laws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

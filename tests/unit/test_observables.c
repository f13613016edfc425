/* Wilson loops, norms and Landau gauge. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "gauge/landau.h"
#include "gauge/loops.h"
#include "gauge/norm.h"
#include "gauge/transform.h"
#include "unit/cases.h"
#include "unit/theory.h"

static const Shape SHAPES[] = {{{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{4, 4, 2, 3}, 1}, {{0}, 0}};

static void assert_loop(const Links *links, int r, int t, Plain expected)
{
    double w[ORDER_MAX];
    wilson_loop(links, r, t, w);
    for (int k = 2; k <= expected.degree; k += 2)
        assert_below("the error of a loop", w[k / 2 - 1] - creal(expected.c[k]),
                     1e-12 * fmax(1, cabs(expected.c[k])));
}

static void check_loops(Settings settings, const Links *links, const PlainField *u)
{
    (void)settings;
    static const int sides[][2] = {{1, 1}, {2, 1}, {2, 2}, {3, 7}};
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++)
        assert_loop(links, sides[i][0], sides[i][1], theory_mean_loop(u, sides[i][0], sides[i][1]));
}

static void loops_match_walks_across_the_boundary(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_loops);
}

static double rms_size(const PlainField *field, int power)
{
    double sum = 0;
    FOR_SITE (x, field->lattice)
        for (int part = 0; part < field->parts; part++)
            sum += pow(plain_size(plainfield_get(field, x, part), power), 2);
    return sqrt(sum / field->parts / (double)lattice_volume(field->lattice));
}

/* Multiplying each link by 1 + z g^2 takes it out of unitarity by Re z and turns det U by Im z. */
static void check_norms(Settings settings, const Links *links, const PlainField *u)
{
    const int terms = u->degree;
    double norm[4 * ORDER_MAX];
    links_norms(links, norm);
    for (int k = 1; k <= terms; k++) {
        assert_below("the error of u", norm[k - 1] - rms_size(u, k) / sqrt(settings.nc), 1e-13);
        assert_below("d", norm[terms + k - 1], 1e-14);
    }
    const Plain g = plain_coupling(settings.nc, terms, 0);
    const Plain factor = plain_add(plain_one(settings.nc), 3e-7 + 4e-7 * I, plain_mul(g, g));
    FOR_SITE (x, links->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++)
            plainfield_set(u, x, mu, plain_mul(factor, plainfield_get(u, x, mu)));
    plainfield_to_series(links->link, u);
    links_norms(links, norm);
    for (int k = 1; k <= terms; k++)
        assert_below("the error of d", norm[terms + k - 1] - (k == 2 ? 5e-7 : 0), 1e-12);
}

static void norms_give_size_and_defect(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_norms);
}

static Divergence plain_divergence(const PlainField *u)
{
    const PlainField a = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    const PlainField divergence = plainfield_new(u->lattice, u->degree, 1, 0);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++)
            plainfield_set(&a, x, mu, plain_log(plainfield_get(u, x, mu)));
    FOR_SITE (x, u->lattice)
        plainfield_set(&divergence, x, 0, theory_divergence(&a, x));
    Divergence worst = {0, 0};
    for (int k = 1; k <= u->degree; k++) {
        const double ratio = rms_size(&divergence, k) / rms_size(&a, k);
        if (!(ratio <= worst.ratio))
            worst = (Divergence){k, ratio};
    }
    return worst;
}

static void check_landau(Settings settings, const Links *links, const PlainField *u)
{
    (void)settings;
    const double tolerance = 1e-12;
    const Divergence found = landau_divergence(links), expected = plain_divergence(u);
    assert_int_equal(found.power, expected.power);
    assert_below("the error of the ratio", found.ratio - expected.ratio, 1e-12);

    /* With no tolerance to meet, one sweep must do. */
    Landau *landau = landau_create(links->lattice, &links->ring);
    assert_below("the divergence that is claimed", landau_fix(landau, links, INFINITY).ratio,
                 tolerance);
    const PlainField fixed = links_as_plain(links);
    assert_below("the divergence", plain_divergence(&fixed).ratio, tolerance);
    assert_in_group(&fixed);
    assert_loop(links, 1, 1, theory_mean_loop(u, 1, 1));

    /* The twist leaves no freedom, so every copy of the field ends in the same place. */
    Field g = field_create(links->lattice, links->ring.group, FORM_MATRIX);
    random_elements(links->lattice, &g, 1);
    gauge_transform(links, &g);
    landau_fix(landau, links, tolerance);
    const PlainField again = links_as_plain(links);
    assert_same_fields("a gauge copy, once fixed", &again, &fixed);
    field_destroy(&g);
    landau_destroy(landau);
}

static void landau_gauge_is_reached_and_unique(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_landau);
    for_each_case((const Shape[]){{{4, 4, 6, 8}, 1}, {{0}, 0}}, check_landau);
}

static void check_extremes(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    Links cold = links_create(links->lattice, settings.order);
    Landau *landau = landau_create(links->lattice, &links->ring);
    assert_true(landau_fix(landau, &cold, 1e-12).ratio == 0);
    assert_true(landau_fix(landau, links, 1e-20).ratio > 1e-20);
    field_at(&links->link[1], 0)[links->ring.group - 1] = lanes_splat(NAN);
    const Divergence broken = landau_fix(landau, links, 1e-12);
    assert_true(isnan(broken.ratio));
    assert_int_equal(broken.power, links->ring.terms);
    landau_destroy(landau);
    links_destroy(&cold);
}

static void landau_gauge_owns_up_to_failure(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 2}, {{0}, 0}}, check_extremes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loops_match_walks_across_the_boundary),
        cmocka_unit_test(norms_give_size_and_defect),
        cmocka_unit_test(landau_gauge_is_reached_and_unique),
        cmocka_unit_test(landau_gauge_owns_up_to_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The links, their force and gauge transformations. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "cli/alloc.h"
#include "gauge/force.h"
#include "gauge/loops.h"
#include "gauge/transform.h"
#include "unit/cases.h"
#include "unit/theory.h"

static const Shape SMALL[] = {{{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 3}, {{0}, 0}};
static const Shape ALL[] = {
    {{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{4, 4, 6, 8}, 1}, {{6, 6, 6, 6}, 1}, {{0}, 0}};

static void place_force(Force *force, GaugeAction action, const Links *links, Arena *arena)
{
    force_place_near(force, links->lattice, arena, &links->ring);
    force_place_far(force, action, links->lattice, arena, &links->ring);
}

static PlainField force_of(GaugeAction action, const Links *links)
{
    const Lattice *lattice = links->lattice;
    Force force;
    Field out[DIMENSIONS];
    Arena arena = {0};
    place_force(&force, action, links, &arena);
    arena = (Arena){.base = lanes_alloc(arena.most)};
    place_force(&force, action, links, &arena);
    force_prepare(&force, links, 1, NULL, NULL, 0);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        out[mu] = field_create(lattice, links->ring.algebra, FORM_PACKED);
        for (size_t block = 0; block < lattice->blocks; block++)
            force_on_link(&force, links, block, mu, field_at(&out[mu], block),
                          lanes_scratch(FORCE_SPARE * links->ring.algebra));
    }
    const PlainField plain = plainfield_from_series(lattice, out, DIMENSIONS);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_destroy(&out[mu]);
    free(arena.base);
    return plain;
}

static void check_force(Settings settings, const Links *links, const PlainField *u)
{
    const PlainField found = force_of(settings.action, links),
                     expected = theory_force(settings.action, u);
    assert_same_fields("the force", &found, &expected);
    const PlainField number = plainfield_at(u, small_coupling(u->degree));
    const PlainField ordinary = theory_force(settings.action, &number);
    assert_fields_truncation("the force at a small g", &found, &ordinary);
}

static void the_force_sums_six_plaquettes(void **state)
{
    (void)state;
    for_each_case(ALL, check_force);
}

/* The action at beta = 1, with one link multiplied by exp(x). */
static double action_with(GaugeAction action, const PlainField *u, Site at, int mu, Plain x)
{
    const Plain link = plain_scale(1, plainfield_get(u, at, mu));
    plainfield_set(u, at, mu, plain_mul(plain_exp(x), link));
    const double plaquette = creal(theory_mean_loop(u, 1, 1).c[0]);
    const double rectangle = action.c1 != 0 ? creal(theory_mean_loop(u, 1, 2).c[0]) : 0;
    plainfield_set(u, at, mu, link);
    return (double)lattice_volume(u->lattice) *
           (6 * (1 - 8 * action.c1) * plaquette + 12 * action.c1 * rectangle);
}

/* The derivative along X is -2 Tr(X D). The links of the 16 corners touch every boundary. */
static void check_derivative(Settings settings, const Links *links, const PlainField *u)
{
    const double g = 0.02, h = 1e-4;
    const PlainField number = plainfield_at(u, g), force = force_of(settings.action, links);
    for (int corner = 0; corner < 16; corner++) {
        Site at;
        for (int mu = 0; mu < DIMENSIONS; mu++)
            at.x[mu] = (corner >> mu & 1) * (settings.extent[mu] - 1);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const Plain x = plain_project(plain_random(settings.nc, 0, 1));
            const Plain d = plain_at(plainfield_get(&force, at, mu), g);
            const double change = action_with(settings.action, &number, at, mu, plain_scale(h, x)) -
                                  action_with(settings.action, &number, at, mu, plain_scale(-h, x));
            assert_below("the derivative less the force",
                         change / (2 * h) + 2 * creal(plain_trace(plain_mul(x, d)).c[0]), 2e-9);
        }
    }
}

static void the_force_is_the_derivative_of_the_action(void **state)
{
    (void)state;
    for_each_case(SMALL, check_derivative);
}

static void check_rectangles(Settings settings, const Links *links, const PlainField *u)
{
    settings.action.c1 = -0.2;
    check_force(settings, links, u);
    if (settings.order == 7 && settings.nc <= 3)
        check_derivative(settings, links, u);
}

static void so_is_the_force_with_rectangles(void **state)
{
    (void)state;
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{4, 4, 6, 4}, 1}, {{0}, 0}},
        check_rectangles);
}

static void check_invariance(Settings settings, const Links *links, const PlainField *u)
{
    const Lattice *lattice = links->lattice;
    double before[2][MAX_ORDER], after[2][MAX_ORDER];
    wilson_loop(links, 1, 1, before[0]);
    wilson_loop(links, 3, 2, before[1]);
    Field g = field_create(lattice, links->ring.group, FORM_MATRIX);
    random_elements(lattice, &g, 1);
    const PlainField element = plainfield_from_series(lattice, &g, 1);
    gauge_transform(links, &g, NULL, NULL);
    field_destroy(&g);
    const PlainField found = links_as_plain(links), expected = theory_transform(u, &element);
    assert_same_fields("the transformed links", &found, &expected);
    wilson_loop(links, 1, 1, after[0]);
    wilson_loop(links, 3, 2, after[1]);
    for (int loop = 0; loop < 2; loop++)
        for (int n = 0; n < settings.order; n++)
            assert_below("the change of a loop", after[loop][n] - before[loop][n],
                         1e-12 * fmax(1, fabs(before[loop][n])));
}

static void loops_are_gauge_invariant(void **state)
{
    (void)state;
    for_each_case(ALL, check_invariance);
}

static void check_export(Settings settings, const Links *links, const PlainField *u)
{
    const size_t volume = lattice_volume(links->lattice),
                 matrix = (size_t)settings.nc * settings.nc;
    const size_t doubles = links_site_doubles(settings.nc, u->degree);
    double *sites = xcalloc(volume, doubles * sizeof *sites);
    links_export(links, sites, 0, 5);
    links_export(links, sites + 5 * doubles, 5, volume - 5);
    const double *next = sites;
    FOR_SITE (x, links->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++, next += doubles / DIMENSIONS)
            assert_memory_equal(next, plainfield_get(u, x, mu).c + matrix,
                                doubles / DIMENSIONS * sizeof *next);
    free(sites);
}

static void export_is_in_global_order(void **state)
{
    (void)state;
    for_each_case(ALL, check_export);
}

static void check_other_order(const Links *links, const PlainField *u, int order)
{
    const Lattice *lattice = links->lattice;
    const size_t volume = lattice_volume(lattice);
    double *sites = xcalloc(volume, links_site_doubles(lattice->nc, u->degree) * sizeof *sites);
    Links other = links_create(lattice, order);
    random_elements(lattice, other.link, DIMENSIONS);
    links_export(links, sites, 0, volume);
    links_import(&other, sites, u->degree, 0, volume);
    links_extend(&other, u->degree);
    const PlainField v = links_as_plain(&other);
    assert_in_group(&v);
    FOR_SITE (x, lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Plain found = plainfield_get(&v, x, mu), expected = plainfield_get(u, x, mu);
            found.degree = expected.degree = u->degree < v.degree ? u->degree : v.degree;
            assert_same("the common orders", found, expected);
        }
    links_destroy(&other);
    free(sites);
}

static void check_extension(Settings settings, const Links *links, const PlainField *u)
{
    check_other_order(links, u, 1);
    check_other_order(links, u, settings.order + 1);
    check_other_order(links, u, 16 * settings.order);
}

static void new_orders_leave_the_links_in_the_group(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 1}, {{3, 2, 2, 3}, 3}, {{0}, 0}}, check_extension);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_force_sums_six_plaquettes),
        cmocka_unit_test(the_force_is_the_derivative_of_the_action),
        cmocka_unit_test(so_is_the_force_with_rectangles),
        cmocka_unit_test(loops_are_gauge_invariant),
        cmocka_unit_test(export_is_in_global_order),
        cmocka_unit_test(new_orders_leave_the_links_in_the_group),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

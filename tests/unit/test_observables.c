/* Wilson and Polyakov loops, the flow and its energy, norms and Landau gauge. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "gauge/energy.h"
#include "gauge/flow.h"
#include "gauge/landau.h"
#include "gauge/loops.h"
#include "gauge/norm.h"
#include "gauge/transform.h"
#include "unit/cases.h"
#include "unit/theory.h"

static const Shape SHAPES[] = {{{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{4, 4, 2, 3}, 1}, {{0}, 0}};

/* found[n] is the real part of the coefficient of g^(2n+2). */
static void assert_even_powers(const char *what, const double *found, Plain expected)
{
    for (int k = 2; k <= expected.degree; k += 2)
        assert_below(what, found[k / 2 - 1] - creal(expected.c[k]),
                     1e-12 * fmax(1, cabs(expected.c[k])));
}

static void assert_loop(const Links *links, int r, int t, Plain expected)
{
    double w[MAX_ORDER];
    wilson_loop(links, r, t, w);
    assert_even_powers("the error of a loop", w, expected);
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

/* Adds a site's share to a mean over the lattice, which outlives the site's temporaries. */
static void add_to_mean(Plain mean, const PlainField *u, double weight, Plain number)
{
    for (int k = 0; k <= number.degree; k++)
        mean.c[k] += weight * number.c[k] / (double)lattice_volume(u->lattice);
}

/* The adjoint trace comes from its definition, the sum of (L E_ij L^+)_ij over the matrix units,
 * less 1 for the unit matrix. */
static void check_polyakov(Settings settings, const Links *links, const PlainField *u)
{
    if (twist_acts(settings.twist, TIME))
        return;
    const int nc = settings.nc;
    const Plain fundamental = plain_zero(1, u->degree), adjoint = plain_zero(1, u->degree);
    FOR_SITE (x, u->lattice) {
        Plain loop = plain_one(nc);
        for (int t = 0; t < settings.extent[TIME]; t++)
            loop = plain_mul(loop, plainfield_get(u, site_moved(x, TIME, t), TIME));
        add_to_mean(fundamental, u, -1.0 / nc, plain_trace(loop));
        for (int i = 0; i < nc * nc; i++) {
            const Plain unit = plain_zero(nc, 0);
            unit.c[i] = 1;
            const Plain image = plain_mul(plain_mul(loop, unit), plain_adjoint(loop));
            add_to_mean(adjoint, u, -1.0 / (nc * nc - 1),
                        plain_trace(plain_mul(plain_adjoint(unit), image)));
        }
    }
    double w[2 * MAX_ORDER];
    polyakov_loop(links, w);
    assert_even_powers("the error of the fundamental loop", w, fundamental);
    assert_even_powers("the error of the adjoint loop", w + settings.order, adjoint);
}

static void polyakov_loops_match_products_from_every_site(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_polyakov);
}

static void check_energy(Settings settings, const Links *links, const PlainField *u)
{
    const Plain clover = plain_zero(1, u->degree);
    FOR_SITE (x, u->lattice)
        for (int nu = 1; nu < DIMENSIONS; nu++)
            for (int mu = 0; mu < nu; mu++) {
                Plain sum = plain_zero(settings.nc, 0);
                for (int side = -1; side <= 1; side += 2) {
                    sum = plain_add(sum, 0.25, theory_loop(u, x, mu, side, nu, side));
                    sum = plain_add(sum, 0.25, theory_loop(u, x, nu, side, mu, -side));
                }
                const Plain strength = plain_project(sum);
                add_to_mean(clover, u, -1, plain_trace(plain_mul(strength, strength)));
            }
    double energy[2 * MAX_ORDER];
    energy_density(links, energy);
    assert_even_powers("the error of the plaquette energy", energy,
                       plain_scale(12 * settings.nc, theory_mean_loop(u, 1, 1)));
    assert_even_powers("the error of the clover energy", energy + settings.order, clover);
}

static void energy_matches_the_four_leaves(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_energy);
}

/* One step as arXiv:1006.4518 writes it, with all three forces kept. */
static PlainField plain_flow_step(const PlainField *u, double eps)
{
    static const double weight[3][3] = {
        {1.0 / 4}, {-17.0 / 36, 8.0 / 9}, {17.0 / 36, -8.0 / 9, 3.0 / 4}};
    const int nc = u->lattice->nc;
    PlainField w = *u, force[3];
    for (int i = 0; i < 3; i++) {
        force[i] = theory_force((GaugeAction){0}, &w);
        const PlainField next = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
        FOR_SITE (x, u->lattice)
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                Plain z = plain_zero(nc, 0);
                for (int j = 0; j <= i; j++)
                    z = plain_add(z, -2 * nc * eps * weight[i][j],
                                  plainfield_get(&force[j], x, mu));
                plainfield_set(&next, x, mu, plain_mul(plain_exp(z), plainfield_get(&w, x, mu)));
            }
        w = next;
    }
    return w;
}

/* The time is no multiple of the step, so it takes two steps of 0.06. */
static void check_flow(Settings settings, const Links *links, const PlainField *u)
{
    (void)settings;
    PlainField ordinary = plainfield_at(u, small_coupling(u->degree));
    for (int i = 0; i < 2; i++)
        ordinary = plain_flow_step(&ordinary, 0.06);
    wilson_flow(links, 0.12, 0.1);
    const PlainField series = links_as_plain(links);
    assert_fields_truncation("the flowed field", &series, &ordinary);
    assert_in_group(&series);
}

static void the_flow_of_a_series_is_that_of_ordinary_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 3}, {{3, 2, 2, 3}, 1}, {{0}, 0}}, check_flow);
}

/* With an error c eps^3, each halving of the step changes the links an eighth as much as the last.
 * Only the powers above g^1 test the terms that do not commute. */
static void check_flow_error(Settings settings, const Links *links, const PlainField *u)
{
    (void)settings;
    PlainField flowed[3];
    for (int i = 0; i < 3; i++) {
        plainfield_to_series(links->link, u);
        wilson_flow(links, 0.04, 0.01 / (1 << i));
        flowed[i] = links_as_plain(links);
    }
    for (int k = 1; k <= u->degree; k++) {
        double square[2] = {0};
        FOR_SITE (x, u->lattice)
            for (int i = 0; i < 2; i++) {
                const Plain change = plain_add(plainfield_get(&flowed[i], x, 0), -1,
                                               plainfield_get(&flowed[i + 1], x, 0));
                square[i] += pow(plain_size(change, k), 2);
            }
        assert_below("the power of the step, less 3", log2(square[0] / square[1]) / 2 - 3, 0.2);
    }
}

static void the_error_of_the_flow_falls_as_the_cube_of_the_step(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 3}, 2}, {{0}, 0}}, check_flow_error);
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
    double norm[4 * MAX_ORDER];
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
    gauge_transform(links, &g, NULL, NULL);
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
        cmocka_unit_test(polyakov_loops_match_products_from_every_site),
        cmocka_unit_test(energy_matches_the_four_leaves),
        cmocka_unit_test(the_flow_of_a_series_is_that_of_ordinary_matrices),
        cmocka_unit_test(the_error_of_the_flow_falls_as_the_cube_of_the_step),
        cmocka_unit_test(norms_give_size_and_defect),
        cmocka_unit_test(landau_gauge_is_reached_and_unique),
        cmocka_unit_test(landau_gauge_owns_up_to_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

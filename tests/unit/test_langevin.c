/* Whole steps of the chain, on direct products. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "langevin/chain.h"
#include "lattice/noise.h"
#include "unit/cases.h"
#include "unit/theory.h"

/* i sqrt(tau) eta for the given step, as ordinary matrices. */
static PlainField link_noise(const Settings *settings, const Lattice *lattice, uint64_t step)
{
    Field eta[DIMENSIONS];
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        eta[mu] = field_create(lattice, form_size(FORM_PACKED, lattice->nc), FORM_PACKED);
        noise_algebra(lattice, &eta[mu], (NoiseKey){settings->seed, step, NOISE_LINK + mu}, 1);
    }
    const PlainField linear = plainfield_from_series(lattice, eta, DIMENSIONS);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_destroy(&eta[mu]);
    return plainfield_at(&linear, sqrt(settings->tau));
}

static PlainField fermion_drift(const Settings *settings, const Links *links, const PlainField *u,
                                uint64_t step)
{
    const Lattice *lattice = links->lattice;
    Field noise = field_create(lattice, fermion_width(lattice, settings->fermions), FORM_MATRIX);
    noise_gaussian(lattice, &noise, (NoiseKey){settings->seed, step, NOISE_FERMION}, 0.5);
    const PlainField xi = plainfield_from_powers(lattice, &noise, 0, M_PI);
    field_destroy(&noise);
    const PlainField psi = solve_dirac(settings, links, &xi, u->degree);
    return theory_drift(settings, plain_coupling(lattice->nc, u->degree, 0), u, &psi, &xi);
}

/* The second of two steps, so that the workspace is not fresh. */
static void check_step(const Settings *settings, const Links *links)
{
    enum { AGE = 41 };
    Chain *chain = chain_create(settings, links, AGE - 1);
    chain_step(chain);
    const PlainField u = links_as_plain(links);
    const Plain plaquette = theory_mean_loop(&u, 1, 1);
    for (size_t n = 0; n < (size_t)settings->order; n++) {
        const double expected = creal(plaquette.c[2 * n + 2]);
        assert_below("the plaquette's error", chain_plaquette(chain)[n] - expected,
                     1e-12 * fmax(1, fabs(expected)));
    }
    const bool sea = settings->fermions != FERMIONS_NONE;
    const PlainField noise = link_noise(settings, links->lattice, AGE + 1);
    const PlainField drift = sea ? fermion_drift(settings, links, &u, AGE + 1) : noise;
    const PlainField expected = theory_step(settings, plain_coupling(settings->nc, u.degree, 0), &u,
                                            &noise, sea ? &drift : NULL);
    chain_step(chain);
    chain_destroy(chain);
    const PlainField found = links_as_plain(links);
    assert_same_fields("the links after a step", &found, &expected);
}

static void check_euler(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    check_step(&settings, links);
}

static void check_rk2(Settings settings, const Links *links, const PlainField *u)
{
    settings.integrator = INTEGRATOR_RK2;
    check_euler(settings, links, u);
}

static void check_staggered(Settings settings, const Links *links, const PlainField *u)
{
    settings.fermions = FERMIONS_STAGGERED;
    check_euler(settings, links, u);
}

static void check_wilson(Settings settings, const Links *links, const PlainField *u)
{
    settings.fermions = FERMIONS_WILSON;
    check_euler(settings, links, u);
}

static const Shape ANY[] = {{{2, 2, 2, 2}, 1}, {{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{0}, 0}};

static void a_gauge_step_follows_the_formulas(void **state)
{
    (void)state;
    for_each_case(ANY, check_euler);
    for_each_case(ANY, check_rk2);
    for_each_case((const Shape[]){{{6, 6, 6, 6}, 1}, {{0}, 0}}, check_euler);
}

static void a_step_with_fermions_follows_the_formulas(void **state)
{
    (void)state;
    for_each_case(ANY, check_wilson);
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 14}, {{4, 2, 2, 4}, 2}, {{4, 4, 6, 8}, 1}, {{0}, 0}},
        check_staggered);
}

/* The links after some steps from a cold start. */
static PlainField evolved(Settings settings, const Lattice *lattice, int order, int steps)
{
    settings.order = order;
    Links links = links_create(lattice, order);
    Chain *chain = chain_create(&settings, &links, 0);
    for (int step = 0; step < steps; step++)
        chain_step(chain);
    const PlainField u = links_as_plain(&links);
    chain_destroy(chain);
    links_destroy(&links);
    return u;
}

static void compare_orders(const Settings *settings, const Lattice *lattice, int steps)
{
    const PlainField high = evolved(*settings, lattice, settings->order, steps);
    assert_in_group(&high);
    for (int order = 1; order <= 3; order += 2) {
        const PlainField low = evolved(*settings, lattice, order, steps);
        const PlainField cut = plainfield_new(lattice, low.degree, DIMENSIONS, 0);
        FOR_SITE (x, lattice)
            for (int mu = 0; mu < DIMENSIONS; mu++)
                plainfield_set(&cut, x, mu, plainfield_get(&high, x, mu));
        assert_same_fields("the low orders", &cut, &low);
    }
}

/* Without the projection, the step alone must keep the links in the group. */
static void check_orders(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    settings.project_every = 0;
    for (Fermions kind = FERMIONS_NONE; kind <= FERMIONS_WILSON; kind++) {
        settings.fermions = kind;
        compare_orders(&settings, links->lattice, 12);
    }
    settings.fermions = FERMIONS_NONE;
    settings.integrator = INTEGRATOR_RK2;
    settings.project_every = 5;
    compare_orders(&settings, links->lattice, 12);
}

static void low_orders_ignore_high_ones_and_links_stay_in_the_group(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 14}, {{4, 2, 6, 2}, 4}, {{0}, 0}}, check_orders);
}

static void check_highest(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    if (settings.twist != TWIST_XY)
        return;
    settings.fermions = settings.nc == 2 ? FERMIONS_WILSON : FERMIONS_STAGGERED;
    settings.project_every = 2;
    compare_orders(&settings, links->lattice, 3);
}

static void the_highest_order_works(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, ORDER_MAX}, {{0}, 0}}, check_highest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gauge_step_follows_the_formulas),
        cmocka_unit_test(a_step_with_fermions_follows_the_formulas),
        cmocka_unit_test(low_orders_ignore_high_ones_and_links_stay_in_the_group),
        cmocka_unit_test(the_highest_order_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

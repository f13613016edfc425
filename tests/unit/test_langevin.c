/* Whole steps of the chain, on direct products. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "gauge/force.h"
#include "langevin/chain.h"
#include "langevin/sea.h"
#include "lattice/noise.h"
#include "unit/cases.h"
#include "unit/theory.h"

/* factor i sqrt(tau) eta for the given step, as ordinary matrices. */
static PlainField link_noise(const Settings *settings, const Lattice *lattice, uint64_t step,
                             Purpose purpose, double factor)
{
    Field eta[DIMENSIONS];
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        eta[mu] = field_create(lattice, form_size(FORM_PACKED, lattice->nc), FORM_PACKED);
        noise_algebra(lattice, &eta[mu], (NoiseKey){settings->seed, step, purpose + mu}, factor);
    }
    const PlainField linear = plainfield_from_series(lattice, eta, DIMENSIONS);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_destroy(&eta[mu]);
    return plainfield_at(&linear, sqrt(settings->tau));
}

/* The psi that the sea leaves behind. */
static PlainField sea_solution(const Settings *settings, const Links *links, uint64_t step)
{
    Sea sea;
    Arena arena = {0};
    for (int pass = 0; pass < 2; pass++) {
        arena = (Arena){.base = pass ? lanes_alloc(arena.most) : NULL};
        sea_place_noise(&sea, settings, links->lattice, &arena);
        sea_place_solution(&sea, settings, links->lattice, &arena);
    }
    sea_open(&sea, settings, links->lattice);
    sea_solve(&sea, settings, links, step, 0);
    const PlainField psi =
        plainfield_from_powers(links->lattice, sea.solution.psi, links->ring.terms - 2, M_PI);
    sea_close(&sea);
    free(arena.base);
    return psi;
}

/* It takes psi from the sea, once that is shown to solve its equation. */
static PlainField compensated_drift(const Settings *settings, const Links *links,
                                    const PlainField *u, const PlainField *xi, uint64_t step)
{
    const Lattice *lattice = links->lattice;
    const int *extent = settings->extent;
    const bool roomy = extent[0] > 2 && extent[1] > 2 && extent[2] > 2 && extent[3] > 2;
    const double c = settings->fermions == FERMIONS_WILSON && roomy ? 0.25 : 0,
                 w = theory_flavours(settings);
    const Plain g = plain_coupling(lattice->nc, u->degree, 0);
    const PlainField left = link_noise(settings, lattice, step + 1, NOISE_LINK, w / 4);
    const PlainField re = link_noise(settings, lattice, step + 2, NOISE_LINK, w / 4);
    const PlainField im = link_noise(settings, lattice, step, NOISE_COMPENSATION, w / 4);
    const PlainField right = plainfield_add(&re, I, &im), psi = sea_solution(settings, links, step);
    const PlainField once = plainfield_add(&psi, -c, xi), twice = plainfield_add(&once, -c, xi);
    const PlainField whole = theory_add_hops(settings, g, u, xi, &right, &twice);
    const PlainField source = theory_fermion(settings, &whole);
    const PlainField image = theory_dirac(settings, g, u, &psi);
    const PlainField found = plainfield_cut(&image, psi.degree),
                     expected = plainfield_cut(&source, psi.degree);
    assert_same_at_scale("M psi", &found, &expected, envelope(&psi));
    const PlainField chi = theory_add_hops(settings, g, u, xi, &left, &once);
    return theory_drift(settings, g, u, &once, &chi);
}

static PlainField fermion_drift(const Settings *settings, const Links *links, const PlainField *u,
                                uint64_t step)
{
    const Lattice *lattice = links->lattice;
    Field noise = field_create(lattice, fermion_width(lattice, settings->fermions), FORM_MATRIX);
    noise_gaussian(lattice, &noise, (NoiseKey){settings->seed, step, NOISE_FERMION}, 0.5);
    const PlainField xi = plainfield_from_powers(lattice, &noise, 0, M_PI);
    field_destroy(&noise);
    if (settings->drift == DRIFT_COMPENSATED)
        return compensated_drift(settings, links, u, &xi, step);
    const PlainField psi = solve_dirac(settings, links, &xi, u->degree);
    return theory_drift(settings, plain_coupling(lattice->nc, u->degree, 0), u, &psi, &xi);
}

/* The second of two steps, so that the workspace is not fresh. `step` of the run precede it. */
static void check_step(const Settings *settings, const Links *links, int step)
{
    enum { AGE = 41 };
    Chain *chain = chain_create(settings, links, AGE - 1, step - 1);
    chain_step(chain);
    const PlainField u = links_as_plain(links);
    const Plain plaquette = theory_mean_loop(&u, 1, 1);
    for (size_t n = 0; n < (size_t)settings->order; n++) {
        const double expected = creal(plaquette.c[2 * n + 2]);
        assert_below("the plaquette's error", chain_measure(chain)[n] - expected,
                     1e-12 * fmax(1, fabs(expected)));
    }
    const bool sea = settings->fermions != FERMIONS_NONE && step % settings->sea_every == 0;
    const PlainField noise[2] = {link_noise(settings, links->lattice, AGE + 1, NOISE_LINK, 1),
                                 link_noise(settings, links->lattice, AGE + 2, NOISE_LINK, 1)};
    const PlainField drift = sea ? fermion_drift(settings, links, &u, AGE + 1) : *noise;
    const PlainField expected = theory_step(settings, plain_coupling(settings->nc, u.degree, 0), &u,
                                            noise, sea ? &drift : NULL);
    chain_step(chain);
    chain_destroy(chain);
    const PlainField found = links_as_plain(links);
    assert_same_fields("the links after a step", &found, &expected);
}

static void check_euler(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    check_step(&settings, links, settings.sea_every);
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

/* In each theory that the lattice allows. */
static void check_lm(Settings settings, const Links *links, const PlainField *u)
{
    settings.integrator = INTEGRATOR_LM;
    check_euler(settings, links, u);
    settings.drift = DRIFT_COMPENSATED;
    check_wilson(settings, links, u);
    if (settings.extent[0] % 2 == 0)
        check_staggered(settings, links, u);
}

static void check_adjoint(Settings settings, const Links *links, const PlainField *u)
{
    settings.representation = REPRESENTATION_ADJOINT;
    check_wilson(settings, links, u);
    check_lm(settings, links, u);
}

static void check_clock(Settings settings, const Links *links, const PlainField *u)
{
    settings.clock = (Factor){3, .term = {0.9, -0.4, 0.6}};
    check_rk2(settings, links, u);
    settings.sea_every = 3;
    settings.fermions = FERMIONS_WILSON;
    check_step(&settings, links, 4);
    settings.fermions = FERMIONS_NONE;
    check_lm(settings, links, u);
    if (settings.twist == TWIST_XY)
        check_adjoint(settings, links, u);
}

static void check_rectangles(Settings settings, const Links *links, const PlainField *u)
{
    settings.action.c1 = -0.2;
    check_rk2(settings, links, u);
    settings.integrator = INTEGRATOR_LM;
    check_wilson(settings, links, u);
}

static const Shape ANY[] = {{{2, 2, 2, 2}, 1}, {{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{0}, 0}};

static void a_gauge_step_follows_the_formulas(void **state)
{
    (void)state;
    for_each_case(ANY, check_euler);
    for_each_case(ANY, check_rk2);
    for_each_case((const Shape[]){{{2, 3, 2, 2}, 2}, {{0}, 0}}, check_rectangles);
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

static void an_lm_step_follows_the_formulas(void **state)
{
    (void)state;
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 1}, {{2, 2, 2, 2}, 8}, {{3, 4, 3, 3}, 2}, {{0}, 0}},
        check_lm);
}

static void a_step_with_adjoint_fermions_follows_the_formulas(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 3}, {{3, 3, 3, 3}, 2}, {{0}, 0}}, check_adjoint);
}

static void a_step_with_a_clock_and_a_sparse_sea_follows_the_formulas(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 6}, {{3, 3, 3, 3}, 3}, {{0}, 0}}, check_clock);
}

/* The links after some steps from a cold start. */
static PlainField evolved(Settings settings, const Lattice *lattice, int order, int steps)
{
    settings.order = order;
    Links links = links_create(lattice, order);
    Chain *chain = chain_create(&settings, &links, 0, 0);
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
        const PlainField cut = plainfield_cut(&high, low.degree);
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
    settings.integrator = INTEGRATOR_LM;
    settings.drift = DRIFT_COMPENSATED;
    settings.project_every = 2;
    compare_orders(&settings, links->lattice, 3);
}

static void the_highest_order_works(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, MAX_ORDER}, {{0}, 0}}, check_highest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gauge_step_follows_the_formulas),
        cmocka_unit_test(a_step_with_fermions_follows_the_formulas),
        cmocka_unit_test(an_lm_step_follows_the_formulas),
        cmocka_unit_test(a_step_with_adjoint_fermions_follows_the_formulas),
        cmocka_unit_test(a_step_with_a_clock_and_a_sparse_sea_follows_the_formulas),
        cmocka_unit_test(low_orders_ignore_high_ones_and_links_stay_in_the_group),
        cmocka_unit_test(the_highest_order_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

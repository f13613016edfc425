/* Stout links, and the drift of a sea that lives on them. */
#include <stdlib.h>

#include "langevin/chain.h"
#include "langevin/sea.h"
#include "unit/cases.h"
#include "unit/theory.h"
#include "unit/within.h"

static Plain path(Plain a, Plain b, Plain c)
{
    return plain_mul(plain_mul(a, b), c);
}

/* Equations (1) to (3) of hep-lat/0311018, where i Q = Pi(C U^+) with the staples C. */
static PlainField smeared(Stout stout, const PlainField *u)
{
    if (stout.steps == 0)
        return *u;
    const PlainField v = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Plain c = plain_zero(u->lattice->nc, 0);
            for (int nu = 0; nu < DIMENSIONS; nu++) {
                if (nu == mu)
                    continue;
                const Site y = site_moved(x, nu, -1);
                c = plain_add(c, stout.rho,
                              path(plainfield_get(u, x, nu),
                                   plainfield_get(u, site_moved(x, nu, 1), mu),
                                   plain_adjoint(plainfield_get(u, site_moved(x, mu, 1), nu))));
                c = plain_add(c, stout.rho,
                              path(plain_adjoint(plainfield_get(u, y, nu)),
                                   plainfield_get(u, y, mu),
                                   plainfield_get(u, site_moved(y, mu, 1), nu)));
            }
            const Plain link = plainfield_get(u, x, mu);
            plainfield_set(
                &v, x, mu,
                plain_mul(plain_exp(plain_project(plain_mul(c, plain_adjoint(link)))), link));
        }
    return smeared((Stout){stout.rho, stout.steps - 1}, &v);
}

static void check_links(Settings settings, const Links *links, const PlainField *u)
{
    const Stout stout = {0.11, u->degree > 2 ? 2 : MOST_STOUT_STEPS};
    const PlainField expected = smeared(stout, u);
    const Plain plaquette = theory_mean_loop(&expected, 1, 1);
    settings.loop_stout = stout;
    Chain *chain = chain_create(&settings, links, 0, 0);
    for (size_t n = 0; n < (size_t)settings.order; n++)
        assert_within(chain_measure(chain)[n], creal(plaquette.c[2 * n + 2]), 1e-12);
    chain_destroy(chain);

    stout_smear(links, stout);
    const PlainField found = links_as_plain(links);
    assert_same_fields("the smeared links", &found, &expected);
}

static void the_links_and_their_plaquette_are_those_of_plain_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 3}, {{3, 2, 2, 3}, 1}, {{0}, 0}}, check_links);
}

typedef struct {
    PlainField xi, psi, drift;
} Draw;

static Draw draw_sea(const Settings *settings, const Links *links)
{
    const Lattice *lattice = links->lattice;
    Sea sea;
    Smearing smearing;
    Insertions work;
    Force force;
    Arena arena = {0};
    for (int pass = 0; pass < 2; pass++) {
        arena = (Arena){.base = pass ? lanes_alloc(arena.most) : NULL};
        sea_place_noise(&sea, settings, lattice, &arena);
        sea_place_solution(&sea, settings, lattice, &arena);
        smearing_place(&smearing, settings->stout, lattice, &arena, links->ring, NULL, true);
        insertions_place(&work, lattice, &arena, &links->ring);
        force_place_near(&force, lattice, &arena, &links->ring);
    }
    sea_open(&sea, settings, lattice);
    sea_solve(&sea, settings, smearing_apply(&smearing, links), 1, 0);
    sea_drift(&sea, settings, links, sea.solution.psi, force.near, &work, &smearing);
    const Draw draw = {plainfield_from_powers(lattice, &sea.source.xi, 0, M_PI),
                       plainfield_from_powers(lattice, sea.solution.psi, sea.solution.top, M_PI),
                       plainfield_from_series(lattice, force.near, DIMENSIONS)};
    sea_close(&sea);
    free(arena.base);
    return draw;
}

/* -g^2 tau w Re xi^+ (2 H psi + C (psi - xi/4)) at fixed psi, with the forward hops H and the
 * clover term C on smeared links, after each link of one site has been multiplied by exp(h x_mu).
 */
static Plain action(const Settings *settings, Plain g, const PlainField *u, const Draw *draw,
                    Site at, const Plain *x, double h)
{
    const PlainField moved = plainfield_add(u, 0, u),
                     ones = plainfield_new(u->lattice, 0, DIMENSIONS, 0);
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        plainfield_set(&moved, at, mu,
                       plain_mul(plain_exp(plain_scale(h, x[mu])), plainfield_get(u, at, mu)));
        FOR_SITE (y, u->lattice)
            plainfield_set(&ones, y, mu, plain_scale(2, plain_one(settings->nc)));
    }
    const PlainField v = smeared(settings->stout, &moved);
    const PlainField less = plainfield_add(&draw->psi, -0.25, &draw->xi);
    const PlainField local = settings->csw.count > 0 ? theory_clover(settings, g, &v, &less)
                                                     : plainfield_add(&less, -1, &less);
    const PlainField image =
        theory_add_hops(settings, plain_one(settings->nc), &v, &local, &ones, &draw->psi);
    const Plain square = plain_scale(1.0 / settings->nc, plain_trace(plain_mul(g, g)));
    return plain_scale(-settings->tau * theory_flavours(settings),
                       plain_mul(square, theory_overlap(&draw->xi, &image)));
}

/* The derivative along x is -2 Tr(x F): at each power of g for g = 0, or else at that number. The
 * two corners touch every boundary, from both sides. */
static void check_derivative(const Settings *settings, const PlainField *u, const Draw *draw,
                             double g)
{
    const double h = 1e-4;
    const Plain coupling = plain_coupling(settings->nc, u->degree, g);
    for (int corner = 0; corner <= 1; corner++) {
        Site at;
        Plain x[DIMENSIONS], found = plain_zero(1, 0);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            at.x[mu] = corner * (settings->extent[mu] - 1);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            x[mu] = plain_project(plain_random(settings->nc, 0, 1));
            found = plain_add(found, -2,
                              plain_trace(plain_mul(x[mu], plainfield_get(&draw->drift, at, mu))));
        }
        const Plain change = plain_add(action(settings, coupling, u, draw, at, x, h), -1,
                                       action(settings, coupling, u, draw, at, x, -h));
        for (int k = 0; k <= u->degree; k++)
            assert_within(creal(found.c[k]), creal(change.c[k]) / (2 * h),
                          1e-6 * (g > 0 ? g * g : 1));
    }
}

static void check_drift(Settings settings, const Links *links, const PlainField *u)
{
    const bool as_series = settings.extent[0] == 2, clover = settings.twist != TWIST_XYZ;
    if (settings.nc > 3 && !(as_series && settings.twist == TWIST_XYZ))
        return;
    settings.stout = (Stout){0.13, as_series ? 3 : 2};
    settings.fermions = as_series && !clover ? FERMIONS_STAGGERED : FERMIONS_WILSON;
    settings.csw = (BetaSeries){{1.3, -0.8}, clover ? 2 : 0};
    const Draw draw = draw_sea(&settings, links);
    if (!as_series) {
        const double g = 0.01;
        const PlainField number = plainfield_at(u, g);
        check_derivative(
            &settings, &number,
            &(Draw){draw.xi, plainfield_at(&draw.psi, g), plainfield_at(&draw.drift, g)}, g);
        return;
    }
    const PlainField v = smeared(settings.stout, u);
    const PlainField image =
        theory_dirac(&settings, plain_coupling(settings.nc, u->degree, 0), &v, &draw.psi);
    const PlainField found = plainfield_cut(&image, draw.psi.degree);
    assert_same_at_scale("M psi", &found, &draw.xi, envelope(&draw.psi));
    check_derivative(&settings, u, &draw, 0);
}

static void the_drift_is_the_derivative_of_the_action_on_smeared_links(void **state)
{
    (void)state;
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 1}, {{2, 2, 2, 2}, 3}, {{3, 3, 3, 3}, 4}, {{0}, 0}},
        check_drift);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_links_and_their_plaquette_are_those_of_plain_matrices),
        cmocka_unit_test(the_drift_is_the_derivative_of_the_action_on_smeared_links),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

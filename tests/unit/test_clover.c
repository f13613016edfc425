/* The clover term in the operator, and its drift. */
#include <stdlib.h>
#include <string.h>

#include "fermion/clover.h"
#include "unit/cases.h"
#include "unit/theory.h"
#include "unit/within.h"

static const BetaSeries CSW = {{1.3, -0.8}, 2};

static void check_operator(Settings settings, const Links *links, const PlainField *u)
{
    const double g = small_coupling(u->degree);
    const PlainField number = plainfield_at(u, g);
    settings.fermions = FERMIONS_WILSON;
    settings.csw = CSW;
    settings.mass.term[0] = 1;
    for (int adjoint = 0; adjoint <= 1; adjoint++) {
        settings.representation = (Representation)adjoint;
        const PlainField any = random_plainfield(links->lattice, 0, 4, M_PI);
        const PlainField xi = theory_fermion(&settings, &any);
        const PlainField psi = solve_dirac(&settings, links, &xi, u->degree);
        const PlainField back =
            theory_dirac(&settings, plain_coupling(settings.nc, u->degree, 0), u, &psi);
        assert_same_at_scale("M psi", &back, &xi, envelope(&psi));
        if (adjoint || u->degree != 4)
            continue;
        const PlainField value = plainfield_at(&psi, g);
        const PlainField image =
            theory_dirac(&settings, plain_coupling(settings.nc, 0, g), &number, &value);
        const PlainField miss = plainfield_add(&image, -1, &xi);
        assert_below("M psi - xi at a small g", plain_size(envelope(&miss), 0),
                     10 * (1 + plain_size(envelope(&psi), u->degree)) * pow(g, u->degree + 1));
    }
}

static void the_operator_is_that_of_plain_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 4}, {{3, 4, 2, 3}, 2}, {{0}, 0}}, check_operator);
}

/* At weight 1, for a psi with no higher powers. */
static PlainField drift_of(const Settings *settings, const Links *links, const PlainField *xi,
                           const PlainField *psi)
{
    const Lattice *lattice = links->lattice;
    const Quark quark = {FERMIONS_WILSON, settings->representation, .csw = settings->csw};
    const int top = links->ring.terms - 2;
    Clover clover;
    Source source = {.compensation = NULL};
    Solution solution;
    Insertions work;
    Field force[DIMENSIONS];
    Arena arena = {0};
    for (int pass = 0; pass < 2; pass++) {
        arena = (Arena){.base = pass ? lanes_alloc(arena.most) : NULL};
        source.xi = field_place(lattice, &arena, fermion_width(lattice, quark.kind), FORM_MATRIX,
                                HALO_NONE);
        source.clover = clover_place(&clover, lattice, &arena, &quark, top);
        solution_place(&solution, lattice, &arena, quark.kind, top);
        insertions_place(&work, lattice, &arena, &links->ring);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            force[mu] = field_place(lattice, &arena, links->ring.algebra, FORM_PACKED, HALO_NONE);
    }
    memset(arena.base, 0, arena.most * sizeof(Vec));
    plainfield_to_powers(&source.xi, xi);
    plainfield_to_powers(solution.psi, psi);
    clover_drift(&work, links, &source, solution.psi, 1, force);
    const PlainField drift = plainfield_from_series(lattice, force, DIMENSIONS);
    free(arena.base);
    return drift;
}

/* -Re xi^+ C phi, with one link multiplied by exp(x). */
static double action_with(const Settings *settings, double g, const PlainField *u,
                          const PlainField pair[2], Site at, int mu, Plain x)
{
    const Plain link = plain_scale(1, plainfield_get(u, at, mu));
    plainfield_set(u, at, mu, plain_mul(plain_exp(x), link));
    const PlainField image =
        theory_clover(settings, plain_coupling(settings->nc, 0, g), u, &pair[1]);
    plainfield_set(u, at, mu, link);
    return -creal(theory_overlap(&pair[0], &image).c[0]);
}

/* The derivative along X is -2 Tr(X F)/g^2. The two corners touch every boundary, from both sides.
 */
static void check_derivative(Settings settings, const Links *links, const PlainField *u)
{
    const double g = 0.02, h = 1e-4;
    if (settings.nc > 3)
        return;
    settings.csw = CSW;
    for (int corner = 0; corner <= 1; corner++) {
        settings.representation = (Representation)((corner + settings.twist) % 2);
        const PlainField xi = random_plainfield(links->lattice, 0, 4, M_PI);
        const PlainField psi = random_plainfield(links->lattice, 2, 4, M_PI),
                         value = plainfield_at(&psi, g);
        const PlainField pair[2] = {xi, plainfield_add(&value, -0.25, &xi)};
        const PlainField number = plainfield_at(u, g),
                         drift = drift_of(&settings, links, &xi, &psi);
        Site at;
        for (int mu = 0; mu < DIMENSIONS; mu++)
            at.x[mu] = corner * (settings.extent[mu] - 1);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const Plain x = plain_project(plain_random(settings.nc, 0, 1));
            const Plain f = plain_at(plainfield_get(&drift, at, mu), g);
            const double change =
                action_with(&settings, g, &number, pair, at, mu, plain_scale(h, x)) -
                action_with(&settings, g, &number, pair, at, mu, plain_scale(-h, x));
            assert_within(-2 * creal(plain_trace(plain_mul(x, f)).c[0]) / (g * g), change / (2 * h),
                          2e-7);
        }
    }
}

static void the_drift_is_the_derivative_of_its_action(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 5}, {{3, 4, 3, 3}, 4}, {{0}, 0}},
                  check_derivative);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_operator_is_that_of_plain_matrices),
        cmocka_unit_test(the_drift_is_the_derivative_of_its_action),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The inverse Dirac operator, the propagator, and what the zero modes give. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cli/alloc.h"
#include "fermion/propagator.h"
#include "fermion/wave.h"
#include "fermion/zeromodes.h"
#include "unit/cases.h"
#include "unit/theory.h"

static int spins_of(const Settings *settings)
{
    return settings->fermions == FERMIONS_WILSON ? 4 : 1;
}

static PlainField random_fermion(const Settings *settings, const Lattice *lattice, double theta)
{
    const PlainField any = random_plainfield(lattice, 0, spins_of(settings), theta);
    return theory_fermion(settings, &any);
}

static void the_plain_gamma_matrices_anticommute(void **state)
{
    (void)state;
    Plain product = plain_one(4);
    for (int mu = 0; mu <= DIMENSIONS; mu++) {
        const Plain a = theory_gamma(mu);
        assert_same("gamma^+", plain_adjoint(a), a);
        for (int nu = 0; nu <= DIMENSIONS; nu++) {
            const Plain b = theory_gamma(nu);
            assert_same("the anticommutator", plain_add(plain_mul(a, b), 1, plain_mul(b, a)),
                        plain_scale(2 * (mu == nu), plain_one(4)));
        }
        product = plain_mul(product, a);
    }
    assert_same("the product of all five", product, plain_one(4));
}

static void check_inverse(const Settings *settings, const Links *links, const PlainField *u,
                          double theta)
{
    const int terms = u->degree;
    const PlainField xi = random_fermion(settings, links->lattice, theta);
    const PlainField psi = solve_dirac(settings, links, &xi, terms);
    const PlainField back = theory_dirac(settings, plain_coupling(settings->nc, terms, 0), u, &psi);
    assert_same_at_scale("M psi", &back, &xi, envelope(&psi));
}

static void check_wilson(Settings settings, const Links *links, const PlainField *u)
{
    settings.fermions = FERMIONS_WILSON;
    check_inverse(&settings, links, u, 0.7);
}

static void check_staggered(Settings settings, const Links *links, const PlainField *u)
{
    settings.fermions = FERMIONS_STAGGERED;
    check_inverse(&settings, links, u, M_PI);
}

static void check_massless(Settings settings, const Links *links, const PlainField *u)
{
    settings.mass = (BetaSeries){{0}, 1};
    check_staggered(settings, links, u);
    check_wilson(settings, links, u);
}

static void check_adjoint(Settings settings, const Links *links, const PlainField *u)
{
    settings.representation = REPRESENTATION_ADJOINT;
    check_massless(settings, links, u);
}

static void m_psi_is_xi_order_by_order(void **state)
{
    (void)state;
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 14}, {{3, 5, 2, 3}, 2}, {{4, 4, 6, 8}, 1}, {{0}, 0}},
        check_wilson);
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 28}, {{6, 6, 6, 6}, 1}, {{4, 4, 6, 8}, 1}, {{0}, 0}},
        check_staggered);
    for_each_case((const Shape[]){{{4, 2, 2, 4}, 3}, {{0}, 0}}, check_massless);
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 7}, {{4, 2, 2, 4}, 2}, {{0}, 0}}, check_adjoint);
}

/* The inverse on ordinary matrices, by steps psi += omega (xi - M psi). With the hermitian part of
 * M between `mass` and 8 + mass, they converge. */
static void check_ordinary_inverse(Settings settings, const Links *links, const PlainField *u)
{
    const double mass = 8, omega = 1 / (mass + 4), g = small_coupling(u->degree);
    const PlainField number = plainfield_at(u, g);
    settings.mass.term[0] = mass;
    for (Fermions kind = FERMIONS_STAGGERED; kind <= FERMIONS_WILSON; kind++) {
        settings.fermions = kind;
        const PlainField xi = random_fermion(&settings, links->lattice, M_PI);
        PlainField psi = plainfield_new(links->lattice, 0, xi.parts, M_PI);
        for (int i = 0; i < 45; i++) {
            const PlainField back =
                theory_dirac(&settings, plain_coupling(settings.nc, 0, g), &number, &psi);
            const PlainField residual = plainfield_add(&xi, -1, &back);
            psi = plainfield_add(&psi, omega, &residual);
        }
        const PlainField series = solve_dirac(&settings, links, &xi, u->degree);
        assert_fields_truncation("the inverse at a small g", &series, &psi);
    }
}

static void the_inverse_matches_ordinary_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 1}, {{2, 4, 2, 2}, 2}, {{0}, 0}},
                  check_ordinary_inverse);
}

/* The series at a small g solves the equation with real (Nc^2 - 1) x (Nc^2 - 1) links. */
static void check_real_links(Settings settings, const Links *links, const PlainField *u)
{
    if (settings.nc > 5)
        return; /* the real matrices cost Nc^7 */
    const double g = small_coupling(u->degree);
    const PlainField number = plainfield_at(u, g);
    settings.representation = REPRESENTATION_ADJOINT;
    settings.mass.term[0] = 1;
    for (Fermions kind = FERMIONS_STAGGERED; kind <= FERMIONS_WILSON; kind++) {
        settings.fermions = kind;
        const PlainField xi = random_fermion(&settings, links->lattice, M_PI);
        const PlainField series = solve_dirac(&settings, links, &xi, u->degree);
        const PlainField psi = plainfield_at(&series, g);
        const PlainField back =
            theory_dirac(&settings, plain_coupling(settings.nc, 0, g), &number, &psi);
        const PlainField miss = plainfield_add(&back, -1, &xi);
        /* What is cut off is g^5 = 1e-13 times a sum over the hops; the last term kept is 4e-11. */
        assert_below("M psi - xi", plain_size(envelope(&miss), 0),
                     10 * (1 + plain_size(envelope(&series), u->degree)) * pow(g, u->degree + 1));
    }
}

static void adjoint_hops_match_real_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 2}, {{0}, 0}}, check_real_links);
}

/* gamma_5, or for staggered fermions the sign (-1)^(x + y + z + t). */
static PlainField chirality(const PlainField *psi)
{
    if (psi->parts > 1)
        return theory_spin(theory_gamma(DIMENSIONS), psi);
    const PlainField out = theory_spin(plain_one(1), psi);
    FOR_SITE (x, psi->lattice)
        if ((x.x[0] + x.x[1] + x.x[2] + x.x[3]) % 2)
            plainfield_set(&out, x, 0, plain_scale(-1, plainfield_get(psi, x, 0)));
    return out;
}

/* gamma_5 M^-1 is hermitian between two random fields. */
static void check_hermiticity(Settings settings, const Links *links, const PlainField *u)
{
    const bool even = settings.extent[0] % 2 == 0;
    for (Fermions kind = even ? FERMIONS_STAGGERED : FERMIONS_WILSON; kind <= FERMIONS_WILSON;
         kind++) {
        settings.fermions = kind;
        PlainField xi[2], image[2];
        for (int i = 0; i < 2; i++) {
            xi[i] = random_plainfield(links->lattice, 0, spins_of(&settings), 2.1);
            const PlainField psi = solve_dirac(&settings, links, &xi[i], u->degree);
            image[i] = chirality(&psi);
        }
        assert_same("the matrix element", theory_overlap(&xi[0], &image[1]),
                    theory_overlap(&image[0], &xi[1]));
    }
}

static void the_inverse_is_gamma5_hermitian(void **state)
{
    (void)state;
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 14}, {{3, 5, 2, 3}, 3}, {{4, 4, 6, 8}, 1}, {{0}, 0}},
        check_hermiticity);
}

/* s and v from the whole 4 x 4 matrix S(p), with one source for each spin. */
static void plain_propagator(const Settings *settings, const Links *links, double theta, Plain *s,
                             Plain *v)
{
    const Lattice *lattice = links->lattice;
    const double weight = 1 / (4.0 * settings->nc * (double)lattice_volume(lattice));
    *s = *v = plain_zero(1, 0);
    for (int spin = 0; spin < 4; spin++) {
        const PlainField xi = plainfield_new(lattice, 0, 4, theta);
        FOR_SITE (x, lattice) {
            const double complex wave = cexp(I * theta * x.x[TIME] / settings->extent[TIME]);
            plainfield_set(&xi, x, spin, plain_scale(wave, plain_one(settings->nc)));
        }
        const PlainField psi = solve_dirac(settings, links, &xi, links->ring.terms);
        const PlainField turned = theory_spin(theory_gamma(TIME), &psi);
        *s = plain_add(*s, weight, theory_overlap(&xi, &psi));
        *v = plain_add(*v, I * weight, theory_overlap(&xi, &turned));
    }
}

static void check_propagator(Settings settings, const Links *links, const PlainField *u)
{
    const double theta[] = {1.3, -7.5};
    if (settings.twist == TWIST_XYZT)
        return;
    settings.fermions = FERMIONS_WILSON;
    settings.csw = (BetaSeries){{1.2}, settings.twist == TWIST_XYZ};
    Propagator *propagator = propagator_create(
        links->lattice, u->degree,
        (Quark){FERMIONS_WILSON, .mass = settings.mass, .csw = settings.csw}, theta, 2);
    double value[4 * (2 * MAX_ORDER + 1)];
    propagator_measure(propagator, links, value);
    for (size_t j = 0; j < 2; j++) {
        const double *s = value + 2 * j * (u->degree + 1), *v = s + u->degree + 1;
        Plain expected[2];
        const Plain found[2] = {plain_zero(1, u->degree), plain_zero(1, u->degree)};
        for (int k = 0; k <= u->degree; k++) {
            found[0].c[k] = s[k];
            found[1].c[k] = v[k];
        }
        plain_propagator(&settings, links, theta[j], &expected[0], &expected[1]);
        assert_same("s", found[0], expected[0]);
        assert_same("v", found[1], expected[1]);

        const double p = theta[j] / settings.extent[TIME];
        const double complex free_inverse = settings.mass.term[0] + 1 - cos(p) + I * sin(p);
        assert_below("the free propagator's error", cabs((s[0] - I * v[0]) * free_inverse - 1),
                     1e-13);
    }
    propagator_destroy(propagator);
}

static void the_propagator_is_the_trace_over_all_spins(void **state)
{
    (void)state;
    for_each_case(
        (const Shape[]){{{2, 2, 2, 2}, 7}, {{3, 5, 2, 3}, 2}, {{4, 4, 2, 6}, 1}, {{0}, 0}},
        check_propagator);
}

/* The mass and the three factors, each a 1 x 1 series. */
typedef struct {
    Plain mass, z[Z_FACTORS];
} OfModes;

static Plain scalar_series(const double *term, int degree)
{
    const Plain series = plain_zero(1, degree);
    for (int k = 0; k <= degree; k++)
        series.c[k] = term[k];
    return series;
}

static Quark quark_of(const Settings *settings)
{
    return (Quark){FERMIONS_WILSON, .representation = settings->representation,
                   .csw = settings->csw};
}

static OfModes of_zero_modes(const Settings *settings, const Links *links)
{
    const int terms = links->ring.terms;
    ZeroModes *modes = zeromodes_create(links->lattice, terms, quark_of(settings));
    double mass[2 * MAX_ORDER + 1] = {0};
    zeromodes_mass(modes, links, mass + 1);
    const Renormalisation factors = zeromodes_renormalise(modes, links);
    zeromodes_destroy(modes);
    OfModes found = {.mass = scalar_series(mass, terms)};
    for (int i = 0; i < Z_FACTORS; i++)
        found.z[i] = scalar_series(factors.z[i], terms);
    return found;
}

/* (gamma_mu - side)/2 psi(x + side mu), carried to x by the links exp(-i shift) U. */
static PlainField current_half(const Quark *quark, const PlainField *u, const PlainField *psi,
                               int mu, int side)
{
    const PlainField out = plainfield_new(u->lattice, u->degree, 4, 0);
    FOR_SITE (x, u->lattice) {
        const Site y = site_moved(x, mu, side);
        const Plain link =
            side > 0 ? plainfield_get(u, x, mu) : plain_adjoint(plainfield_get(u, y, mu));
        for (int spin = 0; spin < 4; spin++) {
            Plain carried = plain_mul(link, plainfield_get(psi, y, spin));
            if (quark->representation == REPRESENTATION_ADJOINT)
                carried = plain_mul(carried, plain_adjoint(link));
            plainfield_set(&out, x, spin,
                           plain_scale(cexp(-I * side * quark->shift[mu]) / 2, carried));
        }
    }
    return theory_spin(plain_add(theory_gamma(mu), -side, plain_one(4)), &out);
}

/* gamma_5 Omega^+ gamma_5 X Omega, with image[b] = X Omega_b, and the waves normalised. */
static Plain between(const PlainField omega[4], const PlainField image[4])
{
    const Lattice *lattice = omega->lattice;
    const Plain matrix = plain_zero(4, omega->degree);
    for (int a = 0; a < 4; a++) {
        const PlainField left = theory_spin(theory_gamma(4), &omega[a]);
        for (int b = 0; b < 4; b++) {
            const Plain overlap = theory_overlap(&left, &image[b]);
            for (int k = 0; k <= matrix.degree; k++)
                *plain_entry(matrix, k, a, b) =
                    overlap.c[k] / (double)(lattice->nc * lattice_volume(lattice));
        }
    }
    return plain_mul(theory_gamma(4), matrix);
}

static Plain spin_between(const PlainField omega[4], Plain gamma)
{
    PlainField image[4];
    for (int b = 0; b < 4; b++)
        image[b] = theory_spin(gamma, &omega[b]);
    return between(omega, image);
}

static Plain power_of(Plain x, double power)
{
    return plain_exp(plain_scale(power, plain_log(x)));
}

/* The formulas of bilinears.h, with each sum of traces scaled to 1 in the free field. */
static void plain_factors(const Quark *quark, const PlainField *u, const PlainField omega[4],
                          Plain z[Z_FACTORS])
{
    const Plain inverse = power_of(between(omega, omega), -1), five = theory_gamma(4);
    Plain jj = plain_zero(1, 0), jv = jj, aa = jj;
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        PlainField image[4];
        for (int b = 0; b < 4; b++) {
            const PlainField on = current_half(quark, u, &omega[b], mu, 1);
            const PlainField back = current_half(quark, u, &omega[b], mu, -1);
            image[b] = plainfield_add(&on, 1, &back);
        }
        const Plain j = plain_mul(inverse, between(omega, image));
        const Plain v = plain_mul(inverse, spin_between(omega, theory_gamma(mu)));
        const Plain a = plain_mul(inverse, spin_between(omega, plain_mul(theory_gamma(mu), five)));
        jj = plain_add(jj, 1.0 / 16, plain_trace(plain_mul(j, j)));
        jv = plain_add(jv, 1.0 / 16, plain_trace(plain_mul(j, v)));
        aa = plain_add(aa, -1.0 / 16, plain_trace(plain_mul(a, a)));
    }
    const Plain p = plain_mul(inverse, spin_between(omega, five));
    z[Z_V] = plain_mul(jj, power_of(jv, -1));
    z[Z_A] = plain_mul(power_of(jj, 0.5), power_of(aa, -0.5));
    z[Z_P_OVER_S] = power_of(plain_scale(0.25, plain_trace(plain_mul(p, p))), -0.5);
}

static const char *const factor_name[Z_FACTORS] = {"Z_V", "Z_A", "Z_P/Z_S"};

/* The four least eigenvalues on ordinary matrices. Steps psi -= (M psi - psi H)/5, with H = Xi^+ M
 * psi, keep Xi^+ psi = 1. On 2^4 the other eigenvalues lie within 4.3 of 5, so they converge. */
static void check_eigenvalues(Settings settings, const Links *links, const PlainField *u)
{
    if (settings.nc > 2 || settings.twist != TWIST_XYZ)
        return;
    const double g = small_coupling(u->degree), norm = 16.0 * settings.nc;
    const PlainField number = plainfield_at(u, g);
    settings.fermions = FERMIONS_WILSON;
    settings.mass = (BetaSeries){.count = 1};
    PlainField xi[4], psi[4], next[4];
    for (int a = 0; a < 4; a++) {
        psi[a] = xi[a] = plainfield_new(links->lattice, 0, 4, 0);
        FOR_SITE (x, links->lattice)
            plainfield_set(&xi[a], x, a, plain_one(settings.nc));
    }
    const Plain mass = plain_zero(1, 0);
    for (int i = 0; i < 120; i++) {
        mass.c[0] = 0;
        for (int b = 0; b < 4; b++) {
            const PlainField image =
                theory_dirac(&settings, plain_coupling(settings.nc, 0, g), &number, &psi[b]);
            next[b] = plainfield_add(&psi[b], -0.2, &image);
            for (int a = 0; a < 4; a++) {
                const double complex h = theory_overlap(&xi[a], &image).c[0] / norm;
                next[b] = plainfield_add(&next[b], 0.2 * h, &psi[a]);
                mass.c[0] -= a == b ? h / 4 : 0;
            }
        }
        memcpy(psi, next, sizeof psi);
    }
    const OfModes found = of_zero_modes(&settings, links);
    assert_truncation("the mean eigenvalue", found.mass, mass);
    Plain z[Z_FACTORS];
    plain_factors(&(Quark){0}, &number, psi, z);
    for (int i = 0; i < Z_FACTORS; i++)
        assert_truncation(factor_name[i], found.z[i], z[i]);
}

static void the_zero_modes_match_those_of_ordinary_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 2}, {{0}, 0}}, check_eigenvalues);
}

static void check_invariance(Settings settings, const Links *links, const PlainField *u)
{
    Field element = field_create(links->lattice, links->ring.group, FORM_MATRIX);
    random_elements(links->lattice, &element, 1);
    const PlainField plain = plainfield_from_series(links->lattice, &element, 1);
    const PlainField turned = theory_transform(u, &plain);
    field_destroy(&element);
    for (int adjoint = 0; adjoint <= 1; adjoint++) {
        settings.representation = (Representation)adjoint;
        settings.csw = (BetaSeries){{1.2}, settings.twist == TWIST_XYZ};
        plainfield_to_series(links->link, u);
        const OfModes before = of_zero_modes(&settings, links);
        plainfield_to_series(links->link, &turned);
        const OfModes after = of_zero_modes(&settings, links);
        assert_same("the mass", after.mass, before.mass);
        for (int i = 0; i < Z_FACTORS; i++)
            assert_same(factor_name[i], after.z[i], before.z[i]);
    }
}

static void their_mass_and_factors_are_gauge_invariant(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 5}, {{3, 4, 2, 3}, 2}, {{0}, 0}},
                  check_invariance);
}

/* Any fields will do for modes, if they begin with the waves and end with 0. */
static void check_bilinears(Settings settings, const Links *links, const PlainField *u)
{
    const Lattice *lattice = links->lattice;
    const int terms = u->degree;
    Solution omega[4];
    PlainField plain[4];
    double *by_block = xcalloc(lattice->blocks * (terms + 1), 32 * sizeof *by_block);
    for (int adjoint = 0; adjoint <= 1; adjoint++) {
        settings.representation = (Representation)adjoint;
        Quark quark = quark_of(&settings);
        const Wave wave = wave_of(lattice, &quark);
        for (int a = 0; a < 4; a++) {
            for (int n = 0; n <= terms; n++)
                omega[a].psi[n] =
                    field_create(lattice, fermion_width(lattice, FERMIONS_WILSON), FORM_MATRIX);
            const PlainField any = random_plainfield(lattice, terms - 1, 4, 0);
            plainfield_to_powers(omega[a].psi, &any);
            wave_set(&wave, lattice, omega[a].psi, 1U << a);
            plain[a] = plainfield_from_powers(lattice, omega[a].psi, terms, 0);
        }
        const Renormalisation found = bilinears_renormalise(links, &quark, omega, by_block);
        Plain z[Z_FACTORS];
        plain_factors(&quark, u, plain, z);
        for (int i = 0; i < Z_FACTORS; i++)
            assert_same(factor_name[i], scalar_series(found.z[i], terms), z[i]);
        for (int i = 0; i < 4 * (terms + 1); i++)
            field_destroy(&omega[i % 4].psi[i / 4]);
    }
    free(by_block);
}

static void the_bilinears_match_plain_matrices(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, 4}, {{3, 2, 2, 3}, 1}, {{0}, 0}}, check_bilinears);
}

static void check_free(Settings settings, const Links *links, const PlainField *u)
{
    Links cold = links_create(links->lattice, u->degree / 2);
    for (int adjoint = 0; adjoint <= 1; adjoint++) {
        settings.representation = (Representation)adjoint;
        const OfModes found = of_zero_modes(&settings, &cold);
        for (int i = 0; i < Z_FACTORS; i++)
            assert_same(factor_name[i], found.z[i],
                        plain_add(plain_zero(1, u->degree), 1, plain_one(1)));
    }
    links_destroy(&cold);
}

static void free_bilinears_are_not_renormalised(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{3, 4, 2, 3}, 1}, {{0}, 0}}, check_free);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plain_gamma_matrices_anticommute),
        cmocka_unit_test(m_psi_is_xi_order_by_order),
        cmocka_unit_test(the_inverse_matches_ordinary_matrices),
        cmocka_unit_test(adjoint_hops_match_real_matrices),
        cmocka_unit_test(the_inverse_is_gamma5_hermitian),
        cmocka_unit_test(the_propagator_is_the_trace_over_all_spins),
        cmocka_unit_test(the_zero_modes_match_those_of_ordinary_matrices),
        cmocka_unit_test(their_mass_and_factors_are_gauge_invariant),
        cmocka_unit_test(the_bilinears_match_plain_matrices),
        cmocka_unit_test(free_bilinears_are_not_renormalised),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

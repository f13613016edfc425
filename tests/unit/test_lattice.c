/* Neighbours across the twist, sums, and the twisted Fourier transform. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "cli/alloc.h"
#include "lattice/fourier.h"
#include "unit/cases.h"

/* With 8 lanes these leave 1, 2, 4 and 8 in use, and cut one direction twice. */
static const Shape SHAPES[] = {{{2, 2, 2, 2}, 1}, {{3, 3, 3, 2}, 1}, {{3, 5, 2, 3}, 1},
                               {{4, 3, 3, 2}, 1}, {{8, 3, 2, 2}, 1}, {{4, 4, 6, 8}, 1},
                               {{6, 6, 6, 6}, 1}, {{0}, 0}};

static void check_neighbours_of(const Lattice *lattice, const Field *field)
{
    const PlainField plain = plainfield_from_series(lattice, field, 1);
    const PlainField expected = plainfield_new(lattice, plain.degree, 1, 0);
    Field shifted = field_create(lattice, field->width, field->form);
    for (int step = 0; step < STEPS; step++) {
        for (size_t block = 0; block < lattice->blocks; block++)
            for (size_t i = 0; i < field->width; i++)
                field_at(&shifted, block)[i] =
                    field_neighbour(lattice, field, block, step, lanes_scratch(field->width))[i];
        FOR_SITE (x, lattice) {
            const Site y = site_moved(x, step % DIMENSIONS, step < BACKWARD ? 1 : -1);
            plainfield_set(&expected, x, 0, plainfield_get(&plain, y, 0));
        }
        const PlainField found = plainfield_from_series(lattice, &shifted, 1);
        assert_same_fields("the neighbour", &found, &expected);
    }
    field_destroy(&shifted);
}

static void check_neighbours(Settings settings, const Links *links, const PlainField *u)
{
    (void)settings, (void)u;
    const Lattice *lattice = links->lattice;
    Field packed = field_create(lattice, links->ring.algebra, FORM_PACKED);
    for (size_t block = 0; block < lattice->blocks; block++)
        links->ring.op->project(&links->ring, field_at(&packed, block),
                                field_at(&links->link[1], block));
    check_neighbours_of(lattice, &links->link[0]);
    check_neighbours_of(lattice, &packed);
    field_destroy(&packed);
}

static void neighbours_are_twisted(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_neighbours);
}

static void check_sites(Settings settings, const Links *links, const PlainField *u)
{
    (void)settings, (void)u;
    const Lattice *lattice = links->lattice;
    double *by_block = xcalloc(lattice->blocks, sizeof *by_block), total;
    for (size_t block = 0; block < lattice->blocks; block++) {
        Vec index = lanes_splat(0);
        for (int lane = 0; lane < LANES; lane++) {
            int x[DIMENSIONS], first;
            lattice_coordinates(lattice, block, lane, x);
            const int64_t site = lattice_site(lattice, x);
            assert_memory_equal(site_of(lattice, site).x, x, sizeof x);
            assert_int_equal(lattice_locate(lattice, site, &first), block);
            assert_int_equal(first, lane % lattice->lanes);
            index[lane] = (double)(site * site);
        }
        by_block[block] = lattice_block_sum(lattice, index);
    }
    lattice_sum(lattice, &total, by_block, 1);
    const int64_t n = lattice_volume(lattice);
    assert_int_equal(6 * (int64_t)total, (n - 1) * n * (2 * n - 1));
    free(by_block);
}

static void every_site_counts_once(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_sites);
}

static PlainField filtered(const PlainField *in, Response *response, const void *context)
{
    const Lattice *lattice = in->lattice;
    Field field =
        field_create(lattice, in->parts * form_size(FORM_MATRIX, lattice->nc), FORM_MATRIX);
    Filter *filter = filter_create(lattice, in->parts, in->theta, response, context);
    plainfield_to_powers(&field, in);
    filter_apply(filter, &field, &field);
    const PlainField out = plainfield_from_powers(lattice, &field, 0, in->theta);
    filter_destroy(filter);
    field_destroy(&field);
    return out;
}

static double unit(const double p[DIMENSIONS], bool singlet, const void *context)
{
    (void)p, (void)singlet, (void)context;
    return 1;
}

/* Neither even in p nor symmetric in the directions. */
static double lopsided(const double p[DIMENSIONS], bool singlet, const void *context)
{
    (void)singlet, (void)context;
    return sin(p[0]) + 2 * sin(p[1]) + 3 * sin(p[2]) + 4 * sin(p[3]);
}

static void check_transform(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    const Lattice *lattice = links->lattice;
    const PlainField in = random_plainfield(lattice, 0, 2, 0.9);
    const PlainField same = filtered(&in, unit, NULL), found = filtered(&in, lopsided, NULL);
    assert_same_fields("there and back", &same, &in);
    FOR_SITE (x, lattice) {
        Plain sum = plain_zero(settings.nc, 0);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            for (int side = -1; side <= 1; side += 2)
                sum = plain_add(sum, -0.5 * I * side * (mu + 1),
                                plainfield_get(&in, site_moved(x, mu, side), 1));
        assert_same("the difference operator", plainfield_get(&found, x, 1), sum);
    }
}

static void the_transform_inverts_and_differentiates(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_transform);
}

typedef struct {
    double p[DIMENSIONS];
    bool singlet;
} Wave;

static double only_at(const double p[DIMENSIONS], bool singlet, const void *context)
{
    const Wave *wave = context;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (fabs(remainder(p[mu] - wave->p[mu], 2 * M_PI)) > 1e-9)
            return 0;
    return singlet == wave->singlet;
}

/* A momentum that Gamma can carry: Omega_mu Gamma Omega_mu^+ = exp(i p_mu L_mu) Gamma. */
static Wave random_wave(const Lattice *lattice, Plain gamma, double theta)
{
    Wave wave = {.singlet = cabs(plain_trace(gamma).c[0]) > 0.5};
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const Plain omega = plain_omega(lattice, mu);
        const Plain ratio =
            plain_mul(plain_mul(omega, gamma), plain_adjoint(plain_mul(gamma, omega)));
        const double phase = (mu == TIME ? theta : 0) + carg(ratio.c[0]);
        wave.p[mu] = (phase + 2 * M_PI * round(4 * plain_uniform())) / lattice->extent[mu];
    }
    return wave;
}

/* The filter of one momentum keeps its wave whole, and takes only that wave from any field. */
static void check_wave(const Lattice *lattice, Plain gamma, const PlainField *any)
{
    const Wave wave = random_wave(lattice, gamma, any->theta);
    const PlainField plane = plainfield_new(lattice, 0, 1, any->theta);
    double complex amplitude = 0;
    FOR_SITE (x, lattice) {
        double phase = 0;
        for (int mu = 0; mu < DIMENSIONS; mu++)
            phase += wave.p[mu] * x.x[mu];
        const Plain value = plain_scale(cexp(I * phase), gamma);
        plainfield_set(&plane, x, 0, value);
        amplitude += plain_trace(plain_mul(plain_adjoint(value), plainfield_get(any, x, 0))).c[0];
    }
    amplitude /= (double)(lattice->nc * lattice_volume(lattice));
    const PlainField kept = filtered(&plane, only_at, &wave), part = filtered(any, only_at, &wave);
    assert_same_fields("the plane wave", &kept, &plane);
    FOR_SITE (x, lattice)
        assert_same("one momentum of a field", plainfield_get(&part, x, 0),
                    plain_scale(amplitude, plainfield_get(&plane, x, 0)));
}

static void check_waves(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    const PlainField any = random_plainfield(links->lattice, 0, 1, M_PI);
    Plain gamma = plain_one(settings.nc);
    for (int a = 0; a < settings.nc; a++) {
        for (int b = 0; b < settings.nc; b++) {
            check_wave(links->lattice, gamma, &any);
            gamma = plain_mul(gamma, plain_omega(links->lattice, 1));
        }
        gamma = plain_mul(plain_omega(links->lattice, 0), gamma);
    }
}

static void a_plane_wave_lands_on_one_momentum(void **state)
{
    (void)state;
    for_each_case(SHAPES, check_waves);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbours_are_twisted),
        cmocka_unit_test(every_site_counts_once),
        cmocka_unit_test(the_transform_inverts_and_differentiates),
        cmocka_unit_test(a_plane_wave_lands_on_one_momentum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

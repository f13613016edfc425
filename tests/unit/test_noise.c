/* The distribution of the noise, its independence, and what it depends on. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <omp.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "lattice/noise.h"
#include "unit/cases.h"

enum { SITES = 8 * 8 * 8 * 8, WIDTH = 63, COUNT = SITES * WIDTH };
static const int EXTENT[DIMENSIONS] = {8, 8, 8, 8};
static const NoiseKey KEY = {1, 1, NOISE_FERMION};

/* WIDTH values for each site, in global order, drawn with variance 4 and halved. */
static double *draw(const int extent[DIMENSIONS], NoiseKey key)
{
    Lattice *lattice = lattice_create(extent, 3, TWIST_XY);
    Field field = field_create(lattice, WIDTH, FORM_PACKED);
    double *value = xcalloc(lattice_volume(lattice), WIDTH * sizeof *value);
    noise_gaussian(lattice, &field, key, 4);
    for (int64_t site = 0; site < lattice_volume(lattice); site++) {
        int lane;
        const Vec *block = field_at(&field, lattice_locate(lattice, site, &lane));
        for (int i = 0; i < WIDTH; i++) {
            value[site * WIDTH + i] = block[i][lane] / 2;
            assert_true(block[i][lane + LANES - lattice->lanes] == block[i][lane]);
        }
    }
    field_destroy(&field);
    lattice_destroy(lattice);
    return value;
}

static void the_noise_is_gaussian(void **state)
{
    (void)state;
    static const double moment[] = {1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945, 0, 10395};
    double *value = draw(EXTENT, KEY);
    for (size_t n = 1; n <= 6; n++) {
        double sum = 0;
        for (int i = 0; i < COUNT; i++)
            sum += pow(value[i], (double)n);
        assert_below("the error of a moment", sum / COUNT - moment[n],
                     4 * sqrt((moment[2 * n] - moment[n] * moment[n]) / COUNT));
    }
    /* Kolmogorov's statistic exceeds 2.28 as rarely as a Gaussian does 4 sigma. */
    gsl_sort(value, 1, COUNT);
    for (int i = 0; i < COUNT; i++)
        assert_below("the error of the distribution",
                     gsl_cdf_ugaussian_P(value[i]) - (i + 0.5) / COUNT, 2.28 / sqrt(COUNT));
    free(value);
}

/* Neither the values nor their squares are correlated. */
static void assert_independent(const double *a, const double *b, size_t count)
{
    double values = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        values += a[i] * b[i];
        squares += (a[i] * a[i] - 1) * (b[i] * b[i] - 1) / 2;
    }
    assert_below("the correlation of values, in sigma", values / sqrt((double)count), 4);
    assert_below("the correlation of squares, in sigma", squares / sqrt((double)count), 4);
}

static void keys_sites_and_places_are_independent(void **state)
{
    (void)state;
    const uint64_t high = 1 + ((uint64_t)1 << 32);
    const NoiseKey other[] = {{2, 1, NOISE_FERMION}, {high, 1, NOISE_FERMION},
                              {1, 2, NOISE_FERMION}, {1, high, NOISE_FERMION},
                              {1, 1, NOISE_LINK},    {1, 1, NOISE_LINK + TIME}};
    const int lag[] = {1, 2, 3, WIDTH, WIDTH - 2, 4 * WIDTH, 8 * WIDTH, 64 * WIDTH, 512 * WIDTH};
    double *value = draw(EXTENT, KEY);
    for (size_t i = 0; i < sizeof other / sizeof *other; i++) {
        double *second = draw(EXTENT, other[i]);
        assert_independent(value, second, COUNT);
        free(second);
    }
    for (size_t i = 0; i < sizeof lag / sizeof *lag; i++)
        assert_independent(value, value + lag[i], COUNT - lag[i]);
    free(value);
}

static void a_site_has_its_noise_in_any_lane(void **state)
{
    (void)state;
    double *value = draw(EXTENT, KEY), *odd = draw((const int[]){3, 5, 2, 3}, KEY);
    assert_memory_equal(value, odd, sizeof *value * 3 * 5 * 2 * 3 * WIDTH);
    free(value);
    free(odd);
}

/* For X = i s eta^a T^a, Fierz's identity gives <X_ij X_kl^*> = s^2 (d_ik d_jl - d_ij d_kl/Nc). */
static void check_algebra(int nc)
{
    const double scale = 0.5;
    Lattice *lattice = lattice_create(EXTENT, nc, TWIST_XY);
    Field field = field_create(lattice, form_size(FORM_PACKED, nc), FORM_PACKED);
    const Plain covariance = plain_zero(nc * nc, 0);
    enum { DRAWS = 16 };
    for (uint64_t step = 1; step <= DRAWS; step++) {
        noise_algebra(lattice, &field, (NoiseKey){1, step, NOISE_LINK}, scale);
        const PlainField noise = plainfield_from_series(lattice, &field, 1);
        FOR_SITE (x, lattice) {
            const Plain eta = plain_at(plainfield_get(&noise, x, 0), 1 / scale);
            assert_same("the noise in the algebra", plain_project(eta), eta);
            for (int a = 0; a < nc * nc; a++)
                for (int b = 0; b < nc * nc; b++)
                    *plain_entry(covariance, 0, a, b) += eta.c[a] * conj(eta.c[b]) / SITES / DRAWS;
        }
        plainfield_free_all();
    }
    for (int a = 0; a < nc * nc; a++)
        for (int b = 0; b < nc * nc; b++) {
            const double expected = (a == b) - (a % (nc + 1) + b % (nc + 1) == 0 ? 1.0 / nc : 0);
            assert_below("the error of the covariance",
                         cabs(*plain_entry(covariance, 0, a, b) - expected),
                         4 / sqrt(SITES * DRAWS));
        }
    field_destroy(&field);
    lattice_destroy(lattice);
}

static void the_link_noise_has_the_covariance_of_the_algebra(void **state)
{
    (void)state;
    check_algebra(2);
    check_algebra(3);
}

/* One element off the diagonal at each site, which has unit variance. */
static void draw_part(const Lattice *lattice, const Field *field, int twin, uint64_t step,
                      double *x)
{
    noise_links(lattice, field, (NoiseKey){1, step, NOISE_LINK}, twin, M_SQRT2);
    for (int64_t site = 0; site < SITES; site++) {
        int lane;
        const Vec *block = field_at(field, lattice_locate(lattice, site, &lane));
        x[site] = block[1][lane];
    }
}

static void a_twins_noises_are_independent_and_add_up_to_its_parents(void **state)
{
    (void)state;
    static const int family[][2] = {{1, 2}, {1, 3}, {2, 4}, {3, 6}, {3, 9}, {1, 13}, {8, 16}};
    static double whole[SITES], part[MOST_TWIN + 1][SITES];
    Lattice *lattice = lattice_create(EXTENT, 2, TWIST_XY);
    Field field[DIMENSIONS];
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field[mu] = field_create(lattice, form_size(FORM_PACKED, 2), FORM_PACKED);
    for (size_t f = 0; f < sizeof family / sizeof *family; f++) {
        const int twin = family[f][1], ratio = twin / family[f][0];
        draw_part(lattice, field, family[f][0], 6, whole);
        for (int j = 0; j <= twin; j++) {
            draw_part(lattice, field, twin, 5 * ratio + j + 1, part[j]);
            for (int k = 0; k <= j; k++) {
                double product = 0;
                for (int site = 0; site < SITES; site++)
                    product += part[j][site] * part[k][site] / SITES;
                assert_below("the error of a covariance", product - (j == k),
                             4.5 * sqrt((1.0 + (j == k)) / SITES));
            }
        }
        for (int site = 0; site < SITES; site++) {
            for (int j = 0; j < ratio; j++)
                whole[site] -= part[j][site] / sqrt(ratio);
            assert_below("what the parts miss", whole[site], 1e-14);
        }
    }
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_destroy(&field[mu]);
    lattice_destroy(lattice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_noise_is_gaussian),
        cmocka_unit_test(keys_sites_and_places_are_independent),
        cmocka_unit_test(a_site_has_its_noise_in_any_lane),
        cmocka_unit_test(the_link_noise_has_the_covariance_of_the_algebra),
        cmocka_unit_test(a_twins_noises_are_independent_and_add_up_to_its_parents),
    };
    omp_set_num_threads(1);
    name_case("noise");
    return cmocka_run_group_tests(tests, NULL, NULL);
}

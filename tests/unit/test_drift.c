/* The two properties by which the compensated drift leaves no error linear in tau, at every power
 * of g, from many draws of the noise on one random field. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "gauge/force.h"
#include "langevin/sea.h"
#include "lattice/noise.h"
#include "unit/cases.h"
#include "unit/theory.h"

enum { ORDER = 3, TERMS = 2 * ORDER };

/* The plain and the compensated drift with the same xi, the plain one of the step before, and the
 * noise of the next two steps. */
typedef struct {
    Sea sea;
    Smearing smearing;
    Force plain, compensated, before;
    Field kick[2][DIMENSIONS];
    Vec *memory;
} Draw;

static void draw_open(Draw *draw, const Settings *settings, const Links *links)
{
    Arena arena = {0};
    for (int pass = 0; pass < 2; pass++) {
        arena = (Arena){.base = pass ? lanes_alloc(arena.most) : NULL};
        force_place_near(&draw->plain, links->lattice, &arena, &links->ring);
        force_place_near(&draw->compensated, links->lattice, &arena, &links->ring);
        force_place_near(&draw->before, links->lattice, &arena, &links->ring);
        noise_place(draw->kick[0], links->lattice, &arena);
        noise_place(draw->kick[1], links->lattice, &arena);
        sea_place_noise(&draw->sea, settings, links->lattice, &arena);
        sea_place_solution(&draw->sea, settings, links->lattice, &arena);
        smearing_place(&draw->smearing, settings->stout, links->lattice, &arena, links->ring, NULL,
                       true);
    }
    draw->memory = arena.base;
    sea_open(&draw->sea, settings, links->lattice);
}

/* Draws are four steps apart, so that they share no noise. */
static uint64_t draw_step(int number)
{
    return 4 * (uint64_t)number + 1;
}

static void draw_drift(Draw *draw, const Settings *settings, const Links *links, uint64_t step,
                       const Force *force)
{
    sea_solve(&draw->sea, settings, smearing_apply(&draw->smearing, links), step, 0);
    sea_drift(&draw->sea, settings, links, draw->sea.solution.psi, force->near, NULL,
              &draw->smearing);
}

static void draw_next(Draw *draw, Settings settings, const Links *links, int number)
{
    const uint64_t step = draw_step(number);
    draw_drift(draw, &settings, links, step, &draw->compensated);
    settings.drift = DRIFT_PLAIN;
    draw_drift(draw, &settings, links, step, &draw->plain);
}

static void draw_close(Draw *draw)
{
    sea_close(&draw->sea);
    free(draw->memory);
}

/* The sum over the links of -Tr a^(j) b^(k), for the coefficients of g^(j+1) and g^(k+1). */
static double overlap(const Lattice *lattice, const Field *a, int j, const Field *b, int k)
{
    const int nc = lattice->nc, size = nc * nc;
    Vec sum = lanes_splat(0);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        for (size_t block = 0; block < lattice->blocks; block++)
            for (int i = 0; i < size; i++)
                sum += (i % (nc + 1) ? 2.0 : 1.0) * field_at(&a[mu], block)[j * size + i] *
                       field_at(&b[mu], block)[k * size + i];
    return lanes_sum(sum);
}

/* a -= b. */
static void subtract(const Lattice *lattice, const Force *a, const Force *b)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        lanes_add(a->near[mu].data, -1, b->near[mu].data, lattice->blocks * a->near->width);
}

typedef struct {
    double count, sum, square;
} Tally;

static void tally_add(Tally *tally, double x)
{
    tally->count++;
    tally->sum += x;
    tally->square += x * x;
}

static double tally_error(Tally tally)
{
    return sqrt(tally.square - tally.sum * tally.sum / tally.count);
}

/* The variance of F + g N, summed over the links, is that of g N alone. tau is so small that the
 * compensation is linear. */
static void check_variance(Settings settings, const Links *links)
{
    const Lattice *lattice = links->lattice;
    const bool smeared = settings.stout.steps > 0;
    const int draws = smeared ? 20 : 300;
    settings.tau = 1e-8;
    Settings plain = settings;
    plain.drift = DRIFT_PLAIN;
    Draw draw;
    draw_open(&draw, &settings, links);
    Tally heat[TERMS] = {{0}}, rest[TERMS] = {{0}};
    for (int number = 0; number < draws; number++) {
        draw_next(&draw, settings, links, number);
        const uint64_t step = draw_step(number);
        draw_drift(&draw, &plain, links, step - 1, &draw.before);
        for (int i = 0; i < 2; i++)
            noise_links(lattice, draw.kick[i], (NoiseKey){settings.seed, step + 1 + i, NOISE_LINK},
                        1, sqrt(settings.tau));
        subtract(lattice, &draw.compensated, &draw.plain);
        subtract(lattice, &draw.before, &draw.plain);
        for (int k = 2; k < TERMS; k++) {
            double variance = 0, cross = 0;
            for (int j = 1; j < k; j++)
                variance += overlap(lattice, draw.before.near, j, draw.before.near, k - j) / 2;
            for (int i = 0; i < 2; i++)
                cross += 2 * overlap(lattice, draw.compensated.near, k, draw.kick[i], 0);
            tally_add(&heat[k], variance);
            tally_add(&rest[k], variance + cross);
        }
    }
    if (smeared)
        assert_below("what the smearing leaves of it", rest[2].sum, heat[2].sum / 2);
    for (int k = 2; k < TERMS && !smeared; k++)
        assert_below("the variance that is left", rest[k].sum, 4 * tally_error(rest[k]));
    for (int k = 2; k < TERMS && !smeared; k += 2)
        assert_below("its error", tally_error(rest[k]), fabs(heat[k].sum) / 10);
    draw_close(&draw);
}

/* The compensation has no mean: its overlap with the sum of the earlier ones has none. tau is so
 * large that its square counts as much as itself. */
static void check_mean(Settings settings, const Links *links)
{
    const Lattice *lattice = links->lattice;
    enum { DRAWS = 4000 };
    settings.tau = pow(4 / theory_flavours(&settings), 2);
    Draw draw, earlier;
    draw_open(&draw, &settings, links);
    draw_open(&earlier, &settings, links);
    draw_next(&earlier, settings, links, DRAWS);
    subtract(lattice, &earlier.compensated, &earlier.plain);
    Tally mean[TERMS] = {{0}};
    for (int number = 0; number < DRAWS; number++) {
        draw_next(&draw, settings, links, number);
        subtract(lattice, &draw.plain, &draw.compensated);
        for (int k = 2; k < TERMS; k++)
            tally_add(&mean[k], overlap(lattice, draw.plain.near, k, earlier.compensated.near, k));
        subtract(lattice, &earlier.compensated, &draw.plain);
    }
    for (int k = 2; k < TERMS; k++)
        assert_below("the mean of the compensation", mean[k].sum, 4 * tally_error(mean[k]));
    draw_close(&draw);
    draw_close(&earlier);
}

static void check_drift(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    if (settings.nc > 3)
        return;
    settings.drift = DRIFT_COMPENSATED;
    settings.fermions = settings.twist == TWIST_XY ? FERMIONS_WILSON : FERMIONS_STAGGERED;
    settings.representation =
        settings.nc == 2 ? REPRESENTATION_ADJOINT : REPRESENTATION_FUNDAMENTAL;
    check_variance(settings, links);
    settings.representation = REPRESENTATION_FUNDAMENTAL;
    if (settings.twist == TWIST_XYZ)
        check_mean(settings, links);
}

static void the_compensation_cancels_the_variance_and_keeps_the_mean(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{2, 2, 2, 2}, ORDER}, {{0}, 0}}, check_drift);
}

static void check_smeared(Settings settings, const Links *links, const PlainField *u)
{
    (void)u;
    settings.drift = DRIFT_COMPENSATED;
    settings.fermions = FERMIONS_STAGGERED;
    settings.mass = (BetaSeries){.count = 1};
    settings.stout = (Stout){0.15, 2};
    if (settings.nc == 2 && settings.twist == TWIST_XYZ)
        check_variance(settings, links);
}

static void on_smeared_links_it_still_halves_the_variance_of_the_lowest_order(void **state)
{
    (void)state;
    for_each_case((const Shape[]){{{4, 4, 4, 4}, ORDER}, {{0}, 0}}, check_smeared);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_compensation_cancels_the_variance_and_keeps_the_mean),
        cmocka_unit_test(on_smeared_links_it_still_halves_the_variance_of_the_lowest_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

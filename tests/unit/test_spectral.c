/* Spectral products against direct ones, and their estimate of their own error. */
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"
#include "langevin/chain.h"
#include "langevin/contour.h"
#include "series/butterfly.h"
#include "series/circle.h"
#include "unit/within.h"

static void the_butterfly_is_the_sum_of_the_series(void **state)
{
    (void)state;
    for (int points = circle_points(1); points <= contour_most_points(2 * MAX_ORDER);
         points = circle_points(points + 1)) {
        const double radius = 0.99;
        const int first = points % 3, end = points - points % 5 / 3;
        Butterfly *plan = butterfly_create(points, radius, points / 3 + 1);
        VecComplex c[points], v[points], back[points];
        for (int k = 0; k < points; k++)
            c[k] = complex_splat(sin(k * k + 1.0), cos(3.0 * k));
        const Values values = {{&v[0].re, &v[1].re}, 4, 0, points / 2};
        butterfly_evaluate(plan, &values, &(Terms){&c[first].re, 2, first, end}, false);
        for (int j = 0; j < points; j++) {
            double complex sum = 0;
            for (int k = first; k < end; k++)
                sum += (sin(k * k + 1.0) + I * cos(3.0 * k)) * pow(radius, k + 1) *
                       cexp(M_PI * I * ((2 * j + 1) * (k + 1) % (2 * points)) / points);
            const VecComplex found =
                2 * j < points ? v[2 * j] : complex_conj(v[2 * (points - j) - 1]);
            assert_within(found.re[0], creal(sum), 1e-12);
            assert_within(found.im[LANES - 1], cimag(sum), 1e-12);
        }
        back[end - 1] = complex_splat(7, 7);
        butterfly_interpolate(plan, &(Terms){&back[0].re, 2, 0, end - 1}, &values, false, NULL);
        for (int k = 0; k < end - 1; k++) {
            assert_within(back[k].re[0], k < first ? 0 : c[k].re[0], 1e-12);
            assert_within(back[k].im[LANES - 1], k < first ? 0 : c[k].im[0], 1e-12);
        }
        assert_within(back[end - 1].re[0], 7, 0);
        butterfly_destroy(plan);
    }
}

/* Takes links with a g^1 term alone to a circle and back, again and again. Returns the largest
 * share of that term that another power has gained on average. */
static double largest_leak(int points, int terms, bool advance)
{
    const Ring ring = ring_direct(3, terms), point = ring_point(3, terms, 0);
    const size_t size = form_size(FORM_MATRIX, 3);
    Vec *u = lanes_alloc(ring.group), *back = lanes_alloc(ring.group);
    Vec *values = lanes_alloc(point.group * points / 2);
    memset(u, 0, ring.group * sizeof(Vec));
    double overlap[2 * MAX_ORDER] = {0}, worst = 0;
    for (int step = 0; step < 4 * points; step++) {
        for (size_t i = 0; i < size * LANES; i++)
            u[i / LANES][i % LANES] = sin(pow((double)i + 0.37 * step, 2));
        Circle circle = circle_create(3, points, 1, advance ? step : 0);
        const Values sides = {{values, values + size}, point.group, 0, points / 2};
        circle_evaluate(&circle, sides, (Terms){u, size, 0, terms}, false);
        circle_interpolate(&circle, (Terms){back, size, 0, terms}, sides, false, NULL);
        circle_destroy(&circle);
        for (size_t i = 0; i < ring.group; i++)
            overlap[i / size] += lanes_sum(back[i] * u[i % size]);
    }
    for (int k = 1; k < terms; k++)
        worst = fmax(worst, fabs(overlap[k] / overlap[0]));
    free(u);
    free(back);
    free(values);
    return worst;
}

static void the_round_off_of_the_transforms_leaves_no_bias(void **state)
{
    (void)state;
    assert_within(largest_leak(60, 40, true), 0, largest_leak(60, 40, false) / 5);
    assert_within(largest_leak(96, 70, true), 0, largest_leak(96, 70, false) / 5);
}

/* A field outside the program, and the plaquette of the field that it came from. */
typedef struct {
    double *sites;
    size_t count;
    double plaquette[MAX_ORDER];
    Tally tally;
} Snapshot;

/* Evolves `from`, or a cold field if that is NULL. */
static Snapshot evolve(Settings settings, Products products, const Snapshot *from, int steps)
{
    settings.products = products;
    Lattice *lattice = lattice_create(settings.extent, settings.nc, settings.twist);
    const size_t volume = (size_t)lattice_volume(lattice);
    Links links = links_create(lattice, settings.order);
    if (from)
        links_import(&links, from->sites, links.ring.terms, 0, volume);
    Snapshot result = {.count = volume * links_site_doubles(settings.nc, links.ring.terms)};
    Chain *chain = chain_create(&settings, &links, from ? 1000 : 0, 0);
    memcpy(result.plaquette, chain_measure(chain), settings.order * sizeof(double));
    for (int step = 0; step < steps; step++)
        chain_step(chain);
    result.tally = chain_tally(chain);
    result.sites = xcalloc(result.count, sizeof(double));
    links_export(&links, result.sites, 0, volume);
    chain_destroy(chain);
    links_destroy(&links);
    lattice_destroy(lattice);
    return result;
}

/* One stay each way must agree at every power, within the estimate if the step was spectral and
 * exactly if not. Returns the tally of the spectral side. */
static Tally compare_step(Settings settings, const Snapshot *from)
{
    const Snapshot direct = evolve(settings, PRODUCTS_DIRECT, from, settings.stay);
    const Snapshot spectral = evolve(settings, PRODUCTS_SPECTRAL, from, settings.stay);
    const size_t terms = 2 * (size_t)settings.order, matrix = form_size(FORM_MATRIX, settings.nc);
    double size[2 * MAX_ORDER] = {0}, miss[2 * MAX_ORDER] = {0};
    for (size_t i = 0; i < direct.count; i++) {
        size[i / matrix % terms] += pow(direct.sites[i], 2);
        miss[i / matrix % terms] += pow(direct.sites[i] - spectral.sites[i], 2);
    }
    assert_true(spectral.tally.error <= SPECTRAL_TOLERANCE);
    for (size_t k = 0; k < terms; k++)
        assert_within(sqrt(miss[k] / size[k]), 0, settings.stay * spectral.tally.error);
    for (size_t n = 0; n < terms / 2; n++) {
        const double link = sqrt(size[2 * n + 1] * (double)(matrix * terms) / (double)direct.count);
        assert_within(spectral.plaquette[n], direct.plaquette[n], spectral.tally.error * link);
    }
    free(direct.sites);
    free(spectral.sites);
    return spectral.tally;
}

static Settings small(int nc, int order)
{
    return (Settings){.extent = {2, 4, 2, 2},
                      .nc = nc,
                      .nf = 2,
                      .mass = {{0.1, -0.5}, 2},
                      .order = order,
                      .tau = 0.05,
                      .alpha = 0.1,
                      .seed = 1,
                      .project_every = PROJECT_EVERY,
                      .sea_every = 1,
                      .stay = 1,
                      .twin = 1,
                      .damp_every = 1};
}

static void check_theory(Settings settings)
{
    const Snapshot warm = evolve(settings, PRODUCTS_DIRECT, NULL, 20);
    assert_int_equal(compare_step(settings, &warm).spectral, settings.stay);
    free(warm.sites);
}

static void so_is_one_with_rectangles_and_a_clover_term(void **state)
{
    (void)state;
    for (int nc = 2; nc <= 3; nc++) {
        Settings settings = small(nc, 5);
        settings.action.c1 = -0.331;
        settings.integrator = INTEGRATOR_RK2;
        check_theory(settings);
        settings.integrator = INTEGRATOR_LM;
        settings.drift = DRIFT_COMPENSATED;
        settings.fermions = FERMIONS_WILSON;
        settings.csw = (BetaSeries){{1, 1.6}, 2};
        settings.representation = nc == 2 ? REPRESENTATION_ADJOINT : REPRESENTATION_FUNDAMENTAL;
        check_theory(settings);
    }
}

static void so_is_a_stay_with_a_smeared_sea_and_a_smeared_plaquette(void **state)
{
    (void)state;
    const Stout stout[] = {{0.15, 2}, {0.125, 1}, {0.11, MOST_STOUT_STEPS}, {0.1875, 1}};
    for (int choice = 0; choice < 4; choice++) {
        Settings settings = small(choice < 2 ? 3 : 2, choice == 0 ? 12 : 5);
        settings.twist = TWIST_XYZ;
        settings.integrator = INTEGRATOR_LM;
        settings.drift = DRIFT_COMPENSATED;
        settings.tau = 0.2;
        settings.fermions = choice % 2 ? FERMIONS_WILSON : FERMIONS_STAGGERED;
        settings.csw = (BetaSeries){{1}, choice == 1};
        settings.representation = choice == 2 ? REPRESENTATION_ADJOINT : REPRESENTATION_FUNDAMENTAL;
        settings.stay = settings.sea_every = choice == 1 ? 2 : 1;
        settings.stout = stout[choice];
        settings.loop_stout = choice == 1 ? stout[0] : (Stout){0};
        check_theory(settings);
    }
}

static void a_smearing_that_amplifies_takes_direct_products(void **state)
{
    (void)state;
    Settings settings = small(2, 4);
    const Snapshot warm = evolve(settings, PRODUCTS_DIRECT, NULL, 20);
    settings.loop_stout = (Stout){0.15, 2};
    assert_int_equal(compare_step(settings, &warm).spectral, 1);
    settings.loop_stout.steps++;
    assert_int_equal(compare_step(settings, &warm).spectral, 0);
    free(warm.sites);
}

static void a_step_is_within_its_estimate(void **state)
{
    (void)state;
    for (int nc = 2; nc <= 3; nc++) {
        for (int lm = 0; lm <= 1; lm++) {
            Settings settings = small(nc, lm ? 5 : 8);
            if (lm) {
                settings.twist = nc == 2 ? TWIST_XYZ : TWIST_XYZT;
                settings.integrator = INTEGRATOR_LM;
                settings.drift = DRIFT_COMPENSATED;
                settings.tau = nc / 8.0;
            }
            for (Fermions kind = FERMIONS_NONE; kind <= FERMIONS_WILSON; kind++) {
                settings.fermions = kind;
                check_theory(settings);
            }
            settings.fermions = FERMIONS_NONE;
            settings.integrator = INTEGRATOR_RK2;
            settings.tau = 0.05;
            settings.extent[1] = 3;
            check_theory(settings);
        }
    }
}

static void a_stay_on_the_circle_is_within_its_estimate(void **state)
{
    (void)state;
    for (int choice = 0; choice < 6; choice++) {
        Settings settings = small(3, choice < 3 ? 8 : 16);
        settings.twist = TWIST_XYZT;
        settings.fermions = (Fermions)(choice % 3);
        settings.integrator = choice < 3 ? INTEGRATOR_EULER : INTEGRATOR_LM;
        settings.drift = choice < 3 ? DRIFT_PLAIN : DRIFT_COMPENSATED;
        settings.tau = choice < 3 ? 0.05 : 0.2;
        settings.clock = (Factor){2, .term = {1.2, 0.7}};
        settings.stay = settings.sea_every = settings.fermions == FERMIONS_NONE ? 10 : 4;
        check_theory(settings);
    }
}

/* From order 23 on, the longest hops of the solve are taken on a circle of their own. */
static void long_hops_agree_with_direct_ones(void **state)
{
    (void)state;
    for (int choice = 0; choice < 8; choice++) {
        Settings settings = small(2 + choice % 3 % 2, 23);
        settings.twist = TWIST_XYZ;
        settings.fermions = choice & 1 ? FERMIONS_WILSON : FERMIONS_STAGGERED;
        settings.representation = choice & 2 ? REPRESENTATION_ADJOINT : REPRESENTATION_FUNDAMENTAL;
        settings.integrator = choice & 4 ? INTEGRATOR_LM : INTEGRATOR_EULER;
        settings.drift = choice & 4 ? DRIFT_COMPENSATED : DRIFT_PLAIN;
        settings.tau = 0.2;
        settings.clock = (Factor){choice > 4 ? choice - 4 : 0, .term = {1.2, 0.7, 1}};
        /* The contact term needs extents above 2. */
        for (int mu = 0; choice == 5 && mu < DIMENSIONS; mu++)
            settings.extent[mu] = 3;
        Settings pure = settings;
        pure.fermions = FERMIONS_NONE;
        const Snapshot warm = evolve(pure, PRODUCTS_SPECTRAL, NULL, 20);
        assert_int_equal(compare_step(settings, &warm).spectral, 1);
        free(warm.sites);
    }
}

/* The links are put off the group by a hundred times the error that the step may have. */
static void the_projection_on_the_circle_is_the_direct_one(void **state)
{
    (void)state;
    for (int nc = 2; nc <= 5; nc++) {
        if (!ring_supports(nc))
            continue;
        Settings settings = small(nc, 6);
        const Snapshot warm = evolve(settings, PRODUCTS_SPECTRAL, NULL, 20);
        for (size_t i = 0; i < warm.count; i++)
            warm.sites[i] *= 1 + 1e-5 * sin((double)i * (double)i);
        settings.project_every = 1;
        assert_int_equal(compare_step(settings, &warm).spectral, 1);
        free(warm.sites);
    }
}

/* Many flavours, which the links have not met yet, make a tail that their sizes do not foretell.
 * The last of them need so many points that the links take the room of psi. */
static void later_attempts_agree_with_direct_steps(void **state)
{
    (void)state;
    Settings settings = small(3, 10);
    const Snapshot warm = evolve(settings, PRODUCTS_SPECTRAL, NULL, 20);
    for (Fermions kind = FERMIONS_STAGGERED; kind <= FERMIONS_WILSON; kind++) {
        settings.fermions = kind;
        const uint64_t most = contour_most_points(2 * settings.order);
        int second_attempts = 0, largest_contours = 0;
        for (settings.nf = 2;; settings.nf += settings.nf / 2) {
            const Tally tally = compare_step(settings, &warm);
            if (!tally.spectral)
                break;
            second_attempts += tally.rejected == 1 && 5 * tally.points <= 4 * most;
            largest_contours += 5 * tally.points > 4 * most;
        }
        assert_true(second_attempts > 0 && largest_contours > 0);
    }
    free(warm.sites);
}

static void a_cold_start_begins_with_direct_products(void **state)
{
    (void)state;
    const Settings settings = small(3, 20);
    Snapshot field = evolve(settings, PRODUCTS_SPECTRAL, NULL, 1);
    assert_int_equal(field.tally.direct, 1);
    Tally last = {0};
    for (int step = 0; step < 14; step++) {
        last = compare_step(settings, &field);
        const Snapshot next = evolve(settings, PRODUCTS_SPECTRAL, &field, 1);
        free(field.sites);
        field = next;
    }
    assert_int_equal(last.spectral, 1);
    free(field.sites);
}

/* Multiplies the powers from `first` to `last` of one link, or of all, by factor^(1 or k). */
typedef struct {
    int first, last;
    double factor;
    bool geometric, everywhere, needs_direct;
} Spike;

static Snapshot planted(const Settings *settings, const Snapshot *field, Spike spike)
{
    const size_t terms = 2 * (size_t)settings->order, matrix = form_size(FORM_MATRIX, settings->nc);
    Snapshot spiked = {.sites = xcalloc(field->count, sizeof(double)), .count = field->count};
    for (size_t i = 0; i < field->count; i++) {
        const int k = (int)(i / matrix % terms) + 1;
        const bool hit =
            k >= spike.first && k <= spike.last && (spike.everywhere || i / matrix / terms == 21);
        spiked.sites[i] = field->sites[i] * (hit ? pow(spike.factor, spike.geometric ? k : 1) : 1);
    }
    return spiked;
}

static void a_spike_never_spoils_another_power(void **state)
{
    (void)state;
    Settings settings = small(3, 16);
    const Snapshot warm = evolve(settings, PRODUCTS_SPECTRAL, NULL, 60);
    const Spike spikes[] = {
        {1, 32, 1.3, .geometric = true},
        {1, 32, 3, .geometric = true},
        {6, 6, .factor = 30},
        {20, 20, .factor = 1e2},
        {20, 20, .factor = 1e4},
        {27, 27, .factor = 1e3},
        {27, 27, .factor = 1e6},
        {32, 32, .factor = 1e3},
        {20, 20, 1e12, .needs_direct = true},
        {29, 32, 1e40, .everywhere = true, .needs_direct = true},
    };
    uint64_t spectral_steps = 0;
    for (size_t i = 0; i < sizeof spikes / sizeof *spikes; i++) {
        settings.fermions = i % 2 ? FERMIONS_STAGGERED : FERMIONS_NONE;
        const Snapshot spiked = planted(&settings, &warm, spikes[i]);
        const Tally tally = compare_step(settings, &spiked);
        assert_false(spikes[i].needs_direct && tally.spectral);
        spectral_steps += tally.spectral;
        free(spiked.sites);
    }
    /* Otherwise the estimate was not put to the test. */
    assert_true(spectral_steps >= 3);
    free(warm.sites);
}

/* The cube of such a spike, and its higher powers, lie beyond the points, where the residue is
 * blind. Each is made larger until the step gives up spectral products. */
static void check_echoes(int order)
{
    Settings settings = small(3, order);
    settings.tau = 0.2;
    const Snapshot warm = evolve(settings, PRODUCTS_DIRECT, NULL, 30);
    for (int power = 2; power <= 2 * order; power++) {
        for (int everywhere = 0; everywhere <= 1; everywhere++) {
            Spike spike = {power, power, .factor = 1, .everywhere = everywhere};
            for (bool spectral = true; spectral;) {
                const Snapshot spiked = planted(&settings, &warm, spike);
                spectral = compare_step(settings, &spiked).spectral;
                assert_true(spectral || spike.factor > 1);
                spike.factor *= 3;
                free(spiked.sites);
            }
        }
    }
    free(warm.sites);
}

static void the_echoes_of_a_spike_are_in_the_estimate(void **state)
{
    (void)state;
    check_echoes(2);
    check_echoes(8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_butterfly_is_the_sum_of_the_series),
        cmocka_unit_test(the_round_off_of_the_transforms_leaves_no_bias),
        cmocka_unit_test(a_step_is_within_its_estimate),
        cmocka_unit_test(so_is_one_with_rectangles_and_a_clover_term),
        cmocka_unit_test(so_is_a_stay_with_a_smeared_sea_and_a_smeared_plaquette),
        cmocka_unit_test(a_smearing_that_amplifies_takes_direct_products),
        cmocka_unit_test(a_stay_on_the_circle_is_within_its_estimate),
        cmocka_unit_test(long_hops_agree_with_direct_ones),
        cmocka_unit_test(the_projection_on_the_circle_is_the_direct_one),
        cmocka_unit_test(later_attempts_agree_with_direct_steps),
        cmocka_unit_test(a_cold_start_begins_with_direct_products),
        cmocka_unit_test(a_spike_never_spoils_another_power),
        cmocka_unit_test(the_echoes_of_a_spike_are_in_the_estimate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

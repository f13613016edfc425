#include "unit/cases.h"

#include <math.h>
#include <omp.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "fermion/clover.h"

static const double ROUND_OFF = 1e-12;
static char case_name[128];

void name_case(const char *name)
{
    snprintf(case_name, sizeof case_name, "%s", name);
}

double random_size(int terms)
{
    return fmin(0.5, 2.0 / terms);
}

void random_elements(const Lattice *lattice, const Field *field, int count)
{
    const Ring ring = ring_direct(lattice->nc, (int)field->matrices);
    const PlainField x = plainfield_new(lattice, ring.terms, 1, 0);
    Field algebra = field_create(lattice, ring.algebra, FORM_PACKED);
    for (int i = 0; i < count; i++) {
        FOR_SITE (y, lattice)
            plainfield_set(&x, y, 0,
                           plain_random_algebra(ring.nc, ring.terms, random_size(ring.terms)));
        plainfield_to_series(&algebra, &x);
        for (size_t block = 0; block < lattice->blocks; block++)
            ring.op->exp(&ring, field_at(&field[i], block), 1, field_at(&algebra, block));
    }
    field_destroy(&algebra);
}

PlainField links_as_plain(const Links *links)
{
    return plainfield_from_series(links->lattice, links->link, DIMENSIONS);
}

PlainField random_plainfield(const Lattice *lattice, int degree, int parts, double theta)
{
    const PlainField field = plainfield_new(lattice, degree, parts, theta);
    FOR_SITE (x, lattice)
        for (int part = 0; part < parts; part++)
            plainfield_set(&field, x, part, plain_random(lattice->nc, degree, 1));
    return field;
}

PlainField solve_dirac(const Settings *settings, const Links *links, const PlainField *xi, int top)
{
    const Lattice *lattice = links->lattice;
    const Quark quark = {settings->fermions, settings->representation, settings->mass,
                         .theta = xi->theta, .csw = settings->csw};
    Solution solution;
    Clover room;
    const Clover *clover = NULL;
    Arena arena = {0};
    for (int pass = 0; pass < 2; pass++) {
        arena = (Arena){.base = pass ? lanes_alloc(arena.most) : NULL};
        solution_place(&solution, lattice, &arena, quark.kind, top);
        clover = clover_place(&room, lattice, &arena, &quark, top);
    }
    clover_prepare(clover, links);
    Field source = field_create(lattice, fermion_width(lattice, settings->fermions), FORM_MATRIX);
    Dirac *dirac = dirac_create(lattice, &quark);
    plainfield_to_powers(&source, xi);
    dirac_invert(dirac, links, &(Source){source, NULL, clover}, &solution, 0);
    const PlainField psi = plainfield_from_powers(lattice, solution.psi, top, xi->theta);
    dirac_destroy(dirac);
    field_destroy(&source);
    free(arena.base);
    return psi;
}

static void run_case(const Shape *shape, int nc, Twist twist, Check *check)
{
    const int *extent = shape->extent;
    const Settings settings = {.extent = {extent[0], extent[1], extent[2], extent[3]},
                               .nc = nc,
                               .twist = twist,
                               .nf = 3,
                               .mass = {{0.3, -1.1, 0.7}, 3},
                               .order = shape->order,
                               .tau = 0.11,
                               .alpha = 0.07,
                               .seed = 5,
                               .products = PRODUCTS_DIRECT,
                               .project_every = PROJECT_EVERY,
                               .sea_every = 1,
                               .stay = 1,
                               .twin = 1,
                               .damp_every = 1};
    snprintf(case_name, sizeof case_name, "SU(%d), twist %.*s, %dx%dx%dx%d, order %d", nc,
             (int)twist + 2, "xyzt", extent[0], extent[1], extent[2], extent[3], shape->order);
    const size_t mark = plain_mark();
    plain_seed(1);
    Lattice *lattice = lattice_create(extent, nc, twist);
    Links links = links_create(lattice, shape->order);
    random_elements(lattice, links.link, DIMENSIONS);
    const PlainField u = links_as_plain(&links);
    check(settings, &links, &u);
    links_destroy(&links);
    lattice_destroy(lattice);
    plainfield_free_all();
    plain_release(mark);
}

bool tests_group(int nc)
{
    const char *list = getenv("NSPT_TEST_COLOURS");
    return ring_supports(nc) && strchr(list ? list : "2 3 5", '0' + nc);
}

/* Plain arithmetic costs Nc^3, so the large groups take one twist each, at a low order, and only
 * the first shape if that is small. */
static void run_large_group(const Shape *first, int nc, Check *check)
{
    Shape shape = *first;
    shape.order = shape.order < 3 ? shape.order : 3;
    if (shape.extent[0] * shape.extent[1] * shape.extent[2] * shape.extent[3] <= 24)
        run_case(&shape, nc, (Twist)((nc + 2) % 3), check);
}

void for_each_case(const Shape *shapes, Check *check)
{
    /* Tests share their cores, and the tests of the tools show that threads change nothing. */
    omp_set_num_threads(1);
    for (int nc = 2; nc <= NC_MAX; nc++) {
        if (!tests_group(nc))
            continue;
        if (nc > 3)
            run_large_group(shapes, nc, check);
        for (const Shape *shape = shapes; nc <= 3 && shape->order > 0; shape++) {
            run_case(shape, nc, TWIST_XY, check);
            run_case(shape, nc, nc == 2 ? TWIST_XYZ : TWIST_XYZT, check);
        }
    }
}

/* A NaN, once seen, stays. */
static void widen(Plain largest, Plain a)
{
    for (int k = 0; k <= largest.degree; k++) {
        const double size = plain_size(a, k);
        if (isnan(size) || size > creal(largest.c[k]))
            largest.c[k] = size;
    }
}

Plain envelope(const PlainField *field)
{
    const Plain largest = plain_zero(1, field->degree);
    FOR_SITE (x, field->lattice)
        for (int part = 0; part < field->parts; part++)
            widen(largest, plainfield_get(field, x, part));
    return largest;
}

static Plain largest_difference(const PlainField *a, const PlainField *b)
{
    const Plain largest = plain_zero(1, a->degree > b->degree ? a->degree : b->degree);
    FOR_SITE (x, a->lattice)
        for (int part = 0; part < a->parts; part++)
            widen(largest, plain_add(plainfield_get(a, x, part), -1, plainfield_get(b, x, part)));
    return largest;
}

static void assert_round_off(const char *what, Plain error, Plain scale)
{
    double size = 1;
    for (int k = 0; k <= error.degree; k++) {
        size = fmax(size, plain_size(scale, k));
        if (!(plain_size(error, k) <= ROUND_OFF * size && isfinite(size)))
            fail_msg("%s: %s is off by %g at g^%d, against a size of %g", case_name, what,
                     plain_size(error, k), k, size);
    }
}

void assert_same(const char *what, Plain found, Plain expected)
{
    assert_round_off(what, plain_add(found, -1, expected), expected);
}

void assert_same_at_scale(const char *what, const PlainField *found, const PlainField *expected,
                          Plain scale)
{
    assert_round_off(what, largest_difference(found, expected), scale);
}

void assert_same_fields(const char *what, const PlainField *found, const PlainField *expected)
{
    assert_same_at_scale(what, found, expected, envelope(expected));
}

void assert_below(const char *what, double value, double bound)
{
    if (!(fabs(value) <= bound))
        fail_msg("%s: %s is %g, above %g", case_name, what, value, bound);
}

double small_coupling(int terms)
{
    return fmin(pow(1e-13, 1.0 / (terms + 1)), 0.02);
}

/* The omitted coefficient may be ten times the last one kept. */
static double truncation_bound(Plain series)
{
    const int terms = series.degree;
    return 10 * (1 + plain_size(series, terms)) * pow(small_coupling(terms), terms + 1) + 1e-13;
}

void assert_truncation(const char *what, Plain series, Plain number)
{
    const Plain value = plain_at(series, small_coupling(series.degree));
    assert_below(what, plain_size(plain_add(value, -1, number), 0), truncation_bound(series));
}

void assert_fields_truncation(const char *what, const PlainField *series, const PlainField *number)
{
    const PlainField value = plainfield_at(series, small_coupling(series->degree));
    assert_below(what, plain_size(largest_difference(&value, number), 0),
                 truncation_bound(envelope(series)));
}

void assert_in_group(const PlainField *u)
{
    const Plain scale = envelope(u), one = plain_one(u->lattice->nc);
    FOR_SITE (x, u->lattice)
        for (int part = 0; part < u->parts; part++) {
            const Plain link = plainfield_get(u, x, part);
            assert_round_off("U U^+", plain_add(plain_mul(link, plain_adjoint(link)), -1, one),
                             scale);
            assert_round_off("det U", plain_add(plain_det(link), -1, plain_one(1)), scale);
        }
}

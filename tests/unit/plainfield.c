#include "unit/plainfield.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

Site site_of(const Lattice *lattice, size_t index)
{
    Site x;
    for (int mu = 0; mu < DIMENSIONS; index /= lattice->extent[mu++])
        x.x[mu] = (int)(index % lattice->extent[mu]);
    return x;
}

Site site_moved(Site x, int mu, int distance)
{
    x.x[mu] += distance;
    return x;
}

Plain plain_omega(const Lattice *lattice, int mu)
{
    static const double ROOT = 0.86602540378443864676; /* sin(2 pi/3) */
    const double complex su2[2][4] = {{-I, 0, 0, I}, {0, 1, -1, 0}};
    const double complex su3[2][9] = {{-0.5 - ROOT * I, 0, 0, 0, 1, 0, 0, 0, -0.5 + ROOT * I},
                                      {0, 1, 0, 0, 0, 1, 1, 0, 0}};
    const int nc = lattice->nc;
    if ((mu == 2 && lattice->twist != TWIST_XY) || (mu == TIME && lattice->twist == TWIST_XYZT))
        return plain_mul(plain_omega(lattice, 0), plain_omega(lattice, mu - 1));
    if (mu >= 2)
        return plain_one(nc);
    const Plain omega = plain_zero(nc, 0);
    if (nc <= 3)
        memcpy(omega.c, nc == 2 ? su2[mu] : su3[mu], (size_t)nc * nc * sizeof *omega.c);
    for (int j = 0; nc > 3 && j < nc; j++) {
        if (mu == 0)
            *plain_entry(omega, 0, j, j) = cexp(I * M_PI * (2 * j + 1 - nc) / nc);
        else
            *plain_entry(omega, 0, j, (j + 1) % nc) = j + 1 < nc || nc % 2 ? 1 : -1;
    }
    return omega;
}

static void **allocated;
static size_t allocations;

static size_t value_size(const PlainField *field)
{
    return (size_t)(field->degree + 1) * field->lattice->nc * field->lattice->nc;
}

PlainField plainfield_new(const Lattice *lattice, int degree, int parts, double theta)
{
    PlainField field = {lattice, degree, parts, theta, NULL};
    field.data = xcalloc(lattice_volume(lattice) * parts, value_size(&field) * sizeof *field.data);
    allocated = xrealloc(allocated, allocations + 1, sizeof *allocated);
    allocated[allocations++] = field.data;
    return field;
}

void plainfield_free_all(void)
{
    while (allocations > 0)
        free(allocated[--allocations]);
}

/* In place, for a site inside the lattice. */
static Plain stored(const PlainField *field, Site x, int part)
{
    const int *extent = field->lattice->extent;
    const size_t site = x.x[0] + extent[0] * (x.x[1] + extent[1] * (x.x[2] + extent[2] * x.x[3]));
    return (Plain){field->lattice->nc, field->degree,
                   field->data + (site * field->parts + part) * value_size(field)};
}

Plain plainfield_get(const PlainField *field, Site x, int part)
{
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        const int length = field->lattice->extent[mu];
        const int side = x.x[mu] < 0 ? -1 : x.x[mu] >= length;
        if (side == 0)
            continue;
        Plain inner = plainfield_get(field, site_moved(x, mu, -side * length), part);
        if (mu == TIME)
            inner = plain_scale(cexp(I * side * field->theta), inner);
        const Plain omega = plain_omega(field->lattice, mu), adjoint = plain_adjoint(omega);
        return side > 0 ? plain_mul(plain_mul(omega, inner), adjoint)
                        : plain_mul(plain_mul(adjoint, inner), omega);
    }
    return stored(field, x, part);
}

void plainfield_set(const PlainField *field, Site x, int part, Plain value)
{
    const Plain padded = plain_add(plain_zero(value.nc, field->degree), 1, value);
    memcpy(stored(field, x, part).c, padded.c, value_size(field) * sizeof *padded.c);
}

PlainField plainfield_add(const PlainField *a, double complex z, const PlainField *b)
{
    const PlainField sum = plainfield_new(a->lattice, a->degree > b->degree ? a->degree : b->degree,
                                          a->parts, a->theta);
    FOR_SITE (x, a->lattice)
        for (int part = 0; part < a->parts; part++)
            plainfield_set(&sum, x, part, plain_add(stored(a, x, part), z, stored(b, x, part)));
    return sum;
}

PlainField plainfield_cut(const PlainField *field, int degree)
{
    const PlainField cut = plainfield_new(field->lattice, degree, field->parts, field->theta);
    FOR_SITE (x, field->lattice)
        for (int part = 0; part < field->parts; part++)
            plainfield_set(&cut, x, part, stored(field, x, part));
    return cut;
}

PlainField plainfield_at(const PlainField *field, double g)
{
    const PlainField value = plainfield_new(field->lattice, 0, field->parts, field->theta);
    FOR_SITE (x, field->lattice)
        for (int part = 0; part < field->parts; part++)
            plainfield_set(&value, x, part, plain_at(stored(field, x, part), g));
    return value;
}

void plain_from_lane(Plain a, int first, int last, const Vec *in, Form form, int lane)
{
    const int nc = a.nc;
    for (int n = first; n <= last; n++, in += form_size(form, nc))
        for (int i = 0; i < nc; i++)
            for (int j = 0; j < nc; j++) {
                const size_t own = (size_t)i * nc + j, mirror = (size_t)j * nc + i;
                double complex *z = plain_entry(a, n, i, j);
                if (form == FORM_MATRIX)
                    *z = in[2 * own][lane] + I * in[2 * own + 1][lane];
                else if (i < j)
                    *z = in[own][lane] + I * in[mirror][lane];
                else
                    *z = (i == j ? 0 : -in[mirror][lane]) + I * in[own][lane];
            }
}

void plain_to_lane(Vec *out, Form form, int lane, Plain a, int first, int last)
{
    for (int n = first; n <= last; n++)
        for (int i = 0; i < a.nc; i++)
            for (int j = 0; j < a.nc; j++) {
                const double complex z = *plain_entry(a, n, i, j);
                if (form == FORM_MATRIX || i < j)
                    (*out++)[lane] = creal(z);
                if (form == FORM_MATRIX || i >= j)
                    (*out++)[lane] = cimag(z);
            }
}

typedef enum { FROM_LANES, TO_LANES } Way;

/* Moves the powers first .. last of one part, which begin `offset` matrices into each block. */
static void move(Way way, const PlainField *field, int part, int first, int last,
                 const Field *lanes, int offset)
{
    const Lattice *lattice = field->lattice;
    for (size_t block = 0; block < lattice->blocks; block++) {
        Vec *at = field_at(lanes, block) + offset * form_size(lanes->form, lattice->nc);
        for (int lane = 0; lane < LANES; lane++) {
            Site x;
            lattice_coordinates(lattice, block, lane, x.x);
            if (way == TO_LANES)
                plain_to_lane(at, lanes->form, lane, stored(field, x, part), first, last);
            else
                plain_from_lane(stored(field, x, part), first, last, at, lanes->form, lane);
        }
    }
}

PlainField plainfield_from_series(const Lattice *lattice, const Field *series, int parts)
{
    const PlainField field = plainfield_new(lattice, (int)series->matrices, parts, 0);
    for (int part = 0; part < parts; part++) {
        FOR_SITE (x, lattice)
            plainfield_set(&field, x, part,
                           plain_coupling(lattice->nc, 0, series->form == FORM_MATRIX));
        move(FROM_LANES, &field, part, 1, field.degree, &series[part], 0);
    }
    return field;
}

void plainfield_to_series(const Field *series, const PlainField *field)
{
    for (int part = 0; part < field->parts; part++)
        move(TO_LANES, field, part, 1, field->degree, &series[part], 0);
}

PlainField plainfield_from_powers(const Lattice *lattice, const Field *power, int degree,
                                  double theta)
{
    const PlainField field = plainfield_new(lattice, degree, (int)power->matrices, theta);
    for (int part = 0; part < field.parts; part++)
        for (int k = 0; k <= degree; k++)
            move(FROM_LANES, &field, part, k, k, &power[k], part);
    return field;
}

void plainfield_to_powers(const Field *power, const PlainField *field)
{
    for (int part = 0; part < field->parts; part++)
        for (int k = 0; k <= field->degree; k++)
            move(TO_LANES, field, part, k, k, &power[k], part);
}

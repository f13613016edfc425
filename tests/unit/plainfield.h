/* Fields of plain matrices, one site after another, and the way to and from the vector lanes. */
#ifndef NSPT_TESTS_PLAINFIELD_H
#define NSPT_TESTS_PLAINFIELD_H

#include "gauge/links.h"
#include "unit/plain.h"

typedef struct {
    int x[DIMENSIONS];
} Site;

typedef struct {
    const Lattice *lattice; /* for its extents, nc and twist */
    int degree, parts;      /* the parts are directions or spins */
    double theta;           /* M(x + Lt) = exp(i theta) M(x) */
    double complex *data;
} PlainField;

/* Visits the sites in global order, and releases the temporaries of each. */
#define FOR_SITE(x, lattice)                                                              \
    for (size_t site_ = 0, mark_ = plain_mark(); site_ < (size_t)lattice_volume(lattice); \
         site_++, plain_release(mark_))                                                   \
        for (Site x = site_of(lattice, site_), *once_ = &(x); once_; once_ = NULL) /* NOLINT */

Site site_of(const Lattice *lattice, size_t index);
Site site_moved(Site x, int mu, int distance);

/* Omega_mu, written out as the paper gives it, or from SU(4) on the clock and the shift. */
Plain plain_omega(const Lattice *lattice, int mu);

/* Zeros. plainfield_free_all releases every field. */
PlainField plainfield_new(const Lattice *lattice, int degree, int parts, double theta);
void plainfield_free_all(void);

/* The value at any site, inside the lattice or not: M(x + L_mu) = Omega_mu M(x) Omega_mu^+. */
Plain plainfield_get(const PlainField *field, Site x, int part);
void plainfield_set(const PlainField *field, Site x, int part, Plain value);

/* a + z b. */
PlainField plainfield_add(const PlainField *a, double complex z, const PlainField *b);

/* The powers up to g^degree. */
PlainField plainfield_cut(const PlainField *field, int degree);

/* The field of ordinary matrices at the number g. */
PlainField plainfield_at(const PlainField *field, double g);

/* The coefficients of g^first .. g^last of a Plain, from or to matrices that follow one another in
 * one lane. */
void plain_from_lane(Plain a, int first, int last, const Vec *in, Form form, int lane);
void plain_to_lane(Vec *out, Form form, int lane, Plain a, int first, int last);

/* series[part] holds g^1 on. The constant term is 1 in FORM_MATRIX and 0 in FORM_PACKED. */
PlainField plainfield_from_series(const Lattice *lattice, const Field *series, int parts);
void plainfield_to_series(const Field *series, const PlainField *field);

/* power[k] holds the coefficient of g^k, with a matrix for each part. */
PlainField plainfield_from_powers(const Lattice *lattice, const Field *power, int degree,
                                  double theta);
void plainfield_to_powers(const Field *power, const PlainField *field);

#endif

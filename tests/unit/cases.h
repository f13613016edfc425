/* Runs a check of the simulation for every group and twist, and compares series order by order. */
#ifndef NSPT_TESTS_CASES_H
#define NSPT_TESTS_CASES_H

#include "langevin/settings.h"
#include "unit/plainfield.h"

typedef struct {
    int extent[DIMENSIONS], order;
} Shape;

/* Whether SU(nc) is built and among the NSPT_TEST_COLOURS of the environment, "2 3 5" by default.
 */
bool tests_group(int nc);

/* The settings have no fermions, but a number of flavours and a mass series for those who add them.
 * The links are random, and u is their copy. The shapes end with {0}. */
typedef void Check(Settings settings, const Links *links, const PlainField *u);
void for_each_case(const Shape *shapes, Check *check);

/* What a failure will say of the case at hand. */
void name_case(const char *name);

/* How large the entries of a random series may be, if its logarithm is to keep its digits. */
double random_size(int terms);

/* Fills `count` fields with random elements of the group. */
void random_elements(const Lattice *lattice, const Field *field, int count);

PlainField links_as_plain(const Links *links);
PlainField random_plainfield(const Lattice *lattice, int degree, int parts, double theta);

/* M^-1 xi by dirac_invert, up to g^top, for a source of degree 0. */
PlainField solve_dirac(const Settings *settings, const Links *links, const PlainField *xi, int top);

/* At each power, the largest size in a field, as a 1 x 1 series. */
Plain envelope(const PlainField *field);

/* Every coefficient agrees to round-off. That is relative to the largest coefficient so far of
 * `expected`, or of `scale`, and to 1. */
void assert_same(const char *what, Plain found, Plain expected);
void assert_same_fields(const char *what, const PlainField *found, const PlainField *expected);
void assert_same_at_scale(const char *what, const PlainField *found, const PlainField *expected,
                          Plain scale);

/* A number g at which the last term of a series stands well above both round-off and the rest. */
double small_coupling(int terms);

/* The series at small_coupling agrees with ordinary matrices, up to the first omitted power. */
void assert_truncation(const char *what, Plain series, Plain number);
void assert_fields_truncation(const char *what, const PlainField *series, const PlainField *number);

void assert_below(const char *what, double value, double bound);

/* U U^+ = 1 and det U = 1 at every power. */
void assert_in_group(const PlainField *u);

#endif

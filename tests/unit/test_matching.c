/* The quarks' share of t_1, from the vacuum polarisation of the lattice at zero momentum. A mass m
 * keeps that finite: the determinant is that of M^+ M + m^2, which is gauge invariant and leaves
 * errors of order m^2. With the index 1/2, a flavour then adds
 *
 *     share - ln(m^2)/(24 pi^2)
 *
 * to 1/g^2, and in the MS-bar scheme at mu = 1/a it adds the logarithm alone. */
#include <gsl/gsl_integration.h>

#include "theory/running.h"
#include "unit/within.h"

enum { POINTS = 28, FORMS = 3 };

static const double mass = 1e-3;

/* The free inverse is scalar - i gamma.vector - i twisted gamma_5. */
typedef struct {
    double scalar, vector[4], twisted;
} Propagator;

static Propagator propagator(const double sine[4], const double wilson[4])
{
    const double scalar = wilson[0] + wilson[1] + wilson[2] + wilson[3];
    double norm = scalar * scalar + mass * mass;
    for (int mu = 0; mu < 4; mu++)
        norm += sine[mu] * sine[mu];
    return (Propagator){scalar / norm,
                        {sine[0] / norm, sine[1] / norm, sine[2] / norm, sine[3] / norm},
                        mass / norm};
}

/* tr/4 of S(k + p/2) V S(k - p/2) V' for a gluon along 0 with the momentum p along 1, by powers of
 * c_sw. V and V' are s + i c gamma_0 +- c_sw h gamma_1 gamma_0. */
static void bubble(const Propagator *x, const Propagator *y, double s, double c, double h,
                   double form[FORMS])
{
    const double *u = x->vector, *v = y->vector, m2 = x->scalar * y->scalar;
    const double twisted = x->twisted * y->twisted, along = u[0] * v[0];
    const double plane = along + u[1] * v[1], all = plane + u[2] * v[2] + u[3] * v[3];
    form[0] = s * s * (m2 - twisted - all) - c * c * (m2 + twisted + all - 2 * along) +
              2 * s * c * (x->scalar * v[0] + y->scalar * u[0]);
    form[1] = 2 * h * (c * (y->scalar * u[1] - x->scalar * v[1]) + s * (u[0] * v[1] - u[1] * v[0]));
    form[2] = h * h * (m2 - twisted - all + 2 * plane);
}

typedef struct {
    double weight, sine[3], wilson[3], cosine, step; /* at k, k + step/2 and k - step/2 */
} Node;

/* The term in p^2, from a difference. The tadpole does not depend on p. */
static void add_momentum(const Node *const node[4], double r, double weight, double share[FORMS])
{
    Propagator s[3];
    for (int i = 0; i < 3; i++) {
        double sine[4], wilson[4];
        for (int mu = 0; mu < 4; mu++) {
            sine[mu] = node[mu]->sine[mu == 1 ? i : 0];
            wilson[mu] = r * node[mu]->wilson[mu == 1 ? i : 0];
        }
        s[i] = propagator(sine, wilson);
    }
    const double p = node[1]->step;
    double moving[FORMS], still[FORMS];
    bubble(&s[1], &s[2], r * node[0]->sine[0], node[0]->cosine, p / 2, moving);
    bubble(&s[0], &s[0], r * node[0]->sine[0], node[0]->cosine, 0, still);
    for (int j = 0; j < FORMS; j++)
        share[j] += 2 * weight * (moving[j] - still[j]) / (p * p);
}

/* A staggered flavour is one of the sixteen corners of a fermion with r = 0. The integrand is even
 * in each k_mu, and k = mass sinh(u) resolves its peak. */
static void quark_loop(double r, double share[FORMS])
{
    Node node[POINTS];
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(POINTS);
    for (size_t i = 0; i < POINTS; i++) {
        double u, du;
        gsl_integration_glfixed_point(0, asinh((r ? M_PI : M_PI / 2) / mass), i, &u, &du, table);
        const double k = mass * sinh(u), step = 1e-3 * mass * cosh(u);
        node[i] = (Node){.weight = mass * cosh(u) * du / M_PI, .cosine = cos(k), .step = step};
        for (int j = 0; j < 3; j++) {
            const double shifted = k + (j == 0 ? 0 : j == 1 ? step : -step) / 2;
            node[i].sine[j] = sin(shifted);
            node[i].wilson[j] = 2 * pow(sin(shifted / 2), 2);
        }
    }
    gsl_integration_glfixed_table_free(table);
    share[0] = log(mass * mass) / (24 * M_PI * M_PI);
    share[1] = share[2] = 0;
    for (int i = 0; i < POINTS * POINTS * POINTS * POINTS; i++) {
        const Node *at[4];
        double weight = 1;
        for (int mu = 0, rest = i; mu < 4; mu++, rest /= POINTS)
            weight *= (at[mu] = &node[rest % POINTS])->weight;
        add_momentum(at, r, weight, share);
    }
}

/* The published figures are those of Goeckeler et al., hep-ph/0502212. */
static void the_clover_loop_is_the_published_one(void **state)
{
    (void)state;
    double share[FORMS];
    quark_loop(1, share);
    assert_within(share[0], 0.0066960, 2e-7);
    assert_within(share[1], -0.0050467, 2e-7);
    assert_within(share[2], 0.0298435, 2e-7);
    for (int c = -1; c <= 1; c++)
        assert_within(matching_quark_loop(false, c), share[0] + c * share[1] + c * c * share[2],
                      3e-7);
}

static void the_staggered_constant_is_that_of_the_same_sum(void **state)
{
    (void)state;
    double share[FORMS];
    quark_loop(0, share);
    assert_within(matching_quark_loop(true, 0), share[0], 2e-7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_clover_loop_is_the_published_one),
        cmocka_unit_test(the_staggered_constant_is_that_of_the_same_sum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

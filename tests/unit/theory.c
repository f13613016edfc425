#include "unit/theory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Extends a path that ends at *x by `distance` steps along mu. */
static Plain walk(const PlainField *u, Plain path, Site *x, int mu, int distance)
{
    for (int i = 0; i < abs(distance); i++) {
        const Site next = site_moved(*x, mu, distance > 0 ? 1 : -1);
        path = plain_mul(path, distance > 0 ? plainfield_get(u, *x, mu)
                                            : plain_adjoint(plainfield_get(u, next, mu)));
        *x = next;
    }
    return path;
}

Plain theory_loop(const PlainField *u, Site x, int mu, int r, int nu, int t)
{
    Plain path = walk(u, plain_one(u->lattice->nc), &x, mu, r);
    path = walk(u, path, &x, nu, t);
    path = walk(u, path, &x, mu, -r);
    return walk(u, path, &x, nu, -t);
}

/* For a total that must outlive the temporaries of a site. */
static void accumulate(Plain total, double complex weight, Plain number)
{
    for (int n = 0; n <= number.degree; n++)
        total.c[n] += weight * number.c[n];
}

Plain theory_mean_loop(const PlainField *u, int r, int t)
{
    const int nc = u->lattice->nc;
    const Plain total = plain_zero(1, u->degree);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++)
            for (int nu = 0; nu < DIMENSIONS; nu++)
                if (mu != nu)
                    accumulate(
                        total, 1,
                        plain_trace(plain_add(plain_one(nc), -1, theory_loop(u, x, mu, r, nu, t))));
    return plain_scale(1 / (24.0 * nc * (double)lattice_volume(u->lattice)),
                       plain_add(total, 1, plain_adjoint(total)));
}

/* The three rectangles on one side of a link. In the last it is the second of a long side. */
static Plain rectangles(const PlainField *u, Site x, int mu, int nu, int side)
{
    Plain path = plain_one(u->lattice->nc);
    const Plain two =
        plain_add(theory_loop(u, x, mu, 1, nu, 2 * side), 1, theory_loop(u, x, mu, 2, nu, side));
    const int distance[] = {1, side, -2, -side, 1};
    for (int i = 0; i < 5; i++)
        path = walk(u, path, &x, i % 2 ? nu : mu, distance[i]);
    return plain_add(two, 1, path);
}

PlainField theory_force(GaugeAction action, const PlainField *u)
{
    const int nc = u->lattice->nc;
    const PlainField force = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Plain sum = plain_zero(nc, 0);
            for (int nu = 0; nu < DIMENSIONS; nu++)
                for (int side = -1; nu != mu && side <= 1; side += 2) {
                    sum = plain_add(sum, (0.5 - 4 * action.c1) / nc,
                                    theory_loop(u, x, mu, 1, nu, side));
                    if (action.c1 != 0)
                        sum = plain_add(sum, 0.5 * action.c1 / nc, rectangles(u, x, mu, nu, side));
                }
            plainfield_set(&force, x, mu, plain_project(sum));
        }
    return force;
}

PlainField theory_transform(const PlainField *u, const PlainField *element)
{
    const PlainField out = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const Plain left = plain_mul(plainfield_get(element, x, 0), plainfield_get(u, x, mu));
            const Plain right = plainfield_get(element, site_moved(x, mu, 1), 0);
            plainfield_set(&out, x, mu, plain_mul(left, plain_adjoint(right)));
        }
    return out;
}

Plain theory_divergence(const PlainField *a, Site x)
{
    Plain sum = plain_zero(a->lattice->nc, 0);
    for (int mu = 0; mu < DIMENSIONS; mu++)
        sum = plain_add(plain_add(sum, 1, plainfield_get(a, x, mu)), -1,
                        plainfield_get(a, site_moved(x, mu, -1), mu));
    return sum;
}

/* force += factor term, on every link. */
static void add_term(const PlainField *force, Plain factor, const PlainField *term)
{
    FOR_SITE (x, force->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++)
            plainfield_set(force, x, mu,
                           plain_add(plainfield_get(force, x, mu), 1,
                                     plain_mul(factor, plainfield_get(term, x, mu))));
}

/* exp(-force) u. */
static PlainField moved(const PlainField *u, const PlainField *force)
{
    const PlainField out = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++)
            plainfield_set(&out, x, mu,
                           plain_mul(plain_exp(plain_scale(-1, plainfield_get(force, x, mu))),
                                     plainfield_get(u, x, mu)));
    return out;
}

/* s = 1 + A1 g^2 + A2 g^4 + ... */
static Plain clock_of(const Settings *settings, Plain g)
{
    Plain s = plain_one(g.nc), power = s;
    for (int k = 0; k < settings->clock.count; k++) {
        power = plain_mul(power, plain_mul(g, g));
        s = plain_add(s, settings->clock.term[k], power);
    }
    return s;
}

PlainField theory_step(const Settings *settings, Plain g, const PlainField *u,
                       const PlainField *noise, const PlainField *drift)
{
    const double tau = settings->tau;
    const Plain s = clock_of(settings, g), s2 = plain_mul(s, s), gs = plain_mul(g, s);
    const Plain g2s4 = plain_mul(plain_mul(gs, gs), s2);
    const PlainField before = theory_force(settings->action, u);
    const PlainField force = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    const bool lm = settings->integrator == INTEGRATOR_LM;
    const Plain factor = plain_add(s2, lm ? g.nc * tau / 24 : 0, g2s4);
    add_term(&force, plain_scale(tau, factor), &before);
    add_term(&force, plain_scale(lm ? 0.5 : 1, gs), noise);
    if (drift)
        add_term(&force, factor, drift);
    PlainField next = moved(u, &force);
    if (settings->integrator == INTEGRATOR_RK2) {
        const PlainField after = theory_force(settings->action, &next);
        add_term(&force, plain_scale(-tau / 2, s2), &before);
        add_term(&force, plain_scale(tau / 2, s2), &after);
        add_term(&force, plain_scale(g.nc * tau * tau / 6, g2s4), &after);
        next = moved(u, &force);
    }
    const PlainField element = plainfield_new(u->lattice, u->degree, 1, 0);
    FOR_SITE (x, u->lattice) {
        const Plain w = plain_scale(-settings->alpha, plain_project(theory_divergence(&next, x)));
        plainfield_set(&element, x, 0, plain_exp(w));
    }
    next = theory_transform(&next, &element);
    if (!lm)
        return next;
    const PlainField kick = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    add_term(&kick, plain_scale(0.5, gs), &noise[1]);
    return moved(&next, &kick);
}

Plain theory_gamma(int mu)
{
    const double complex gamma[5][4][4] = {
        {{0, 0, 0, -I}, {0, 0, -I, 0}, {0, I, 0, 0}, {I, 0, 0, 0}},
        {{0, 0, 0, -1}, {0, 0, 1, 0}, {0, 1, 0, 0}, {-1, 0, 0, 0}},
        {{0, 0, -I, 0}, {0, 0, 0, I}, {I, 0, 0, 0}, {0, -I, 0, 0}},
        {{0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}, {0, 1, 0, 0}},
        {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, -1, 0}, {0, 0, 0, -1}}};
    const Plain matrix = plain_zero(4, 0);
    memcpy(matrix.c, gamma[mu], sizeof gamma[mu]);
    return matrix;
}

static Plain spin_row(Plain matrix, int row, const PlainField *psi, Site x)
{
    Plain sum = plain_zero(psi->lattice->nc, 0);
    for (int spin = 0; spin < matrix.nc; spin++) {
        const double complex entry = *plain_entry(matrix, 0, row, spin);
        if (entry != 0)
            sum = plain_add(sum, entry, plainfield_get(psi, x, spin));
    }
    return sum;
}

static bool is_adjoint(const Settings *settings)
{
    return settings->representation == REPRESENTATION_ADJOINT;
}

/* The generator T^a, for a < Nc^2 - 1, with Tr T^a T^b = delta^ab/2. */
static Plain generator(int nc, int a)
{
    const Plain t = plain_zero(nc, 0);
    const int i = (a + 1) / nc, j = (a + 1) % nc;
    if (i != j) {
        *plain_entry(t, 0, i, j) = i < j ? 0.5 : 0.5 * I;
        *plain_entry(t, 0, j, i) = i < j ? 0.5 : -0.5 * I;
    }
    for (int k = 0; i == j && k <= i; k++)
        *plain_entry(t, 0, k, k) = (k < i ? 1 : -i) / sqrt(2.0 * i * (i + 1));
    return t;
}

/* x psi, or for adjoint fermions the commutator. */
static Plain act(const Settings *settings, Plain x, Plain psi)
{
    return is_adjoint(settings) ? plain_add(plain_mul(x, psi), -1, plain_mul(psi, x))
                                : plain_mul(x, psi);
}

/* The link acting on psi = psi^b T^b through the real matrix R^ab = 2 Re Tr(T^a U T^b U^+). */
static Plain rotate(Plain link, Plain psi)
{
    const int nc = link.nc;
    Plain sum = plain_zero(nc, 0);
    for (int b = 0; b < nc * nc - 1; b++) {
        const Plain turned = plain_mul(plain_mul(link, generator(nc, b)), plain_adjoint(link));
        const double complex component = 2 * plain_trace(plain_mul(generator(nc, b), psi)).c[0];
        for (int a = 0; a < nc * nc - 1; a++) {
            const double real = 2 * creal(plain_trace(plain_mul(generator(nc, a), turned)).c[0]);
            sum = plain_add(sum, real * component, generator(nc, a));
        }
    }
    return sum;
}

/* One spin of the term of M psi that comes from x + side mu. */
static Plain hop(const Settings *settings, const PlainField *u, const PlainField *psi, Site x,
                 int mu, int side, int spin)
{
    int parity = 0;
    for (int nu = 0; nu < mu; nu++)
        parity += x.x[nu];
    const Plain structure =
        settings->fermions == FERMIONS_WILSON
            ? plain_scale(-0.5, plain_add(plain_one(4), -side, theory_gamma(mu)))
            : plain_scale((parity % 2 ? -0.5 : 0.5) * side, plain_one(1));
    const Plain link = walk(u, plain_one(u->lattice->nc), &x, mu, side);
    const Plain there = spin_row(structure, spin, psi, x);
    if (!is_adjoint(settings))
        return plain_mul(link, there);
    return u->degree == 0 ? rotate(link, there)
                          : plain_mul(plain_mul(link, there), plain_adjoint(link));
}

PlainField theory_fermion(const Settings *settings, const PlainField *psi)
{
    const PlainField out = plainfield_cut(psi, psi->degree);
    FOR_SITE (x, psi->lattice)
        for (int spin = 0; is_adjoint(settings) && spin < psi->parts; spin++) {
            const Plain value = plainfield_get(&out, x, spin), trace = plain_trace(value);
            for (int k = 0; k <= value.degree; k++)
                for (int i = 0; i < value.nc; i++)
                    *plain_entry(value, k, i, i) -= trace.c[k] / value.nc;
        }
    return out;
}

static Plain beta_series(const BetaSeries *series, Plain g)
{
    Plain sum = plain_zero(g.nc, 0);
    for (int n = series->count - 1; n >= 0; n--)
        sum = plain_add(plain_mul(plain_mul(g, g), sum), series->term[n], plain_one(g.nc));
    return sum;
}

/* (Q - Q^+)/8, where Q sums the four plaquettes at x with one sense of rotation. */
static Plain field_strength(const PlainField *u, Site x, int mu, int nu)
{
    Plain q = plain_add(theory_loop(u, x, mu, 1, nu, 1), 1, theory_loop(u, x, nu, 1, mu, -1));
    q = plain_add(plain_add(q, 1, theory_loop(u, x, mu, -1, nu, -1)), 1,
                  theory_loop(u, x, nu, -1, mu, 1));
    return plain_scale(0.125, plain_add(q, -1, plain_adjoint(q)));
}

/* i c_sw/4 sigma_mu,nu F_mu,nu, with sigma = i/2 [gamma_mu, gamma_nu], summed over mu < nu and
 * doubled. */
PlainField theory_clover(const Settings *settings, Plain g, const PlainField *u,
                         const PlainField *psi)
{
    const PlainField out = plainfield_new(u->lattice, u->degree, psi->parts, psi->theta);
    FOR_SITE (x, u->lattice)
        for (int nu = 1; settings->csw.count > 0 && nu < DIMENSIONS; nu++)
            for (int mu = 0; mu < nu; mu++) {
                const Plain f =
                    plain_mul(beta_series(&settings->csw, g), field_strength(u, x, mu, nu));
                const Plain sigma = plain_scale(I, plain_mul(theory_gamma(mu), theory_gamma(nu)));
                for (int spin = 0; spin < psi->parts; spin++)
                    plainfield_set(&out, x, spin,
                                   plain_add(plainfield_get(&out, x, spin), 0.5 * I,
                                             act(settings, f, spin_row(sigma, spin, psi, x))));
            }
    return out;
}

PlainField theory_dirac(const Settings *settings, Plain g, const PlainField *u,
                        const PlainField *psi)
{
    Plain mass = beta_series(&settings->mass, g);
    if (settings->fermions == FERMIONS_WILSON)
        mass = plain_add(mass, 4, plain_one(g.nc));
    const PlainField out = theory_clover(settings, g, u, psi);
    FOR_SITE (x, u->lattice)
        for (int spin = 0; spin < psi->parts; spin++) {
            Plain sum = plain_add(plainfield_get(&out, x, spin), 1,
                                  plain_mul(mass, plainfield_get(psi, x, spin)));
            for (int mu = 0; mu < DIMENSIONS; mu++)
                for (int side = -1; side <= 1; side += 2)
                    sum = plain_add(sum, 1, hop(settings, u, psi, x, mu, side, spin));
            plainfield_set(&out, x, spin, sum);
        }
    return out;
}

PlainField theory_add_hops(const Settings *settings, Plain g, const PlainField *u,
                           const PlainField *psi, const PlainField *x, const PlainField *phi)
{
    const Plain gs = plain_mul(g, clock_of(settings, g));
    const PlainField out = plainfield_new(u->lattice, u->degree, psi->parts, psi->theta);
    FOR_SITE (y, u->lattice)
        for (int spin = 0; spin < psi->parts; spin++) {
            Plain sum = plainfield_get(psi, y, spin);
            for (int mu = 0; mu < DIMENSIONS; mu++)
                sum = plain_add(sum, 1,
                                act(settings, plain_mul(gs, plainfield_get(x, y, mu)),
                                    hop(settings, u, phi, y, mu, 1, spin)));
            plainfield_set(&out, y, spin, sum);
        }
    return out;
}

double theory_flavours(const Settings *settings)
{
    return settings->sea_every * settings->nf /
           (settings->fermions == FERMIONS_WILSON ? 1.0 : 4.0) /
           (is_adjoint(settings) ? 1 : settings->nc);
}

PlainField theory_drift(const Settings *settings, Plain g, const PlainField *u,
                        const PlainField *psi, const PlainField *xi)
{
    const Plain factor = plain_scale(theory_flavours(settings) * settings->tau, plain_mul(g, g));
    const PlainField drift = plainfield_new(u->lattice, u->degree, DIMENSIONS, 0);
    FOR_SITE (x, u->lattice)
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            Plain sum = plain_zero(g.nc, 0);
            for (int spin = 0; spin < psi->parts; spin++) {
                const Plain phi = hop(settings, u, psi, x, mu, 1, spin);
                sum = plain_add(sum, 1,
                                act(settings, phi, plain_adjoint(plainfield_get(xi, x, spin))));
            }
            plainfield_set(&drift, x, mu, plain_mul(factor, plain_project(sum)));
        }
    return drift;
}

PlainField theory_spin(Plain matrix, const PlainField *psi)
{
    const PlainField out = plainfield_new(psi->lattice, psi->degree, psi->parts, psi->theta);
    FOR_SITE (x, psi->lattice)
        for (int spin = 0; spin < psi->parts; spin++)
            plainfield_set(&out, x, spin, spin_row(matrix, spin, psi, x));
    return out;
}

Plain theory_overlap(const PlainField *a, const PlainField *b)
{
    const Plain total = plain_zero(1, a->degree > b->degree ? a->degree : b->degree);
    FOR_SITE (x, a->lattice)
        for (int part = 0; part < a->parts; part++)
            accumulate(total, 1,
                       plain_trace(plain_mul(plain_adjoint(plainfield_get(a, x, part)),
                                             plainfield_get(b, x, part))));
    return total;
}

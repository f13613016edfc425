#include "fermion/corners.h"

#include "fermion/spin.h"

static void add_plane(const Clover *clover, const Plane *plane, const Vec *leaves, size_t block)
{
    for (int s = 0; s < SPINS_MAX; s += 2) {
        Matrix *entry = (Matrix *)field_at(&clover->entry[plane->column[s]], block);
        for (int k = 0; k < clover->csw.count; k++) {
            const VecComplex z = complex_of(-clover->csw.term[k] * plane->value[s] / 8);
            for (int n = 2 * k; n < clover->top; n++) {
                FOR_ELEMENT (i, j)
                    entry[n].e[i][j] =
                        complex_madd(entry[n].e[i][j], z,
                                     packed_element((const Packed *)leaves + n - 2 * k, i, j));
            }
        }
    }
}

static Series series_in(const Ring *ring, const Vec *m)
{
    return (Series){(Matrix *)m, 0, (int)(ring->group / MATRIX),
                    ring_is_point(ring) ? &ring->g : NULL};
}

/* x = c_sw (y - y^+). */
static void set_insertion(const Series *x, const BetaSeries *csw, const Series *y)
{
    series_zero(*x);
    if (x->g) {
        double complex value = 0;
        for (int k = csw->count - 1; k >= 0; k--)
            value = value * *x->g * *x->g + csw->term[k];
        FOR_ELEMENT (i, j) {
            x->m[0].e[i][j] =
                complex_mul(complex_of(value), complex_sub(y->m[0].e[i][j], y->m[1].e[i][j]));
            x->m[1].e[i][j] = complex_scale(-1, x->m[0].e[i][j]);
        }
        return;
    }
    for (int k = 0; k < csw->count; k++) {
        for (int n = 2 * k; n < x->end; n++) {
            const Matrix *m = &y->m[n - 2 * k];
            FOR_ELEMENT (i, j)
                x->m[n].e[i][j] = complex_add(
                    x->m[n].e[i][j],
                    complex_scale(csw->term[k], complex_sub(m->e[i][j], complex_conj(m->e[j][i]))));
        }
    }
}

/* X = -weight g^2 c_sw/16 times the antihermitian part of {gamma_mu gamma_nu (psi - c xi), xi}. */
static void pair(const CloverDrift *drift, const Plane *plane, size_t block)
{
    const Ring *ring = &drift->links->ring;
    const Clover *clover = drift->source->clover;
    const Matrix *xi = (const Matrix *)field_at(&drift->source->xi, block);
    const Series y = series_zero(series_in(ring, lanes_scratch(2 * ring->group)));
    const Series phi = {y.m + y.end, 0, y.g ? 2 : ring->terms - 1, y.g};
    prefetch_round();
    for (int k = 0; k < phi.end; k++)
        field_prefetch(drift->links->lattice, &drift->psi[k], block + 1);
    field_prefetch(drift->links->lattice, &drift->source->xi, block + 1);
    field_prefetch(drift->links->lattice, &drift->work->x, block + 1);
    for (int s = 0; s < SPINS_MAX; s++) {
        Matrix room[2];
        const int t = plane->column[s];
        const Series contact = series_lift(room, drift->contact, &xi[t], y.g);
        for (int k = 0; k < phi.end; k++) {
            const Matrix *psi = (const Matrix *)field_at(&drift->psi[k], block) + t;
            const VecComplex z = factor_on(&phi, k, complex_of(plane->value[s]));
            FOR_ELEMENT (i, j)
                phi.m[k].e[i][j] = complex_mul(
                    z, k < contact.end ? complex_sub(psi->e[i][j], room[k].e[i][j]) : psi->e[i][j]);
        }
        const Series chi = series_lift(room, -drift->weight / 32, &xi[s], y.g);
        colour_pair(clover->representation, &y, &phi, &chi);
    }
    const Series x = series_in(ring, field_at(&drift->work->x, block));
    set_insertion(&x, &clover->csw, &y);
}

/* c += a b. */
static void add(Series c, Series a, Series b, Product how)
{
    WITH_NC(series_multiply, NC)(&c, &a, &b, how);
}

static Series copy(Series to, Series from)
{
    for (int k = 0; k < from.end; k++)
        matrix_copy(&to.m[k], &from.m[k]);
    return to;
}

/* force = weight Pi(l q^+ + p r), or at the far corner weight Pi(r p + q^+ l). */
static void close_with(const Ring *ring, Vec *force, double weight, bool far, const Series path[4],
                       Series spare)
{
    const Series p = path[0], q = path[1], l = path[2], r = path[3];
    series_zero(spare);
    add(spare, far ? q : l, far ? l : q, far ? ONE_A | ADJ_A : ONE_B | ADJ_B);
    add(spare, far ? r : p, far ? p : r, far ? ONE_B : ONE_A);
    ring->op->project(ring, force, (const Vec *)spare.m);
    for (size_t i = 0; i < ring->algebra; i++)
        force[i] *= weight;
}

/* The corners 0 to 3 are x, x + mu, x + mu + nu and x + nu. With p = ab and q = dc the plaquette is
 * p q^+. A link's loops start with it, so an X on the corner where they start and end stands last
 * for a and c, and first for b and d. */
static void insert(const CloverDrift *drift, const Plane *plane, size_t block)
{
    enum { SERIES = 9 };
    const Links *links = drift->links;
    const Ring *ring = &links->ring;
    const Insertions *work = drift->work;
    Vec *room = lanes_scratch((SERIES + PLAQUETTE_ROOM) * ring->group + ring->algebra);
    Series own[SERIES];
    for (int i = 0; i < SERIES; i++, room += ring->group)
        own[i] = series_in(ring, room);
    Vec *near = room + PLAQUETTE_ROOM * ring->group;
    plaquette_prefetch(links, block + 1, plane->mu, plane->nu);
    for (int i = 0; i < 2; i++) {
        field_prefetch_neighbour(links->lattice, i ? &work->ahead : &work->x, block + 1, plane->nu);
        field_prefetch(links->lattice, &work->far[i], block + 1);
        field_prefetch(links->lattice, &drift->force[i ? plane->nu : plane->mu], block + 1);
    }
    const Plaquette u = plaquette_at(links, block, plane->mu, plane->nu, room);
    const Series p = series_in(ring, u.ab), q = series_in(ring, u.dc), spare = own[0];
    const Series x[4] = {
        series_in(ring, field_at(&work->x, block)), series_in(ring, field_at(&work->ahead, block)),
        series_in(ring,
                  field_neighbour(links->lattice, &work->ahead, block, plane->nu, (Vec *)own[1].m)),
        series_in(ring,
                  field_neighbour(links->lattice, &work->x, block, plane->nu, (Vec *)own[2].m))};

    /* p and q^+ with X in the middle, and then with X at the end too, and at both ends. */
    const Series p1 = series_zero(own[3]), q1 = series_zero(own[4]);
    add(series_zero(spare), x[1], series_in(ring, u.b), ONE_B);
    add(p1, series_in(ring, u.a), spare, ONE_A);
    add(series_zero(spare), x[3], series_in(ring, u.d), ONE_B | ADJ_B);
    add(q1, series_in(ring, u.c), spare, ONE_A | ADJ_A);
    const Series p2 = copy(own[5], p1), q2 = copy(own[6], q1);
    add(p2, p, x[2], ONE_A);
    add(q2, q, x[0], ONE_A | ADJ_A);
    const Series p3 = copy(own[7], p2), q3 = copy(own[8], q2);
    add(p3, x[0], p, ONE_B);
    add(q3, x[2], q, ONE_B | ADJ_B);

    close_with(ring, near, 1, false, (Series[]){p, q, p2, q2}, spare);
    lanes_add(field_at(&drift->force[plane->mu], block), 1, near, ring->algebra);
    close_with(ring, near, -1, false, (Series[]){p, q, p3, q1}, spare);
    lanes_add(field_at(&drift->force[plane->nu], block), 1, near, ring->algebra);
    close_with(ring, field_at(&work->far[0], block), 1, true, (Series[]){p, q, p1, q3}, spare);
    close_with(ring, field_at(&work->far[1], block), -1, true, (Series[]){p, q, p2, q2}, spare);
}

const CornerKernels WITH_NC(corner_kernels, NC) = {add_plane, pair, insert};

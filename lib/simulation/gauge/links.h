/* The gauge field: a group element for each site and direction. */
#ifndef NSPT_GAUGE_LINKS_H
#define NSPT_GAUGE_LINKS_H

#include "cli/value.h"
#include "lattice/field.h"

typedef struct {
    const Lattice *lattice;
    Ring ring;
    Field link[DIMENSIONS];
} Links;

/* Sweeps look for a link one step back along its own direction, and one step on along the others.
 * Links have room for these halos alone. */
INLINE Halo link_halo(int mu)
{
    return halo_of(BACKWARD + mu) | (HALO_LATER & ~halo_of(mu));
}

/* Sends those of the halos of the links that are among the given steps, as field_send does. */
void links_send(const Links *links, Halo steps);

/* Begins a round of prefetching, for what follows (block, mu) in a field with four directions. */
INLINE void links_prefetch_next(const Lattice *lattice, const Field *field, size_t block, int mu)
{
    prefetch_round();
    field_prefetch(lattice, &field[(mu + 1) % DIMENSIONS], block + (mu == TIME));
}

/* The links a = U_mu(x), b = U_nu(x + mu), c = U_mu(x + nu) and d = U_nu(x), and the two paths to
 * the far corner. */
typedef struct {
    const Vec *a, *b, *c, *d;
    Vec *ab, *dc;
} Plaquette;

/* `room` has PLAQUETTE_ROOM times the width of a link. It needs HALO_LATER. */
enum { PLAQUETTE_ROOM = 4 };
INLINE Plaquette plaquette_at(const Links *links, size_t block, int mu, int nu, Vec *room)
{
    const Field *u = links->link;
    const Plaquette p = {field_at(&u[mu], block),
                         field_neighbour(links->lattice, &u[nu], block, mu, room + 2 * u->width),
                         field_neighbour(links->lattice, &u[mu], block, nu, room + 3 * u->width),
                         field_at(&u[nu], block),
                         room,
                         room + u->width};
    links->ring.op->mul(&links->ring, p.ab, p.a, p.b);
    links->ring.op->mul(&links->ring, p.dc, p.d, p.c);
    return p;
}

/* Begins a round of prefetching, for those four links. */
INLINE void plaquette_prefetch(const Links *links, size_t block, int mu, int nu)
{
    prefetch_round();
    field_prefetch(links->lattice, &links->link[mu], block);
    field_prefetch(links->lattice, &links->link[nu], block);
    field_prefetch_neighbour(links->lattice, &links->link[nu], block, mu);
    field_prefetch_neighbour(links->lattice, &links->link[mu], block, nu);
}

/* Links in an arena, not initialised. */
Links links_place(const Lattice *lattice, Arena *arena, Ring ring);

/* The cold field U = 1, as coefficients up to g^(2 order), in its own memory. */
Links links_create(const Lattice *lattice, int order);
void links_destroy(Links *links);

/* One Newton step towards the group on every link, against the drift from round-off. */
void links_reunitarise(const Links *links);

/* The rest is for links that hold coefficients. */

/* The doubles of one site outside the program: direction, power g^1 .. g^terms, row, column, then
 * real and imaginary part, the last running fastest. */
size_t links_site_doubles(int nc, int terms);

/* Copies `count` sites of this rank, from the global site `first` on, out or in. The sites that
 * come in have `terms` powers: more than the links hold are dropped, and missing ones are zero. */
void links_export(const Links *links, double *sites, int64_t first, size_t count);
void links_import(const Links *links, const double *sites, int terms, int64_t first, size_t count);

/* After an import of fewer terms, fills the higher powers so that the links lie in the group. */
void links_extend(const Links *links, int terms);

/* square[block terms + k - 1] = the sum of Tr U^(k) U^(k)+ over the links of the block, to seven
 * digits, for k = 1 .. terms. It adds complex_rough_square in the order of direction and element.
 */
void links_squares(const Links *links, double *square);

#endif

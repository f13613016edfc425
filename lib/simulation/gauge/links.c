#include "gauge/links.h"

#include <stdlib.h>
#include <string.h>

Links links_place(const Lattice *lattice, Arena *arena, Ring ring)
{
    Links links = {.lattice = lattice, .ring = ring};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        links.link[mu] = field_place(lattice, arena, ring.group, FORM_MATRIX, link_halo(mu));
    return links;
}

Links links_create(const Lattice *lattice, int order)
{
    const Ring ring = ring_direct(lattice->nc, 2 * order);
    Arena arena = {0};
    links_place(lattice, &arena, ring);
    arena = (Arena){.base = lanes_alloc(arena.most)};
    const Links links = links_place(lattice, &arena, ring);
#pragma omp parallel for schedule(static)
    for (size_t block = 0; block < lattice->blocks; block++) {
        for (int mu = 0; mu < DIMENSIONS; mu++)
            memset(field_at(&links.link[mu], block), 0, ring.group * sizeof(Vec));
    }
    return links;
}

void links_destroy(Links *links)
{
    free(links->link[0].data);
    *links = (Links){0};
}

void links_send(const Links *links, Halo steps)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_send(links->lattice, &links->link[mu], link_halo(mu) & steps);
}

size_t links_site_doubles(int nc, int terms)
{
    return (size_t)DIMENSIONS * terms * form_size(FORM_MATRIX, nc);
}

void links_export(const Links *links, double *sites, int64_t first, size_t count)
{
    const size_t width = links->ring.group;
#pragma omp parallel for schedule(static)
    for (size_t s = 0; s < count; s++) {
        int lane;
        const size_t block = lattice_locate(links->lattice, first + (int64_t)s, &lane);
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            const Vec *u = field_at(&links->link[mu], block);
            double *out = sites + (s * DIMENSIONS + mu) * width;
            for (size_t i = 0; i < width; i++)
                out[i] = ((const double *)u)[i * LANES + lane];
        }
    }
}

void links_import(const Links *links, const double *sites, int terms, int64_t first, size_t count)
{
    const size_t given = terms * form_size(FORM_MATRIX, links->ring.nc);
    /* Sites of one block share cache lines, so the threads divide the directions. */
#pragma omp parallel for schedule(static)
    for (int mu = 0; mu < DIMENSIONS; mu++) {
        for (size_t s = 0; s < count; s++) {
            int lane;
            const size_t block = lattice_locate(links->lattice, first + (int64_t)s, &lane);
            double *u = (double *)field_at(&links->link[mu], block);
            const double *in = sites + (s * DIMENSIONS + mu) * given;
            for (; lane < LANES; lane += links->lattice->lanes) {
                for (size_t i = 0; i < links->ring.group; i++)
                    u[i * LANES + lane] = i < given ? in[i] : 0;
            }
        }
    }
}

void links_reunitarise(const Links *links)
{
    SWEEP (block, links->lattice->blocks) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            links_prefetch_next(links->lattice, links->link, block, mu);
            links->ring.op->reunitarise(&links->ring, field_at(&links->link[mu], block));
        }
    }
}

/* A Newton step doubles the number of powers that are right. The last one takes off round-off. */
void links_extend(const Links *links, int terms)
{
    if (terms >= links->ring.terms)
        return;
    while (terms < links->ring.terms) {
        terms = 2 * terms < links->ring.terms ? 2 * terms : links->ring.terms;
        Links lower = *links;
        lower.ring = ring_direct(links->ring.nc, terms);
        links_reunitarise(&lower);
    }
    links_reunitarise(links);
}

void links_squares(const Links *links, double *square)
{
    const int terms = links->ring.terms;
    const size_t size = form_size(FORM_MATRIX, links->ring.nc);
    SWEEP (block, links->lattice->blocks) {
        for (int k = 0; k < terms; k++) {
            Vec sum = lanes_splat(0);
            for (int mu = 0; mu < DIMENSIONS; mu++) {
                const Vec *u = field_at(&links->link[mu], block) + k * size;
                for (size_t i = 0; i < size; i += 2)
                    sum += complex_rough_square((VecComplex){u[i], u[i + 1]});
            }
            square[block * terms + k] = lattice_block_sum(links->lattice, sum);
        }
    }
}

/* A field: the same number of colour matrices on every block, with copies of the slices that adjoin
 * this rank's slab. */
#ifndef NSPT_LATTICE_FIELD_H
#define NSPT_LATTICE_FIELD_H

#include "lattice/lattice.h"
#include "machine/sweep.h"
#include "series/prefetch.h"

typedef enum { HALO_NONE = 0, HALO_LATER = 1, HALO_EARLIER = 2, HALO_BOTH = 3 } Halo;

typedef struct {
    Vec *data;
    Vec *later, *earlier; /* the halos, if there are other ranks */
    size_t width;         /* vectors on a block */
    size_t matrices;      /* matrices on a block */
    Form form;
} Field;

/* A field in an arena, not initialised, with room for the given halos. */
Field field_place(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo);

/* The same with the halos alone: the caller points `data` at memory of its own. */
Field field_view(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo);

/* A field of zeros with its own memory, and room for both halos. */
Field field_create(const Lattice *lattice, size_t width, Form form);
void field_destroy(Field *field);

/* Refreshes halos from the adjoining ranks. Collective. */
void field_exchange(const Lattice *lattice, const Field *field, Halo halo);

INLINE Vec *field_at(const Field *field, size_t block)
{
    return field->data + block * field->width;
}

/* The neighbour as it is stored, before lattice_cross. */
INLINE const Vec *field_stored(const Field *field, Neighbour neighbour, int step)
{
    const Vec *base = !neighbour.remote ? field->data
                      : step == TIME    ? field->later
                                        : field->earlier;
    return base + neighbour.block * field->width;
}

/* Queues a block, or its neighbour, for prefetching. A block past the last is ignored. */
INLINE void field_prefetch(const Lattice *lattice, const Field *field, size_t block)
{
    if (block < lattice->blocks)
        prefetch_later(field_at(field, block), field->width);
}

INLINE void field_prefetch_neighbour(const Lattice *lattice, const Field *field, size_t block,
                                     int step)
{
    if (block < lattice->blocks)
        prefetch_later(field_stored(field, lattice->neighbour[block][step], step), field->width);
}

/* The field one step from a block, twisted where the step leaves the lattice, but with no phase.
 * The result points into the field, or to `spare`, which has room for its width. A step in time
 * needs a fresh halo. */
INLINE const Vec *field_neighbour(const Lattice *lattice, const Field *field, size_t block,
                                  int step, Vec *spare)
{
    const Neighbour neighbour = lattice->neighbour[block][step];
    const Vec *stored = field_stored(field, neighbour, step);
    if (!neighbour.crosses)
        return stored;
    lattice_cross(lattice, step, field->form, spare, stored, field->matrices);
    return spare;
}

#endif

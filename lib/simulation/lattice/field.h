/* A field: the same number of colour matrices on every block, with halos: copies of the blocks of
 * other ranks that lie one step from this rank's box. */
#ifndef NSPT_LATTICE_FIELD_H
#define NSPT_LATTICE_FIELD_H

#include "lattice/lattice.h"
#include "machine/sweep.h"
#include "series/prefetch.h"

/* A set of steps. HALO_LATER has all the forward ones, and HALO_EARLIER the backward ones. */
typedef unsigned Halo;
enum { HALO_NONE = 0, HALO_LATER = 0x0f, HALO_EARLIER = 0xf0, HALO_BOTH = 0xff };

INLINE Halo halo_of(int step)
{
    return 1U << step;
}

typedef struct {
    Vec *data;
    size_t width;    /* vectors on a block */
    size_t matrices; /* matrices on a block */
    Form form;
    Halo room;        /* the steps that may be taken in it */
    Vec *halo[STEPS]; /* for those of them that lead to another rank */
} Field;

/* A field in an arena, not initialised, with room for the given halos. */
Field field_place(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo);

/* The same with the halos alone: the caller points `data` at memory of its own. */
Field field_view(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo);

/* A field of zeros with its own memory, and room for all halos. */
Field field_create(const Lattice *lattice, size_t width, Form form);
void field_destroy(Field *field);

/* Refreshes halos from the adjoining ranks. Collective. */
void field_exchange(const Lattice *lattice, const Field *field, Halo halo);

/* The same, but it only sends them off. A SWEEP_HALOS must follow, and the field may not change
 * until that has ended. */
void field_send(const Lattice *lattice, const Field *field, Halo halo);

/* out(x) = in(x + step), as field_neighbour gives it. */
void field_shift(const Lattice *lattice, const Field *out, const Field *in, int step);

/* A SWEEP over the blocks that takes those which need no halo while the halos are under way, and
 * then waits for them. */
/* clang-format off */
#define SWEEP_HALOS(block, lattice)                         \
    for (HaloPass pass = {0}; halo_pass_next(&pass);)       \
        SWEEP (block, (lattice)->blocks)                    \
            if (!pass.awaited || halo_pass_takes(&pass, lattice, block))
/* clang-format on */

typedef struct {
    int number;
    Halo awaited;
} HaloPass;

bool halo_pass_next(HaloPass *pass);
bool halo_pass_takes(const HaloPass *pass, const Lattice *lattice, size_t block);

INLINE Vec *field_at(const Field *field, size_t block)
{
    return field->data + block * field->width;
}

/* The neighbour as it is stored, before lattice_cross. */
INLINE const Vec *field_stored(const Field *field, Neighbour neighbour, int step)
{
    return (neighbour.remote ? field->halo[step] : field->data) + neighbour.block * field->width;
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
 * The result points into the field, or to `spare`, which has room for its width. The step needs a
 * fresh halo. */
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

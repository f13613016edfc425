#include "lattice/field.h"

#include <stdlib.h>
#include <string.h>

#include "machine/ranks.h"

Field field_view(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo)
{
    Field field = {.width = width, .matrices = width / form_size(form, lattice->nc), .form = form};
    if (lattice->ranks > 1 && halo & HALO_LATER)
        field.later = arena_take(arena, lattice->slice_blocks * width);
    if (lattice->ranks > 1 && halo & HALO_EARLIER)
        field.earlier = arena_take(arena, lattice->slice_blocks * width);
    return field;
}

Field field_place(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo)
{
    Vec *data = arena_take(arena, lattice->blocks * width);
    Field field = field_view(lattice, arena, width, form, halo);
    field.data = data;
    return field;
}

Field field_create(const Lattice *lattice, size_t width, Form form)
{
    Arena arena = {0};
    field_place(lattice, &arena, width, form, HALO_BOTH);
    arena = (Arena){.base = lanes_alloc(arena.most)};
    const Field field = field_place(lattice, &arena, width, form, HALO_BOTH);
#pragma omp parallel for schedule(static)
    for (size_t block = 0; block < lattice->blocks; block++)
        memset(field_at(&field, block), 0, width * sizeof(Vec));
    return field;
}

void field_destroy(Field *field)
{
    free(field->data);
    *field = (Field){0};
}

void field_exchange(const Lattice *lattice, const Field *field, Halo halo)
{
    if (lattice->ranks == 1 || lattice->slices == 0)
        return;
    const int duration = lattice->extent[TIME];
    const int earlier = (lattice->first_slice + duration - 1) % duration / lattice->thickness;
    const int later = (lattice->first_slice + lattice->slices) % duration / lattice->thickness;
    const size_t size = field->width * sizeof(Vec), count = lattice->slice_blocks;
    if (halo & HALO_LATER)
        ranks_shift(field->data, earlier, field->later, later, count, size);
    if (halo & HALO_EARLIER)
        ranks_shift(field_at(field, lattice->blocks - count), later, field->earlier, earlier, count,
                    size);
}

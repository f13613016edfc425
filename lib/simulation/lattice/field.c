#include "lattice/field.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "machine/traffic.h"

/* The steps whose halos are under way. With one rank there are none, so threads may send too. */
static Halo awaited;

static bool is_remote(const Lattice *lattice, Halo halo, int step)
{
    return halo & halo_of(step) && lattice->grid[step % DIMENSIONS] > 1;
}

Field field_view(const Lattice *lattice, Arena *arena, size_t width, Form form, Halo halo)
{
    Field field = {.width = width,
                   .matrices = width / form_size(form, lattice->nc),
                   .form = form,
                   .room = halo};
    for (int step = 0; step < STEPS; step++) {
        if (is_remote(lattice, halo, step))
            field.halo[step] =
                arena_take(arena, lattice->blocks / lattice->length[step % DIMENSIONS] * width);
    }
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

void field_send(const Lattice *lattice, const Field *field, Halo halo)
{
    assert((halo & ~field->room) == 0);
    for (int step = 0; step < STEPS; step++) {
        if (!is_remote(lattice, halo, step))
            continue;
        const int mu = step % DIMENSIONS, parts = lattice->grid[mu], place = lattice->place[mu];
        const int along = step < BACKWARD ? 1 : parts - 1;
        const size_t stride = lattice_stride(lattice, mu), length = lattice->length[mu];
        const size_t rows = lattice->blocks / (stride * length),
                     row = stride * field->width * LANES;
        Vec *face = field_at(field, step < BACKWARD ? 0 : (length - 1) * stride);
        traffic_receive((Strided){(double *)field->halo[step], rows, row, row},
                        lattice_rank(lattice, mu, (place + along) % parts));
        traffic_send((Strided){(double *)face, rows, row, length * row},
                     lattice_rank(lattice, mu, (place + parts - along) % parts));
        awaited |= halo_of(step);
    }
}

static void await_halos(void)
{
    if (!awaited)
        return;
    traffic_wait();
    awaited = HALO_NONE;
}

void field_exchange(const Lattice *lattice, const Field *field, Halo halo)
{
    field_send(lattice, field, halo);
    await_halos();
}

void field_shift(const Lattice *lattice, const Field *out, const Field *in, int step)
{
    SWEEP (block, lattice->blocks) {
        Vec *to = field_at(out, block);
        const Vec *from = field_neighbour(lattice, in, block, step, to);
        if (from != to)
            memcpy(to, from, in->width * sizeof(Vec));
    }
}

bool halo_pass_next(HaloPass *pass)
{
    if (pass->number == 0)
        pass->awaited = awaited;
    else
        await_halos();
    return ++pass->number <= (pass->awaited ? 2 : 1);
}

bool halo_pass_takes(const HaloPass *pass, const Lattice *lattice, size_t block)
{
    for (int step = 0; step < STEPS; step++) {
        if (pass->awaited & halo_of(step) && lattice->neighbour[block][step].remote)
            return pass->number == 2;
    }
    if (pass->number == 2)
        return false;
    traffic_advance();
    return true;
}

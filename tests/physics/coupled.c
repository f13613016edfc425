/* The step-size error of rk2, from chains at tau, 2 tau, 4 tau and 8 tau that follow one Brownian
 * path. Nearly all their noise cancels in the differences of their plaquettes. Most of the rest
 * comes from commutators of successive noises, so each chain is averaged with a twin that takes the
 * noises of a row in reverse.
 *
 *     coupled NC TAU ROWS
 *
 * prints a history on 2^4 with a row for each step of 8 tau. Its columns a<n>, b<n> and c<n> are
 * the terms of p_n(tau) = p_n(0) + a + b + c that go like tau, tau^2 and tau^3. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/value.h"
#include "gauge/loops.h"
#include "langevin/integrator.h"
#include "lattice/noise.h"
#include "table/writer.h"

enum { ORDER = 3, LEVELS = 4, FINE_STEPS = 1 << (LEVELS - 1), TERMS = LEVELS - 1 };

typedef struct {
    Settings settings;
    int multiple; /* of tau */
    Links twin[2];
    Stages stages;
    Vec *memory;
    Kicks kicks;
} Level;

static void place(Level *level, const Lattice *lattice, Arena *arena)
{
    force_place_near(&level->stages.force, lattice, arena, &level->twin->ring);
    stages_place(&level->stages, &level->settings, lattice, arena, level->twin->ring);
}

static Field noise_field(const Lattice *lattice)
{
    return field_create(lattice, form_size(FORM_PACKED, lattice->nc), FORM_PACKED);
}

/* alpha is in proportion to tau, so that the chains stay in nearly the same gauge. */
static void level_open(Level *level, const Lattice *lattice, double tau, int multiple)
{
    level->settings = (Settings){.nc = lattice->nc,
                                 .order = ORDER,
                                 .tau = tau * multiple,
                                 .alpha = 0.1 * multiple / FINE_STEPS,
                                 .twin = 1,
                                 .damp_every = 1,
                                 .integrator = INTEGRATOR_RK2};
    level->multiple = multiple;
    level->twin[0] = links_create(lattice, ORDER);
    level->twin[1] = links_create(lattice, ORDER);
    Arena arena = {0};
    place(level, lattice, &arena);
    level->memory = lanes_alloc(arena.most);
    place(level, lattice, &(Arena){.base = level->memory});
    for (int mu = 0; mu < DIMENSIONS; mu++)
        level->kicks.now[mu] = noise_field(lattice);
}

static void level_close(Level *level)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        field_destroy(&level->kicks.now[mu]);
    free(level->memory);
    links_destroy(&level->twin[0]);
    links_destroy(&level->twin[1]);
}

/* Takes one twin through the noises of a row, and adds half its plaquette to p. */
static void advance(Level *level, bool reverse, Field eta[FINE_STEPS][DIMENSIONS], double p[ORDER])
{
    const Links *links = &level->twin[reverse];
    const size_t size = links->lattice->blocks * level->kicks.now->width;
    for (int first = 0; first < FINE_STEPS; first += level->multiple) {
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            memset(level->kicks.now[mu].data, 0, size * sizeof(Vec));
            for (int k = first; k < first + level->multiple; k++)
                lanes_add(level->kicks.now[mu].data, 1,
                          eta[reverse ? FINE_STEPS - 1 - k : k][mu].data, size);
        }
        integrator_begin(&level->settings, &level->stages, links, NULL, NULL, 0);
        integrator_finish(&level->settings, &level->stages, links, &level->kicks, 1);
    }
    links_reunitarise(links);
    double own[ORDER];
    wilson_loop(links, 1, 1, own);
    for (int n = 0; n < ORDER; n++)
        p[n] += own[n] / 2;
}

/* The differences are d_i = 2^i a + 3 4^i b + 7 8^i c, and these weights solve for a, b and c. */
static void write_terms(TableWriter *writer, double p[LEVELS][ORDER])
{
    static const double weight[TERMS][TERMS] = {
        {8.0 / 3, -1, 1.0 / 12}, {-2.0 / 3, 5.0 / 12, -1.0 / 24}, {1.0 / 21, -1.0 / 28, 1.0 / 168}};
    for (int term = 0; term < TERMS; term++) {
        for (int n = 0; n < ORDER; n++) {
            double sum = 0;
            for (int i = 0; i < TERMS; i++)
                sum += weight[term][i] * (p[i + 1][n] - p[i][n]);
            writer_real(writer, sum);
        }
    }
}

int main(int argc, char **argv)
{
    int64_t nc, rows;
    double tau;
    cli_set_name("coupled");
    if (argc != 4 || parse_integer(argv[1], &nc) || parse_real(argv[2], &tau) ||
        parse_integer(argv[3], &rows) || nc > NC_MAX || !ring_supports((int)nc))
        cli_fail("give NC TAU ROWS");
    Lattice *lattice = lattice_create((const int[]){2, 2, 2, 2}, (int)nc, TWIST_XYZ);
    Field eta[FINE_STEPS][DIMENSIONS];
    for (int i = 0; i < FINE_STEPS * DIMENSIONS; i++)
        eta[i / DIMENSIONS][i % DIMENSIONS] = noise_field(lattice);
    Level level[LEVELS];
    for (int i = 0; i < LEVELS; i++)
        level_open(&level[i], lattice, tau, 1 << i);

    Header header = header_new("history");
    TableWriter *writer = writer_open(&(Destination){0}, &header);
    writer_columns(writer, "step a0 a1 a2 b0 b1 b2 c0 c1 c2");
    for (int64_t row = 1; row <= rows; row++) {
        for (int k = 0; k < FINE_STEPS; k++) {
            for (int mu = 0; mu < DIMENSIONS; mu++)
                noise_algebra(lattice, &eta[k][mu],
                              (NoiseKey){1, row * FINE_STEPS + k, NOISE_LINK + mu}, sqrt(tau));
        }
        double p[LEVELS][ORDER] = {{0}};
        for (int i = 0; i < LEVELS; i++) {
            advance(&level[i], false, eta, p[i]);
            advance(&level[i], true, eta, p[i]);
        }
        writer_integer(writer, row);
        write_terms(writer, p);
    }
    writer_close(writer);
    header_free(&header);
    for (int i = 0; i < LEVELS; i++)
        level_close(&level[i]);
    for (int i = 0; i < FINE_STEPS * DIMENSIONS; i++)
        field_destroy(&eta[i / DIMENSIONS][i % DIMENSIONS]);
    lattice_destroy(lattice);
    return 0;
}

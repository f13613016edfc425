/* The bias of lm, from chains at tau, 2 tau, 3 tau and 4 tau that follow one Brownian path, so that
 * most of their noise cancels in the differences. */
#include "cli/options.h"
#include "langevin/chain.h"
#include "langevin/describe.h"
#include "machine/launch.h"
#include "table/writer.h"

enum { LEVELS = 4, ROW = 12 }; /* a row lasts so many cycles of the sea at the smallest step */

typedef struct {
    Settings settings;
    Links links;
    Chain *chain;
} Level;

/* alpha is in proportion to tau, so that the chains stay in nearly the same gauge. */
static void level_open(Level *level, const Settings *first, const Lattice *lattice, int multiple)
{
    level->settings = *first;
    level->settings.tau *= multiple;
    level->settings.alpha = 0.1 * multiple / LEVELS;
    level->settings.substeps = multiple;
    settings_check(&level->settings);
    level->links = links_create(lattice, first->order);
    level->chain = chain_create(&level->settings, &level->links, 0, 0);
}

/* Adds the mean of each p_n over a row to mean[n]. */
static void level_run(const Level *level, double *mean)
{
    const Settings *settings = &level->settings;
    const int steps = ROW / settings->substeps * settings->sea_every;
    for (int step = 0; step < steps; step++) {
        chain_step(level->chain);
        for (int n = 0; n < settings->order; n++)
            mean[n] += chain_plaquette(level->chain)[n] / steps;
    }
}

static void write_rows(const Level level[LEVELS], int64_t rows)
{
    const int order = level->settings.order;
    Header header = settings_header(&level->settings);
    TableWriter *writer = writer_open(&(Destination){0}, &header);
    writer_columns(writer, "step");
    for (int i = 0; i < LEVELS * order; i++)
        writer_columns(writer, "%c%d", "pabc"[i / order], i % order);
    for (int64_t row = 1; row <= rows; row++) {
        double cell[1 + LEVELS * MAX_ORDER] = {(double)(row * ROW * level->settings.sea_every)};
        for (size_t i = 0; i < LEVELS; i++)
            level_run(&level[i], cell + 1 + i * order);
        for (int i = order; i < LEVELS * order; i++)
            cell[1 + i] -= cell[1 + i % order];
        writer_reals(writer, cell, 1 + LEVELS * (size_t)order);
    }
    writer_close(writer);
    header_free(&header);
}

int main(int argc, char **argv)
{
    launch_begin("bias", argv);
    Settings settings = {.extent = {4, 4, 4, 4},
                         .nc = 3,
                         .twist = TWIST_XYZT,
                         .nf = 2,
                         .mass = {.count = 1},
                         .integrator = INTEGRATOR_LM,
                         .drift = DRIFT_COMPENSATED,
                         .seed = 1,
                         .project_every = PROJECT_EVERY};
    int64_t order = 0, rows = 0, sea_every = 1;
    int fermions = 0;
    const char *clock = "0";
    const Option options[] = {
        {"order", "N", "the order", .integer = &order, .min = 1, .max = MAX_ORDER,
         .required = true},
        {"tau", "T", "the smallest time step", .real = &settings.tau, .positive = true,
         .required = true},
        {"rows", "N", "each of 12 K steps at T", .integer = &rows, .min = 1, .required = true},
        {"lattice", "L", "as in nspt-evolve (default 4)", .extents = &settings.extent},
        {"fermions", FERMION_NAMES, "two massless flavours", .choice = &fermions},
        {"clock", "A1[,A2...]|auto", "as in nspt-evolve", .text = &clock},
        {"sea-every", "K", "as in nspt-evolve, and the stay", .integer = &sea_every, .min = 1,
         .max = LONGEST_STAY},
        {"seed", "S", "of the noise", .unsigned64 = &settings.seed},
        {0},
    };
    const Command command = {
        "bias", NULL,
        "Writes a history of SU(3) with the twist xyzt: the p_n at T, and as a_n, b_n and c_n how "
        "much larger they are at 2 T, 3 T and 4 T.",
        "bias --order 4 --tau 0.1 --rows 500 | nspt-average --prefix c", options};
    options_parse(&command, argc, argv);
    launch_threads(1);
    settings.order = (int)order;
    settings.fermions = (Fermions)fermions;
    settings.clock = clock_from_text(clock, settings.nc, settings.action);
    settings.stay = settings.sea_every = (int)sea_every;

    Lattice *lattice = lattice_create(settings.extent, settings.nc, settings.twist);
    Level level[LEVELS];
    for (int i = 0; i < LEVELS; i++)
        level_open(&level[i], &settings, lattice, i + 1);
    write_rows(level, rows);
    for (int i = 0; i < LEVELS; i++) {
        chain_destroy(level[i].chain);
        links_destroy(&level[i].links);
    }
    lattice_destroy(lattice);
    return launch_end(STATUS_OK);
}

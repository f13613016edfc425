/* Times the Langevin step on a stored field, and the processor's multiply-add peak around it. */
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#include "archive/reader.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "langevin/chain.h"
#include "langevin/describe.h"
#include "machine/launch.h"
#include "machine/stopwatch.h"

static const char *const part_name[PARTS] = {"noise",      "hops",   "free-solve",   "evaluate",
                                             "drift",      "clover", "smearing",     "pull-back",
                                             "plaquettes", "update", "gauge-fixing", "interpolate",
                                             "projection", "other"};

/* Floating-point operations a second on one core, in independent multiply-adds. */
static double fma_peak(void)
{
    enum { CHAINS = LANES == 8 ? 16 : 12, ROUNDS = 2000000, TRIES = 20 };
    double best = 0;
    for (int try = 0; try < TRIES; try++) {
        const double start = clock_seconds();
        const Vec factor = lanes_splat(1 - 1e-12 * start), term = lanes_splat(1e-9 * start);
        Vec sum[CHAINS], total = lanes_splat(0);
        UNROLL
        for (int i = 0; i < CHAINS; i++)
            sum[i] = lanes_splat(i);
        for (int round = 0; round < ROUNDS; round++) {
            UNROLL
            for (int i = 0; i < CHAINS; i++)
                sum[i] = sum[i] * factor + term;
        }
        UNROLL
        for (int i = 0; i < CHAINS; i++)
            total += sum[i];
        volatile double keep = lanes_sum(total);
        (void)keep;
        best = fmax(best, 2.0 * LANES * CHAINS * ROUNDS / (clock_seconds() - start));
    }
    return best;
}

/* The operations of each part of an Euler step on one site: 8 Nc^3 for a matrix product, 5 n log2 n
 * for a transform, and nothing for all else. The hops count as direct. points is 0 for direct
 * products. */
static void count_flops(double flops[PARTS], const Settings *settings, double points, double volume)
{
    const double nc = settings->nc, terms = 2.0 * settings->order, product = 8 * nc * nc * nc;
    const double cauchy = product * terms * (terms - 1) / 2,
                 each = points ? product * points : cauchy;
    const double powers = (nc - 2) / 2;
    flops[PART_PLAQUETTES] = 24 * each;
    flops[PART_UPDATE] = DIMENSIONS * ((points ? 2 : 2.5) + powers) * each;
    flops[PART_GAUGE_FIXING] = (8 + powers) * each / settings->damp_every;
    flops[PART_PROJECTION] = DIMENSIONS * 1.5 * each / settings->project_every;
    const double transform = points ? nc * nc * 5 * points * log2(points) : 0;
    flops[PART_INTERPOLATE] = flops[PART_EVALUATE] = DIMENSIONS * transform / settings->stay;
    if (settings->fermions == FERMIONS_NONE)
        return;
    const Action action = fermion_action(settings->fermions);
    flops[PART_EVALUATE] += action.spins * transform / settings->sea_every;
    flops[PART_DRIFT] = action.halves * DIMENSIONS * (points ? 2 * each : cauchy + product * terms);
    flops[PART_HOPS] = action.halves * STEPS * product * (terms - 1) * (terms - 2) / 2;
    flops[PART_FREE_SOLVE] = (terms - 1) * action.spins * nc * nc * 10 * log2(volume);
    flops[PART_DRIFT] /= settings->sea_every;
    flops[PART_HOPS] /= settings->sea_every;
    flops[PART_FREE_SOLVE] /= settings->sea_every;
}

/* The mean step. */
typedef struct {
    double seconds, part[PARTS];
    double points; /* with 0 for a direct step */
} Period;

/* Rounds of whole periods of the projection, the sea and the stay, until the time is spent.
 * Rejected attempts count. */
static Period mean_step(Chain *chain, const Settings *settings, double seconds)
{
    int round = PROJECT_EVERY;
    while (round % settings->sea_every != 0 || round % settings->stay != 0)
        round += PROJECT_EVERY;
    Period period = {0};
    int steps = 0;
    chain_measure(chain);
    stopwatch_start();
    for (const double start = clock_seconds();;) {
        for (int step = 0; step < round; step++, steps++) {
            chain_step(chain);
            chain_measure(chain);
        }
        /* The ranks must agree when to stop. */
        double spent = (clock_seconds() - start) / ranks_count();
        ranks_sum(&spent, 1);
        if (spent >= seconds)
            break;
    }
    stopwatch_read(period.part);
    for (int part = 0; part < PARTS; part++) {
        period.part[part] /= steps;
        period.seconds += period.part[part];
    }
    period.points = (double)chain_tally(chain).points / steps;
    return period;
}

static void report(const Settings *settings, const Links *links, const Period *period, double peak)
{
    const double volume = (double)lattice_volume(links->lattice);
    const double field = volume * (double)links_site_doubles(settings->nc, links->ring.terms) * 8;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("step %.4g %.4g %.4g %.4g %.3g\n", period->seconds / volume * 1e6, peak / 1e9,
           period->points, (double)usage.ru_maxrss * 1024 / 1e6,
           (double)usage.ru_maxrss * 1024 / field);
    double flops[PARTS] = {0};
    count_flops(flops, settings, period->points, volume);
    for (int part = 0; part < PARTS; part++) {
        if (period->part[part] > 0)
            printf("%s %.3g %.0f %.0f\n", part_name[part], period->part[part] / volume * 1e6,
                   100 * period->part[part] / period->seconds,
                   100 * flops[part] * volume / period->part[part] / peak);
    }
}

int main(int argc, char **argv)
{
    launch_begin("step", argv);
    int64_t order = 0, threads = 1, sea_every = 1, stay = 1, damp_every = 1;
    const char *clock = "0", *action = NULL, *stout = NULL;
    double csw = 0;
    int fermions = 0, representation = 0, integrator = 0, products = 0;
    uint64_t seed = 1;
    double seconds = 2;
    const Option options[] = {
        {"order", "N", "the order", .integer = &order, .min = 1, .max = MAX_ORDER,
         .required = true},
        GAUGE_ACTION_OPTION(&action),
        {"csw", "C0", "as in nspt-evolve", .real = &csw},
        {"stout", "RHO,STEPS", "as in nspt-evolve", .text = &stout},
        {"fermions", FERMION_NAMES, "two massless flavours", .choice = &fermions},
        {"representation", REPRESENTATION_NAMES, "theirs", .choice = &representation},
        {"integrator", INTEGRATOR_NAMES, "as in nspt-evolve", .choice = &integrator},
        {"clock", "A1[,A2...]|auto", "as in nspt-evolve", .text = &clock},
        {"sea-every", "K", "as in nspt-evolve", .integer = &sea_every, .min = 1,
         .max = MOST_SEA_EVERY},
        {"stay", "N", "as in nspt-evolve", .integer = &stay, .min = 1, .max = LONGEST_STAY},
        {"damp-every", "N", "as in nspt-evolve", .integer = &damp_every, .min = 1, .max = 100},
        {"seed", "S", "of the noise", .unsigned64 = &seed},
        {"products", PRODUCT_NAMES, "as in nspt-evolve", .choice = &products},
        {"seconds", "S", "how long to go on, in rounds of ten steps or more", .real = &seconds,
         .positive = true},
        THREADS_OPTION(&threads),
        {0},
    };
    const Command command = {
        "step", "FIELD",
        "Prints `step', microseconds a site, peak GFlop/s, points, peak memory in MB and in gauge "
        "fields; then for each part its microseconds, and percentages of the step and of the peak.",
        "step --order 10 --fermions staggered thermalised.field", options};
    const Operands files = options_parse(&command, argc, argv);
    launch_threads(threads);

    FieldReader *reader = field_reader_open(files.count ? files.item[0] : NULL);
    const Record *record = field_reader_next(reader);
    Settings settings = {.nc = record->nc,
                         .fermions = (Fermions)fermions,
                         .twist = (Twist)record->twist,
                         .representation = (Representation)representation,
                         .integrator = (Integrator)integrator,
                         .drift = integrator == INTEGRATOR_LM ? DRIFT_COMPENSATED : DRIFT_PLAIN,
                         .seed = seed,
                         .action = gauge_action_parse(action),
                         .csw = {{csw}, csw != 0},
                         .stout = stout_parse("stout", stout),
                         .nf = 2,
                         .mass = {.count = 1},
                         .order = (int)order,
                         .tau = integrator == INTEGRATOR_LM ? 0.15 : 0.05,
                         .alpha = 0.1,
                         .products = (Products)products,
                         .project_every = PROJECT_EVERY,
                         .clock = clock_from_text(clock, record->nc, gauge_action_parse(action)),
                         .sea_every = (int)sea_every,
                         .stay = (int)stay,
                         .twin = 1,
                         .damp_every = (int)damp_every};
    for (int mu = 0; mu < DIMENSIONS; mu++)
        settings.extent[mu] = record->extent[mu];
    Lattice *lattice = lattice_create(settings.extent, settings.nc, settings.twist);
    Links links = links_create(lattice, settings.order);
    field_reader_load(reader, &links);
    field_reader_close(reader);

    Chain *chain = chain_create(&settings, &links, 0, 0);
    const double peak_before = fma_peak();
    const Period period = mean_step(chain, &settings, seconds);
    const double peak = fmax(peak_before, fma_peak());
    if (ranks_self() == 0)
        report(&settings, &links, &period, peak);
    chain_destroy(chain);
    links_destroy(&links);
    lattice_destroy(lattice);
    return launch_end(STATUS_OK);
}

/* nspt-oneloop: analytic values from the momentum sums of twisted lattice perturbation theory. */
#include <math.h>
#include <unistd.h>

#include "cli/options.h"
#include "oneloop/convolution.h"
#include "oneloop/loops.h"
#include "oneloop/polarisation.h"
#include "oneloop/request.h"
#include "oneloop/selfenergy.h"
#include "table/writer.h"

static double fermion_part(const Request *r)
{
    if (r->fermions == FERMIONS_NONE)
        return 0;
    const double bytes = convolution_bytes(&r->box);
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const SeaQuarks sea = {r->fermions == FERMIONS_STAGGERED, r->mass.item[0],
                           r->representation == REPRESENTATION_ADJOINT};
    double p1 = 0;
    if (bytes > memory || !oneloop_p1_fermion(&r->box, sea, &p1))
        cli_fail("the fermion loop needs %.3g GB of memory; use a smaller --lattice, as p1 hardly "
                 "depends on it beyond 16",
                 bytes / 1e9);
    return (double)r->nf * p1;
}

static double evaluate(const Request *r, double theta)
{
    const ValenceQuark valence = {theta, r->mass.item[0], r->xi,
                                  r->representation == REPRESENTATION_ADJOINT};
    switch (r->quantity) {
    case QUANTITY_P1:
        return oneloop_p1_gluon(r->box.nc) + fermion_part(r);
    case QUANTITY_P1_FERMION:
        return fermion_part(r);
    case QUANTITY_CRITICAL_MASS:
        return -oneloop_gamma1(&r->box, r->step, valence);
    case QUANTITY_GAMMA1:
        return r->mass.item[1] + oneloop_gamma1(&r->box, r->step, valence);
    case QUANTITY_POLYAKOV:
        return oneloop_polyakov(&r->box, r->step, valence.adjoint);
    case QUANTITY_ENERGY:
    case QUANTITY_CLOVER:
        return oneloop_energy(&r->box, r->step, r->flow_time, r->quantity == QUANTITY_CLOVER);
    default:
        return oneloop_wilson_loop(&r->box, r->step, r->loop[0], r->loop[1]);
    }
}

int main(int argc, char **argv)
{
    static Request r = {.nf = 2, .theta.count = 1, .mass.count = 1};
    int64_t nc = 3;
    int twist = TWIST_XY;
    Destination destination = {.notation = NOTATION_PLAIN};
    const Option options[] = {
        {"lattice", "L|LxLxLxT", "extents in x, y, z and t", .extents = &r.box.extent,
         .required = true},
        {"nc", "N", "number of colours (default 3)", .integer = &nc, .min = 2, .max = MOST_COLOURS},
        {"twist", TWIST_NAMES, "twisted directions (default xy)", .choice = &twist},
        {"fermions", FERMION_NAMES, "sea fermions (default none)", .choice = &r.fermions,
         .given = &r.given.fermions},
        {"representation", REPRESENTATION_NAMES,
         "of fermions and Polyakov loop (default fundamental)", .choice = &r.representation},
        {"nf", "N", "number of flavours (default 2)", .integer = &r.nf, .max = 1000,
         .given = &r.given.nf},
        {"mass", "m0[,m1,...]", "bare mass as a series in 1/beta (default 0)", .reals = &r.mass},
        {"tau", "T", "Langevin step (default 0, the exact theory)", .real = &r.step.tau,
         .max = INFINITY},
        {"integrator", INTEGRATOR_NAMES, "scheme at finite tau (default euler)",
         .choice = &r.step.integrator},
        {"theta", "T[,T...]", "gamma1 at the momentum (0,0,0,theta/Lt) (default 0)",
         .reals = &r.theta, .given = &r.given.theta},
        {"xi", "X", "gauge parameter: 0 Landau (default), 1 Feynman", .real = &r.xi},
        {"loop", "RxT", "size of the wilson-loop", .text = &r.loop_text},
        {"flow-time", "T", "of the energy and clover (default 0)", .real = &r.flow_time,
         .max = INFINITY},
        OUTPUT_OPTION(&destination),
        {0},
    };
    const Command command = {"nspt-oneloop", QUANTITY_NAMES,
                             "Prints a one-loop value for a twisted lattice, as the last word.",
                             "nspt-oneloop --lattice 16 --fermions staggered p1\n"
                             "nspt-oneloop --lattice 8 --nc 2 --theta 0.5,1,1.5 gamma1",
                             options};
    const Operands operands = options_parse(&command, argc, argv);
    r.box.nc = (int)nc;
    r.box.twist = (Twist)twist;
    request_complete(&r, operands.count > 0 ? operands.item[0] : NULL);

    double value[MAX_LIST];
    for (size_t j = 0; j < r.theta.count; j++) {
        value[j] = evaluate(&r, r.theta.item[j]);
        if (!isfinite(value[j]))
            cli_fail("the sum is not finite: it overflows or meets a pole; change --mass or --xi");
    }

    Header header = request_header(&r);
    TableWriter *writer = writer_open(&destination, &header);
    writer_columns(writer, r.quantity == QUANTITY_GAMMA1 ? "theta ap2 value" : "value");
    for (size_t j = 0; j < r.theta.count; j++) {
        if (r.quantity == QUANTITY_GAMMA1) {
            writer_real(writer, r.theta.item[j]);
            writer_real(writer, pow(r.theta.item[j] / r.box.extent[3], 2));
        }
        writer_real(writer, value[j]);
    }
    writer_close(writer);
    header_free(&header);
    return STATUS_OK;
}

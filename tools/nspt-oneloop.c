/* nspt-oneloop: analytic values from the momentum sums of twisted lattice perturbation theory. */
#include <math.h>

#include "cli/options.h"
#include "oneloop/known.h"
#include "oneloop/request.h"
#include "table/number.h"
#include "table/table.h"
#include "table/writer.h"

/* In the form that --fix takes. */
static void write_known(const char *orders, const char *path, const Destination *to)
{
    double known[KNOWN_ORDERS];
    known_parse(orders, known);
    TableList tables = tables_read((char *[]){(char *)(path ? path : "-")}, 1, NULL);
    known_complete(known, &tables.table[0].header, false);
    Output *output = output_open(to->path);
    const char *separator = "";
    char text[NUMBER_SIZE];
    for (int n = 0; n < KNOWN_ORDERS; n++)
        if (!isnan(known[n])) {
            fprintf(output_stream(output), "%s%d=%s", separator, n, format_real(text, known[n]));
            separator = ",";
        }
    fprintf(output_stream(output), "\n");
    output_close(output);
    tables_free(&tables);
}

int main(int argc, char **argv)
{
    static Request r = {.nf = 2, .theta.count = 1, .mass.count = 1};
    const char *fix = NULL, *action = NULL, *stout = NULL, *loop_stout = NULL;
    int64_t nc = 3;
    int twist = TWIST_XY;
    Destination destination = {.notation = NOTATION_PLAIN};
    Option options[] = {
        {"lattice", "L|LxLxLxT", "extents in x, y, z and t", .extents = &r.box.extent},
        {"nc", "N", "number of colours (default 3)", .integer = &nc, .min = 2, .max = MOST_COLOURS},
        {"twist", TWIST_NAMES, "twisted directions (default xy)", .choice = &twist},
        GAUGE_ACTION_OPTION(&action),
        {"fermions", FERMION_NAMES, "sea fermions (default none)", .choice = &r.fermions,
         .given = &r.given.fermions},
        {"representation", REPRESENTATION_NAMES,
         "of fermions and Polyakov loop (default fundamental)", .choice = &r.representation},
        {"nf", "N", "number of flavours (default 2)", .integer = &r.nf, .max = 1000,
         .given = &r.given.nf},
        {"mass", "m0[,m1,...]", "bare mass as a series in 1/beta (default 0)", .reals = &r.mass},
        {"csw", "C0[,C1...]", "clover term, of which C0 counts (default 0)", .reals = &r.csw},
        {"stout", "RHO,STEPS", "smear the quark's links, or with no --fermions a loop's",
         .text = &stout},
        {"loop-stout", "RHO,STEPS", "smear the loop's links", .text = &loop_stout},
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
        {"fix", "N[,N...]", "these p_n for the theory of a table, named in place of the quantity",
         .text = &fix},
        OUTPUT_OPTION(&destination),
        {0},
    };
    const Command command = {"nspt-oneloop", QUANTITY_NAMES,
                             "Prints a one-loop value for a twisted lattice, as the last word.",
                             "nspt-oneloop --lattice 16 --fermions staggered p1\n"
                             "nspt-oneloop --lattice 8 --nc 2 --theta 0.5,1,1.5 gamma1",
                             options};
    bool described = false;
    for (Option *option = options; option->text != &fix; option++)
        option->given = option->given ? option->given : &described;
    const Operands operands = options_parse(&command, argc, argv);
    if (fix) {
        if (described || r.given.fermions || r.given.nf || r.given.theta)
            cli_usage_error("--fix takes the theory from the table; leave out the other options");
        write_known(fix, operands.count > 0 ? operands.item[0] : NULL, &destination);
        return STATUS_OK;
    }
    if (r.box.extent[0] == 0)
        cli_usage_error("--lattice is required");
    r.box.nc = (int)nc;
    r.box.twist = (Twist)twist;
    r.box.action = gauge_action_parse(action);
    r.stout = stout_parse("stout", stout);
    r.loop_stout = stout_parse("loop-stout", loop_stout);
    request_complete(&r, operands.count > 0 ? operands.item[0] : NULL);

    double value[MAX_LIST];
    for (size_t j = 0; j < r.theta.count; j++) {
        value[j] = request_value(&r, r.theta.item[j]);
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

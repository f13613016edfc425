/* Converts fields from and to the checkpoints of GridNSPT. */
#include <inttypes.h>

#include "archive/record.h"
#include "archive/scidac.h"
#include "cli/options.h"
#include "table/writer.h"

int main(int argc, char **argv)
{
    bool exporting = false;
    int twist = -1;
    int64_t step = -1;
    Destination to = {0};
    const Option options[] = {
        {"export", NULL, "write the last field of a stream as a checkpoint of GridNSPT",
         .flag = &exporting},
        {"twist", TWIST_NAMES, "the twist that GridNSPT was built with (default xy)",
         .choice = &twist},
        {"step", "N", "the updates that the field has had (default 0)", .integer = &step, .min = 0,
         .max = (double)RECORD_MAX_STEP},
        OUTPUT_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-scidac", "[FILE]",
        "Turns a SciDAC checkpoint of GridNSPT into a field record, or the other way round.",
        "nspt-scidac SU3_Np5_8x8x8x8_tau0.05_lat.999 |\n"
        "    nspt-evolve --lattice 8 --order 2 --tau 0.05 --steps 1000 --start -",
        options};
    const Operands files = options_parse(&command, argc, argv);
    const char *path = files.count > 0 ? files.item[0] : NULL;
    Header known = {0};
    if (twist >= 0)
        header_set_choice(&known, "twist", TWIST_NAMES, twist);
    if (step >= 0)
        header_set(&known, "step", "%" PRId64, step);
    if (exporting && known.count > 0)
        cli_usage_error("--%s is not for --export: the field has its own", known.entry[0].key);

    Output *output = output_open(to.path);
    if (output_is_terminal(output))
        cli_usage_error("fields are binary data, not for a terminal; name a file, or use a pipe");
    if (exporting)
        scidac_export(path, output);
    else
        scidac_import(path, &known, output);
    output_close(output);
    header_free(&known);
    return STATUS_OK;
}

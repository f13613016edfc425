#include "study/runs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "files/files.h"
#include "table/parse.h"

static uint32_t crc_step(uint32_t crc, size_t byte)
{
    crc ^= (uint32_t)(byte & 255) << 24;
    for (int bit = 0; bit < 8; bit++)
        crc = crc << 1 ^ (crc >> 31 ? 0x04C11DB7U : 0);
    return crc;
}

const char *checksum(const char *line)
{
    uint32_t crc = 0;
    const char *whole = text("%s\n", line);
    for (const char *c = whole; *c; c++)
        crc = crc_step(crc, (unsigned char)*c);
    for (size_t length = strlen(whole); length > 0; length >>= 8)
        crc = crc_step(crc, length);
    return text("%" PRIu32, ~crc);
}

/* The option of a setting, with commas in its list. */
static const char *option_of(const Settings *settings, const char *name, const char *key,
                             const char *usual)
{
    return option(name, commas(setting(settings, key)), usual);
}

bool has_sea(const Settings *settings)
{
    return !matches(setting(settings, "FERMIONS"), "(none)?");
}

const char *clover_option(const Settings *settings)
{
    return matches(setting(settings, "CSW"), "0?([ ,]+0)*") ? ""
                                                            : option_of(settings, "csw", "CSW", "");
}

const char *quark_options(const Settings *settings)
{
    return text("%s%s", clover_option(settings), option_of(settings, "stout", "STOUT", ""));
}

const char *theory_options(const Settings *s, const char *lattice)
{
    const char *sea =
        text("%s%s%s", option_of(s, "nf", "NF", ""),
             option_of(s, "representation", "REPRESENTATION", "fundamental"), quark_options(s));
    return text("--lattice %s%s%s%s%s%s", lattice, option_of(s, "nc", "NC", ""),
                option_of(s, "twist", "TWIST", ""), option_of(s, "fermions", "FERMIONS", ""),
                has_sea(s) ? sea : "",
                setting_is(s, "GAUGE_ACTION", "0")
                    ? ""
                    : option_of(s, "gauge-action", "GAUGE_ACTION", "wilson"));
}

const char *dynamics_options(const Settings *s, const char *lattice)
{
    return text("%s%s%s%s%s%s%s%s", theory_options(s, lattice), option_of(s, "alpha", "ALPHA", ""),
                option_of(s, "integrator", "INTEGRATOR", ""), option_of(s, "mass", "MASS", ""),
                option("clock", commas(setting_at(s, "CLOCK", lattice)), "0"),
                has_sea(s) ? option_of(s, "sea-every", "SEA_EVERY", "1") : "",
                option_of(s, "stay", "STAY", "1"), option_of(s, "damp-every", "DAMP_EVERY", "1"));
}

const char *run_options(const Settings *settings, const Run *run)
{
    return text(
        "%s%s", option("twin", text("%d", run->twin), "0"),
        setting_is(settings, "MEASURE_TIME", "step")
            ? text(" --observable polyakov%s", option_of(settings, "loop-stout", "LOOP_STOUT", ""))
            : "");
}

const char *chain_options(const Settings *settings)
{
    Strings words = words_of(setting(settings, "EVOLVE_OPTIONS"));
    size_t kept = 0;
    bool harmless = false;
    for (size_t i = 0; i < words.count; i++) {
        if (strncmp(words.item[i], "--", 2) == 0)
            harmless = matches(words.item[i],
                               "--(checkpoint-every|threads|grid|products|verbose|walltime).*");
        words.item[kept] = words.item[i];
        kept += !harmless;
    }
    return joined((Strings){kept, words.item}, " ");
}

const char *run_definition(const Settings *settings, const Run *run)
{
    return text("%s %zu %s %s%s", setting(settings, "SEED"), run->replica, run->tau,
                dynamics_options(settings, run->lattice),
                run->measurement ? option("order", run->order, "") : "");
}

ChainName chain_named(const char *definition)
{
    const Strings words = words_of(definition);
    if (words.count < 4)
        cli_usage_error("a chain is defined by 'SEED REPLICA TAU OPTION...'");
    const char *master = words.item[0], *replica = words.item[1], *tau = words.item[2];
    const char *ensemble =
        text("%s %s", master, joined((Strings){words.count - 3, words.item + 3}, " "));
    return (ChainName){
        text("runs/%s/tau%s-r%s", checksum(ensemble), tau, replica),
        checksum(strcmp(replica, "0") == 0 ? master : text("%s %s %s", ensemble, tau, replica))};
}

ChainName run_chain(const Settings *settings, const Run *run)
{
    if (run->mass && file_size(run->mass) <= 0)
        return (ChainName){0};
    Strings lines = strings_read(run->mass);
    const char *mass = option("mass", joined(lines, " "), "");
    strings_free(&lines);
    return chain_named(text("%s%s", run_definition(settings, run), mass));
}

const char *run_field(const Settings *settings, const Run *field)
{
    return text("%s/%sx%" PRId64 ".checkpoint", run_chain(settings, field).folder, field->name,
                field->steps);
}

/* The launcher is not started, since that could wait in a queue; its words give the ranks. */
static const char *ranks_of(const char *launcher)
{
    const Strings words = words_of(launcher);
    for (size_t i = 0; i < words.count; i++) {
        const char *both =
            text("%s%s", words.item[i], i + 1 < words.count ? words.item[i + 1] : "");
        if (matches(both, "(-n|-np|--np|--ntasks)=?[0-9].*"))
            return text("%ld",
                        strtol(strpbrk(matches(words.item[i], ".*[0-9]") ? words.item[i] : both,
                                       "0123456789"),
                               NULL, 10));
    }
    return *launcher && getenv("SLURM_NTASKS") ? quoted(getenv("SLURM_NTASKS")) : "1";
}

/* A dry run writes no file, but some options make sense only beside the last two. */
const char *run_rehearsal(const Settings *settings, const Run *run)
{
    return text("nspt-evolve %s%s %s --tau %s --order %s --steps %" PRId64
                " --ranks %s --checkpoint dry-run.checkpoint --output dry-run.history",
                dynamics_options(settings, run->lattice), run_options(settings, run),
                setting(settings, "EVOLVE_OPTIONS"), run->tau, run->order, run->steps,
                ranks_of(setting(settings, "LAUNCHER")));
}

Table *command_table(TableList *list, const char *command)
{
    Error error = {"cannot start a shell"};
    FILE *stream = popen(command, "r");
    const bool read =
        stream && tables_parse(stream, "nspt-evolve", NULL, (RowLimit){0}, list, &error);
    if (stream && pclose(stream) != 0)
        cli_exit(STATUS_FAILED);
    if (!read)
        cli_fail("%s", error.text);
    return &list->table[list->count - 1];
}

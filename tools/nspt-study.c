/* The settings of a pipeline to the table of its runs, and to what make, plan and status need of
 * that. */
#include "cli/alloc.h"
#include "files/files.h"
#include "study/outlook.h"
#include "study/rules.h"
#include "study/watch.h"

enum { TABLE, RULES, PLAN, STATUS, PROGRESS, DEFAULTS, SCAN };

static void write_with(void (*write)(const Study *, FILE *), const Study *study, const char *path)
{
    Output *output = output_open(path);
    write(study, output_stream(output));
    output_close(output);
}

static void write_rules(const Study *study, FILE *stream)
{
    rules_write(study, "", stream);
}

/* For a make in the folder of a plan or a status, where "here" is a link to that of the study. */
static void write_rules_there(const Study *study, FILE *stream)
{
    if (study->lattices > 0)
        rules_write(study, "here/", stream);
}

int main(int argc, char **argv)
{
    const char *share = "", *file = NULL, *included = "", *folder = NULL, *table = NULL,
               *chain = NULL, *path = NULL;
    int show = TABLE;
    int64_t jobs = 0;
    bool reported = false;
    const Option options[] = {
        {"show", "table|rules|plan|status|progress|defaults|scan", "what to print (default table)",
         .choice = &show},
        {"share", "FOLDER", "that of the pipelines", .text = &share},
        {"settings", "FILE", "from which make read the settings file:NAME=VALUE", .text = &file},
        {"included", "'FILE...'", "and those that it includes", .text = &included},
        {"reported", NULL, "check what the report needs too", .flag = &reported},
        {"begin", "FILE", "write the table there, and take over a folder of an earlier release",
         .text = &table},
        {"folder", "FOLDER", "for the files of a plan or a status", .text = &folder},
        {"jobs", "N", "runs side by side, for a plan", .integer = &jobs, .min = 1,
         .max = INT32_MAX},
        {"chain", "'SEED REPLICA TAU OPTION...'",
         "print the folder and the seed of this chain alone", .text = &chain},
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {
        "nspt-study", "[NAME=VALUE...]", "Check the settings of a pipeline, and list its runs.",
        "nspt-study LATTICES=4 ORDER=6 INTEGRATOR=lm TAU_MAX=0.3 TIME=500", options};
    const Operands given = options_parse(&command, argc, argv);
    if ((show == PLAN || show == STATUS) && !folder)
        cli_usage_error("a plan and a status need --folder");
    if (chain || show == DEFAULTS) {
        if (chain)
            printf("%s %s\n", chain_named(chain).folder, chain_named(chain).seed);
        for (const SheetRow *row = sheet; !chain && row->name; row++)
            printf("%s=%s\n", row->name, commas(row->usual ? row->usual : ""));
        output_close(output_open(NULL));
        return STATUS_OK;
    }
    Strings files = words_of(file ? text("first %s", included) : "");
    files.item[0] = (char *)file;
    cli_set_quiet(show == SCAN);
    const Settings settings = settings_read(given, files, share);
    if (show == SCAN) {
        printf("%s\n", joined(scan_of(&settings), "\n"));
        output_close(output_open(NULL));
        return STATUS_OK;
    }
    Study study = study_new(settings, reported,
                            table || show == PLAN ? PILOT_DECIDES
                            : show == TABLE       ? PILOT_RUNS
                                                  : PILOT_GUESSES);
    if (study.scan.count > 0 && show != RULES)
        cli_fail(
            "a scan has a study for each theory; give NC and NF one value, or see --show scan");
    if (table || show == PLAN || show == STATUS)
        warn_of_other_chains(&study);
    if (table) {
        write_with(study_write, &study, table);
        rules_adopt(&study);
    }
    if (show == PROGRESS)
        progress_watch(&study);
    else if (show == PLAN)
        outlook_print(&study, (size_t)jobs, folder);
    else if (show == STATUS)
        status_print(&study, folder, stdout);
    else
        write_with(show == TABLE ? study_write : write_rules, &study, path);
    if (show == PLAN || show == STATUS)
        write_with(write_rules_there, &study, text("%s/rules.mk", folder));
    return STATUS_OK;
}

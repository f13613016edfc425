#include "study/rules.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "files/files.h"
#include "study/data.h"
#include "study/watch.h"

static const char *replaced(const char *whole, const char *letter, const char *by)
{
    Strings parts = strings_split(whole, letter);
    const char *result = joined(parts, by);
    strings_free(&parts);
    return result;
}

/* So that make takes it as it stands. */
static const char *escaped(const char *value)
{
    return text(matches(value, ".*[\\]") ? "%s$()" : "%s",
                replaced(replaced(value, "$", "$$"), "#", "$(hash)"));
}

static void put_variable(FILE *out, const char *name, const char *value)
{
    fprintf(out, "%s := %s\n", name, escaped(value));
}

/* Data are declared as such, so that no rule makes them anew. */
static void put_files(FILE *out, const char *name, Strings files, const char *here, bool data)
{
    fprintf(out, "%s :=", name);
    for (size_t i = 0; i < files.count; i++)
        fprintf(out, " %s%s", *files.item[i] == '/' ? "" : here, files.item[i]);
    fprintf(out, data && files.count > 0 ? "\nDATA += $(%s)\n" : "\n", name);
}

static void put_settings(FILE *out, const Settings *settings, const char *here, bool scan)
{
    const char *listed = "", *idle = "", *ours = text("%s/", settings->share);
    for (const Setting *s = settings->item; s < settings->item + settings->count; s++) {
        const unsigned marks = s->row->marks;
        if (!(marks & FILES))
            put_variable(out, s->name, s->row->kind.pattern ? commas(s->value) : s->value);
        else if (!has_word("SERIES HISTORIES FORECAST", s->row->name) && !scan)
            put_files(out, s->name, data_files(settings, s->name, "%"), here, true);
        idle = s->idle ? text("%s %s", idle, s->name) : idle;
        const char *shown =
            s->value + (strncmp(s->value, ours, strlen(ours)) == 0 ? strlen(ours) : 0);
        if (!s->idle && *s->value && !(marks & UNLISTED) &&
            (strcmp(s->name, "DEGREE") != 0 || !*setting(settings, "POWERS")))
            listed = text("%s %s", listed, quoted(text("%s=%s", s->name, shown)));
    }
    if (settings->simulated && *chain_options(settings))
        listed = text("%s %s", listed, quoted(text("EVOLVE_OPTIONS=%s", chain_options(settings))));
    put_variable(out, "LISTED", listed);
    put_variable(out, "IDLE", commas(idle));
    put_variable(out, "CHAIN_OPTIONS", joined(words_of(chain_options(settings)), ""));
}

/* A lattice's error from the volume is its distance to the one before it, and the first's to the
 * second. */
static void put_lattice(FILE *out, const Study *study, size_t k, const char *here)
{
    const StudyLattice *lattice = &study->lattice[k];
    const char *name = lattice->name;
    fprintf(out, "\nFOLDERS += L%s\n%s += L%s\n", name,
            lattice->series.count > 0 ? "STORED" : "FITTED", name);
    put_files(out, text("histories.L%s", name), lattice->histories,
              study->settings.simulated ? "" : here, study->runs == 0);
    put_files(out, text("series.L%s", name), lattice->series, study->settings.simulated ? "" : here,
              true);
    fprintf(out, "theory.L%s := %s\nfit.L%s := %s\n", name, theory_options(&study->settings, name),
            name, lattice->fit ? lattice->fit : "");
    fprintf(out, "neighbour.L%s := %s\n", name,
            study->lattices > 1 ? text("L%s", study->lattice[k > 0 ? k - 1 : 1].name) : "");
}

static const char *run_command(const Settings *settings, const Run *run)
{
    const char *start = !run->start        ? ""
                        : run->start->mass ? text("\"$(cat %s)\"", run->start->target)
                                           : run_field(settings, run->start);
    const char *more = text("%s%s", run_options(settings, run),
                            run->measurement ? option("start", start, "") : "");
    const char *chain =
        text("%s%s%s%s", run_definition(settings, run),
             run->mass ? text(" --mass \"$(cat %s)\"", run->mass) : "", *more ? " --" : "", more);
    if (!run->measurement)
        return text("evolve-chain %s %s %s %" PRId64 " %s %s", run->field ? "field" : "history",
                    run->name, run->order, run->steps, *start ? start : "cold", chain);
    return text("measure-chain %s %" PRId64 " %" PRId64 " %s %s", run->name, run->steps, run->every,
                quoted(run->measurement), chain);
}

void rules_write(const Study *study, const char *here, FILE *out)
{
    const Settings *settings = &study->settings;
    fprintf(out, "SHARE := %s%s\nhash := \\#\n", *settings->share == '/' ? "" : here,
            settings->share);
    fputs("DATA :=\nFOLDERS :=\nFITTED :=\nSTORED :=\nDRY_RUNS :=\nFIELDS :=\nRUNS :=\n", out);
    put_settings(out, settings, here, study->scan.count > 0);
    fputs("SCAN :=\n", out);
    for (size_t i = 0; i < study->scan.count; i++)
        fprintf(out, "SCAN += %s\n", words_of(study->scan.item[i]).item[0]);
    fprintf(out, "TUNING := %s\nORDERS := %s\n", study->tuning, study->orders);
    put_variable(
        out, "TUNING_THEORY",
        *study->tuning && study->runs > 0 ? theory_options(settings, study->run[0]->lattice) : "");
    for (size_t k = 0; k < study->lattices; k++)
        put_lattice(out, study, k, here);
    fputc('\n', out);
    for (size_t i = 0; i < study->runs; i++) {
        const char *command = study_dry_run(study, i),
                   *target = text("L%s/plan/tau%s.txt", study->run[i]->lattice, study->run[i]->tau);
        if (command)
            fprintf(out, "DRY_RUNS += %s\n%s:\n\t%s >$@\n", target, target, escaped(command));
    }
    for (size_t i = 0; i < study->runs; i++) {
        const Run *run = study->run[i];
        /* Make comes back to a run that had to wait only after all the others. So with CORES all
         * warm-ups come first, or the costliest chain could start last. */
        const bool waits =
            !run->field && *setting(settings, "CORES") && *setting(settings, "WARM_UP");
        fprintf(out, "\n%s += %s\n%s: %s | $(DRY_RUNS)%s%s%s\n\t$(SHARE)/scripts/%s >$@\n",
                run->field ? "FIELDS" : "RUNS", run->target, run->target,
                run->mass    ? run->mass
                : run->after ? run->after->target
                             : "",
                waits ? " $(FIELDS)" : "", run->start ? " " : "",
                run->start ? run->start->target : "", escaped(run_command(settings, run)));
    }
    fputs(
        "\ninclude $(SHARE)/rules/steps.mk $(SHARE)/rules/$(PIPELINE).mk "
        "$(SHARE)/rules/values.mk $(if $(SCAN),$(SHARE)/rules/scan.mk) $(SHARE)/rules/report.mk\n",
        out);
}

void rules_adopt(const Study *study)
{
    for (size_t i = 0; i < study->runs; i++) {
        const Run *run = study->run[i];
        const char *record = text(".steps/%s.command", run->target);
        Strings lines =
            strings_read(file_size(record) > 0 && file_size(run->target) > 0 ? record : NULL);
        const char *old = replaced(joined(lines, " "), "'", "");
        strings_free(&lines);
        if (!matches(old, "[a-z]+-history .*") ||
            !strstr(text("%s$", old), text(run->mass ? " %s --mass " : " %s$",
                                           run_definition(&study->settings, run))))
            continue;
        lines = strings_read(run->field ? run->target : NULL);
        const bool same =
            run->field
                ? strings_have(&lines, run_field(&study->settings, run))
                : last_step(run->target) == run->steps &&
                      (!run->label ||
                       (strstr(old, text(" %s %s ", setting(&study->settings, "MEASURE_TIME"),
                                         strstr(old, "polyakov-") == old
                                             ? setting(&study->settings, "SEED")
                                             : run->label))));
        strings_free(&lines);
        if (!same)
            continue;
        Output *output = output_open(record);
        fprintf(output_stream(output), "%s\n", run_command(&study->settings, run));
        output_close(output);
    }
}

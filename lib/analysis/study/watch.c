#include "study/watch.h"

#include <glob.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "cli/progress.h"
#include "files/files.h"
#include "files/input.h"

int64_t last_step(const char *path)
{
    static char tail[1 << 17];
    FILE *stream = fopen(path, "r");
    if (stream && fseek(stream, 1 - (long)sizeof tail, SEEK_END) != 0)
        rewind(stream);
    tail[stream ? fread(tail, 1, sizeof tail - 1, stream) : 0] = '\0';
    if (stream)
        fclose(stream);
    char *end = strrchr(tail, '\n');
    *(end ? end : tail) = '\0';
    const char *row = strrchr(tail, '\n');
    return row ? strtoll(row, NULL, 10) : 0;
}

/* The history as it grows, or NULL while the chain is not known. */
static const char *growing(const Settings *settings, const Run *run)
{
    const char *folder = run_chain(settings, run).folder;
    return folder ? text("%s/%s.%s", folder, run->name, run->measurement ? "txt" : "history")
                  : NULL;
}

static int64_t steps_done(const char *history, const Run *run)
{
    const int64_t step = history ? last_step(history) : 0;
    return step < run->steps ? step : run->steps;
}

static void copy_rows(const char *from, int64_t last, const char *to)
{
    FILE *stream = input_open(from);
    Output *output = output_open(to);
    char *line = NULL;
    size_t size = 0;
    for (ssize_t length; (length = getline(&line, &size, stream)) > 0 && line[length - 1] == '\n' &&
                         strtoll(line, NULL, 10) <= last;)
        fputs(line, output_stream(output));
    free(line);
    output_close(output);
    input_close(stream);
}

/* Returns whether it has rows. */
static bool look_at(const Settings *settings, const Run *run, const char *copy, FILE *stream)
{
    const char *history = growing(settings, run), *before = run->mass    ? run->mass
                                                            : run->after ? run->after->target
                                                                         : NULL;
    const int64_t step = steps_done(history, run);
    struct stat file;
    if (step == 0 && before && file_size(before) < 0) {
        fprintf(stream, "%s waits for %s\n", run->target, before);
        return false;
    }
    fprintf(stream, "%s has %" PRId64 " of %" PRId64 " steps (%" PRId64 " %%)", run->target, step,
            run->steps, 100 * step / run->steps);
    if (step > 0 && step < run->steps && stat(history, &file) == 0)
        fprintf(stream, ", the last one %.0f s ago", difftime(time(NULL), file.st_mtime));
    fputc('\n', stream);
    if (step > 1 + run->settling && copy)
        copy_rows(history, step, copy);
    return step > 1 + run->settling && copy;
}

void status_print(Study *study, const char *folder, FILE *stream)
{
    const char **copy = (const char **)lasting(xcalloc(study->runs, sizeof *copy));
    for (size_t i = 0; i < study->runs; i++) {
        const Run *run = study->run[i];
        const bool analysed = !run->field && run->replica > 0 && !*study->orders;
        if (!(run->field && run->after) &&
            look_at(&study->settings, run, analysed ? text("%s/run%zu.txt", folder, i + 1) : NULL,
                    stream))
            copy[i] = text("run%zu.txt", i + 1);
    }
    const Strings orders = words_of(study->orders);
    const bool tuned = !*study->tuning || file_size(text("%s/response.txt", study->tuning)) > 0;
    size_t kept = 0;
    for (StudyLattice *lattice = study->lattice;
         study->runs > 0 && lattice < study->lattice + study->lattices; lattice++) {
        const char *histories = "", *taus = "", *masses = "";
        for (size_t i = 0; i < study->runs; i++)
            if (copy[i] && study->run[i]->lattice == lattice->name) {
                histories = text("%s %s", histories, copy[i]);
                const char *tau = text("%s/%d", study->run[i]->tau, study->run[i]->twin);
                taus = has_word(taus, tau) ? taus : text("%s %s", taus, tau);
            }
        for (size_t i = 0; i < orders.count; i++)
            if (file_size(text("L%s/order%s/mass.txt", lattice->name, orders.item[i])) > 0)
                masses =
                    text("%s here/L%s/order%s/mass.txt", masses, lattice->name, orders.item[i]);
        lattice->histories = words_of(histories);
        lattice->series = words_of(masses);
        if (*masses || (tuned && words_of(taus).count > lattice->powers.count))
            study->lattice[kept++] = *lattice;
        else
            fprintf(stream, "L%s has no result yet.\n", lattice->name);
    }
    study->lattices = study->runs > 0 ? kept : study->lattices;
    study->runs = 0;
    study->orders = "";
    study->tuning = *study->tuning ? text("here/%s", study->tuning) : "";
}

/* The share of the work that is done. A step costs about its sites times its order to the power
 * 3/2. */
static double work_done(const Study *study, const char **history, size_t *ended, size_t *runs)
{
    double done = 0, all = 0;
    *ended = *runs = 0;
    for (size_t i = 0; i < study->runs; i++) {
        const Run *run = study->run[i];
        int extent[4] = {0};
        if (run->field || parse_extents(run->lattice, extent))
            continue;
        const double cost = (double)extent[0] * extent[1] * extent[2] * extent[3] *
                            pow(strtod(run->order, NULL), 1.5);
        history[i] = history[i] && file_size(history[i]) >= 0 ? history[i]
                     : !history[i] || run->mass               ? growing(&study->settings, run)
                                                              : history[i];
        const int64_t step = steps_done(history[i], run);
        done += cost * (double)step;
        all += cost * (double)run->steps;
        *ended += step == run->steps;
        ++*runs;
    }
    return all > 0 ? done / all : 1;
}

/* A terminal has one line that is drawn anew, and a log gets one for each tenth, or each minute if
 * that is rarer. */
void progress_watch(const Study *study)
{
    const char **history = (const char **)lasting(xcalloc(study->runs, sizeof *history));
    const bool terminal = isatty(STDERR_FILENO);
    const pid_t parent = getppid();
    size_t ended = 0, runs = 0;
    const double began = clock_seconds(), first = work_done(study, history, &ended, &runs);
    for (double shown = first, last = 0; ended < runs && getppid() == parent;) {
        const double elapsed = clock_seconds() - began;
        nanosleep(&(struct timespec){elapsed > 600 ? 10 : 0, 500000000}, NULL);
        const double done = work_done(study, history, &ended, &runs);
        char left[DURATION_SIZE];
        /* The first rows come late, so they would forecast far too long a time. */
        if (ended == runs || done <= first + (elapsed < 60 ? 0.02 : 0) || elapsed < 1 ||
            (!terminal && (floor(10 * done) <= floor(10 * shown) || elapsed < last + 60)))
            continue;
        fprintf(stderr,
                "%s%.0f %% of the runs' work is done, and %zu of %zu have ended; about %s left%c",
                terminal ? "\r\033[K" : "", floor(100 * done), ended, runs,
                format_duration(left, (clock_seconds() - began) * (1 - done) / (done - first)),
                terminal ? '\r' : '\n');
        shown = done;
        last = elapsed;
    }
    fputs(terminal ? "\r\033[K" : "", stderr);
}

void warn_of_other_chains(const Study *study)
{
    glob_t all = {0};
    Strings named = {0};
    for (size_t i = 0; i < study->runs; i++)
        if (run_chain(&study->settings, study->run[i]).folder)
            strings_add(&named, run_chain(&study->settings, study->run[i]).folder);
    const char *example = NULL;
    size_t others = 0;
    for (size_t i = study->runs > 0 && glob("runs/*/tau*-r*", 0, NULL, &all) == 0 ? all.gl_pathc
                                                                                  : 0;
         i-- > 0;)
        if (!strings_have(&named, all.gl_pathv[i])) {
            example = all.gl_pathv[i];
            others++;
        }
    if (example)
        cli_warn(TAG("other-chains"),
                 "these settings do not name %zu of the chains in this folder, such as %s, so "
                 "those neither go on nor count; "
                 "to use them, give the settings that the file options beside it shows",
                 others, example);
    globfree(&all);
    strings_free(&named);
}

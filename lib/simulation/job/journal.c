#include "job/journal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files/files.h"
#include "job/resume.h"
#include "machine/claim.h"
#include "machine/ranks.h"

void journal_claim(const Job *job)
{
    if (ranks_self() > 0)
        return;
    if (job->checkpoint)
        claim_name(job->checkpoint);
    if (file_is_regular(job->output))
        claim_file(job->output);
    if (file_is_regular(job->fields))
        claim_name(job->fields);
}

static void cut(const char *path, int64_t bytes)
{
    if (file_is_regular(path) && file_size(path) > bytes && truncate(path, bytes) != 0)
        cli_fail("cannot write %s: %s", path, strerror(errno));
}

/* A run makes its checkpoint before its first row. A file that is there without one is thus from
 * another run, and a slip in the name of the checkpoint must not cost weeks of it. */
static void set_aside(const char *path, const char *checkpoint)
{
    if (!file_is_regular(path) || file_size(path) <= 0)
        return;
    char *aside = claim_set_aside(path);
    cli_warn(TAG("begun-anew"),
             "there is no checkpoint %s, so the run begins anew; the old %s is now %s", checkpoint,
             path, aside);
    free(aside);
}

/* The fields of a chain do not depend on what it measures. */
static Header history_header(const Job *job, const Header *run)
{
    Header header = header_copy(run);
    if (job->settings.polyakov)
        header_set(&header, "observable", "polyakov");
    stout_record(job->settings.loop_stout, &header, "loop-stout");
    return header;
}

/* Returns whether the history keeps its header. Nothing is cut until both files have passed. */
static bool prepare_files(const Job *job, const Origin *origin, const Header *header,
                          bool steps_remain)
{
    int64_t history = 0, fields = 0;
    if (origin->resumed && file_is_regular(job->output))
        history = resume_history_bytes(job->output, header, origin->step);
    if (origin->resumed && file_is_regular(job->fields) && steps_remain &&
        file_size(job->fields) > 0)
        fields = resume_fields_bytes(job->fields, &origin->header, origin->step, job->fields_every);
    if (!origin->resumed && job->checkpoint) {
        set_aside(job->output, job->checkpoint);
        set_aside(job->fields, job->checkpoint);
    }
    if (steps_remain) {
        cut(job->output, history);
        cut(job->fields, fields);
    }
    return history > 0;
}

static void open_history(Journal *journal, const Header *header, bool continued)
{
    const Job *job = journal->job;
    const int order = job->settings.order, count = measured_series(&job->settings) * order;
    journal->output = output_open_in_place(job->output, true);
    journal->history = writer_attach(journal->output, continued ? NULL : header);
    if (continued) {
        writer_bare_columns(journal->history, 1 + (size_t)count);
        return;
    }
    writer_columns(journal->history, "step");
    for (int i = 0; i < count; i++)
        writer_columns(journal->history, "%c%d", measured_letter(&job->settings, i), i % order);
}

Journal journal_open(const Job *job, const Origin *origin)
{
    Journal journal = {.job = job, .header = &origin->header};
    const bool steps_remain = origin->step < job->steps;
    Header header = history_header(job, &origin->header);
    const bool continued = ranks_self() == 0 && prepare_files(job, origin, &header, steps_remain);
    if (steps_remain && job->fields)
        journal.fields = field_writer_open(job->fields, FIELDS_APPEND);
    if (steps_remain && ranks_self() == 0 && (job->output || !file_is_standard_output(job->fields)))
        open_history(&journal, &header, continued);
    header_free(&header);
    return journal;
}

/* Each row is flushed whole, so that the history can be read while it grows. */
void journal_add(const Journal *journal, int64_t step, const double *measured, const Links *links)
{
    if (journal->history) {
        writer_integer(journal->history, step);
        writer_reals(journal->history, measured,
                     (size_t)measured_series(&journal->job->settings) *
                         journal->job->settings.order);
        output_flush(journal->output);
    }
    if (journal->fields && step % journal->job->fields_every == 0)
        field_writer_put(journal->fields, journal->header, step, links);
}

void journal_checkpoint(const Journal *journal, int64_t step, const Links *links)
{
    /* Until its first row a new history is only a header, which waits in the buffer. */
    if (journal->output && step > 0)
        file_sync(journal->output);
    if (journal->fields)
        field_writer_sync(journal->fields);
    FieldWriter *writer = field_writer_open(journal->job->checkpoint, FIELDS_REPLACE);
    field_writer_put(writer, journal->header, step, links);
    field_writer_close(writer);
}

void journal_close(Journal *journal)
{
    if (journal->fields)
        field_writer_close(journal->fields);
    if (journal->history) {
        writer_close(journal->history);
        output_close(journal->output);
    }
    claims_release(journal->fields || journal->history);
    *journal = (Journal){0};
}

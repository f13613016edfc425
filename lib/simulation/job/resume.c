#include "job/resume.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "archive/record.h"
#include "files/files.h"
#include "files/lines.h"
#include "theory/keys.h"

void resume_check_keys(const Header *run, const Header *stored, const char *path)
{
    const char *key = keys_difference(run, stored, KEYS_CHAIN);
    if (!key)
        return;
    const char *ours = key_value(run, key), *theirs = key_value(stored, key);
    cli_fail("%s has %s = %.200s but this run has %s = %.200s; resume with the same settings, "
             "or begin a new chain in other files, with --start if you like",
             path, key, theirs ? theirs : "(none)", key, ours ? ours : "(none)");
}

/* Lines are taken as bytes, since the offsets must be exact. A last line with no end is none. */
typedef struct {
    FILE *stream;
    char text[RECORD_HEAD_SIZE];
    int64_t number, begin, end;
} Line;

static bool next_line(Line *line)
{
    line->begin = line->end;
    line->number++;
    if (!fgets(line->text, sizeof line->text, line->stream))
        return false;
    const size_t length = strlen(line->text);
    if (length == 0 || line->text[length - 1] != '\n')
        return false;
    line->text[length - 1] = '\0';
    line->end += (int64_t)length;
    return true;
}

/* Reads up to the names of the columns. False if the file ends before them. */
static bool check_history_header(Line *line, const char *path, const Header *run)
{
    Header stored = {0};
    HeaderEntry entry;
    while (!header_get(&stored, "columns") && next_line(line)) {
        if (line->number == 1
                ? !header_parse_kind(line->text, &stored) || strcmp(stored.kind, "history") != 0
                : *line->text != '#')
            cli_fail("%s:%" PRId64 ": this is not a history as nspt-evolve writes it; give "
                     "--output the file that belongs to the checkpoint",
                     path, line->number);
        if (header_parse_entry(line->text, &entry))
            header_set(&stored, entry.key, "%s", entry.value);
    }
    if (stored.version > run->version)
        cli_fail("%s has format version %d, and this program writes version %d; use a newer nspt",
                 path, stored.version, run->version);
    const bool whole = header_get(&stored, "columns");
    if (whole)
        resume_check_keys(run, &stored, path);
    header_free(&stored);
    return whole;
}

/* A history may begin late, if the run had it on standard output, but it has no gaps. */
int64_t resume_history_bytes(const char *path, const Header *run, int64_t step)
{
    Line line = {.stream = input_open(path)};
    int64_t last = 0;
    if (check_history_header(&line, path, run)) {
        while (last < step && next_line(&line)) {
            if (*line.text == '#')
                continue;
            const int64_t row = strtoll(line.text, NULL, 10);
            if (row < 1 || row > step || (last > 0 && row != last + 1))
                cli_fail("%s:%" PRId64 ": the rows do not lead up to step %" PRId64 " of the "
                         "checkpoint one by one; restore the history that belongs to it",
                         path, line.number, step);
            last = row;
        }
    }
    input_close(line.stream);
    if (last < step)
        cli_fail("the checkpoint is at step %" PRId64 ", but the history %s %s %" PRId64 "; "
                 "restore it, or leave out --output to get the later rows on standard output",
                 step, path, last > 0 ? "ends at step" : "is missing or ends at step", last);
    return step > 0 ? line.end : 0;
}

/* All that is not later than the checkpoint was synced before it, so only later records can be
 * torn. The stream may begin late, since a run may go on in a new file. */
int64_t resume_fields_bytes(const char *path, const Header *run, int64_t step, int64_t every)
{
    FILE *stream = input_open(path);
    const int64_t size = file_size(path);
    int64_t kept = 0, last = 0;
    for (int64_t number = 1;; number++) {
        char head[RECORD_HEAD_SIZE];
        Record record;
        Error error;
        const HeadStatus status = record_read_head(stream, head, &error);
        if (status == HEAD_END || status == HEAD_CUT_SHORT)
            break;
        if (status == HEAD_BAD || !record_parse_head(head, &record, &error)) {
            if (kept > 0 && last + every > step)
                break;
            cli_fail("%s: record %" PRId64 ": %s", path, number, error.text);
        }
        resume_check_keys(run, &record.header, path);
        header_free(&record.header);
        if (record.step > step)
            break;
        kept += record_bytes(&record);
        last = record.step;
        if (kept > size || fseeko(stream, kept, SEEK_SET) != 0)
            cli_fail("%s: record %" PRId64 ": it is truncated, though older than the checkpoint; "
                     "restore the file, or give --fields a new one",
                     path, number);
    }
    input_close(stream);
    if (kept > 0 && last < step / every * every)
        cli_warn(TAG("fields-missing"),
                 "%s ends at step %" PRId64 " and the checkpoint is at step %" PRId64
                 ", so the fields between them are missing",
                 path, last, step);
    return kept;
}

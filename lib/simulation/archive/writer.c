#include "archive/writer.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "archive/finite.h"
#include "archive/pieces.h"
#include "cli/alloc.h"
#include "files/files.h"
#include "machine/launcher.h"
#include "machine/ranks.h"
#include "machine/sharedfile.h"

struct FieldWriter {
    Output *output;     /* on rank 0 */
    SharedFile *shared; /* takes its place if several ranks write a regular file */
    int64_t end;        /* of the records in that file */
    char *target;       /* the name that the partial file takes, or NULL */
};

static char *partial;

static void remove_partial(void)
{
    if (partial)
        unlink(partial);
}

static const char *begin_replacing(FieldWriter *writer, const char *path)
{
    static bool arranged;
    if (!arranged)
        cli_on_early_exit(remove_partial);
    arranged = true;
    assert(!partial);
    writer->target = file_resolve(path);
    partial = xprintf("%s.partial", writer->target);
    if (ranks_self() == 0 && unlink(partial) != 0 && errno != ENOENT)
        cli_fail("cannot write %s: %s", partial, strerror(errno));
    return partial;
}

FieldWriter *field_writer_open(const char *path, FieldsMode mode)
{
    FieldWriter *writer = xcalloc(1, sizeof *writer);
    signal(SIGXFSZ, SIG_IGN);
    bool regular = ranks_self() == 0 && file_is_regular(path);
    ranks_broadcast(&regular, sizeof regular);
    if (regular && mode == FIELDS_REPLACE)
        path = begin_replacing(writer, path);
    if (regular)
        writer->shared = shared_open(path, true);
    if (ranks_self() == 0 && !writer->shared) {
        writer->output = output_open_in_place(path, mode == FIELDS_APPEND);
        /* mpirun gives its ranks a pseudo-terminal, wherever its own output goes. */
        if (output_is_terminal(writer->output) && !launcher_offers_rank())
            cli_usage_error(
                "fields are binary data, not for a terminal; name a file, or use a pipe");
    }
    if (ranks_self() == 0 && writer->shared)
        writer->end = file_size(path);
    ranks_broadcast(&writer->end, sizeof writer->end);
    return writer;
}

void field_writer_sync(FieldWriter *writer)
{
    if (writer->shared) {
        shared_sync(writer->shared);
        ranks_sum_words(0);
    } else if (writer->output) {
        file_sync(writer->output);
    }
}

void field_writer_close(FieldWriter *writer)
{
    field_writer_sync(writer);
    if (writer->shared)
        shared_close(writer->shared);
    ranks_sum_words(0); /* a rank that failed to close must prevent the renaming */
    if (writer->output)
        output_close(writer->output);
    if (writer->target) {
        if (ranks_self() == 0)
            file_replace(partial, writer->target);
        free(partial);
        partial = NULL;
    }
    free(writer->target);
    free(writer);
}

static void write_bytes(const FieldWriter *writer, int64_t offset, void *data, size_t bytes)
{
    if (writer->shared) {
        shared_transfer(writer->shared, writer->end + offset, data, bytes);
    } else {
        fwrite(data, 1, bytes, output_stream(writer->output));
        output_flush(writer->output);
    }
}

/* Returns the checksum. */
static uint64_t write_sites(const FieldWriter *writer, const Record *record, const Links *links)
{
    const bool relays = !writer->shared && ranks_self() == 0;
    double *sites = xaligned(sizeof(Vec), piece_capacity(record), record->site_bytes);
    uint64_t checksum = 0;
    for (Piece piece = {0}; piece_next(&piece, record, links->lattice, relays);) {
        if (piece.owner == ranks_self()) {
            links_export(links, sites, piece.first, piece.count);
            checksum += record_checksum(record, sites, piece.first, piece.count);
        }
        if (!writer->shared)
            ranks_pass(sites, piece.bytes, piece.owner, 0);
        if (writer->shared || relays)
            write_bytes(writer, piece.offset, sites, piece.bytes);
    }
    free(sites);
    return ranks_sum_words(checksum);
}

void field_writer_put(FieldWriter *writer, const Header *header, int64_t step, const Links *links)
{
    char *head = record_format_head(header, step);
    Record record;
    Error error;
    if (!record_parse_head(head, &record, &error))
        cli_fail("cannot store the field of step %" PRId64 ": %s", step, error.text);
    assert(record.sites == lattice_volume(links->lattice) &&
           record.site_bytes ==
               links_site_doubles(links->ring.nc, links->ring.terms) * sizeof(double));
    const int power = links_nonfinite_power(links);
    if (power > 0)
        cli_fail("step %" PRId64 ": the links are not finite at order %d (g^%d), and were not "
                 "stored; use a lower order or a smaller tau",
                 step, (power + 1) / 2, power);

    /* The head goes first, so that a record cut short by a kill can be told from damage. */
    if (ranks_self() == 0)
        write_bytes(writer, 0, head, record.head_bytes);
    ranks_sum_words(0);
    char trailer[RECORD_TRAILER_BYTES + 1];
    record_format_trailer(trailer, write_sites(writer, &record, links));
    if (ranks_self() == 0)
        write_bytes(writer, record_bytes(&record) - RECORD_TRAILER_BYTES, trailer,
                    RECORD_TRAILER_BYTES);
    writer->end += record_bytes(&record);
    header_free(&record.header);
    free(head);
}

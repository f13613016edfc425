#include "archive/reader.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/finite.h"
#include "archive/pieces.h"
#include "cli/alloc.h"
#include "files/lines.h"
#include "machine/ranks.h"
#include "machine/sharedfile.h"

struct FieldReader {
    char *name;
    FILE *stream;       /* on rank 0 */
    SharedFile *shared; /* for the sites, if several ranks read a regular file */
    int64_t size;       /* of a regular file, or -1 */
    int64_t number;     /* of the current record, from 1 */
    int64_t begin, end; /* where it lies */
    Record record;
};

static int64_t regular_size(FILE *stream)
{
    struct stat status;
    const bool regular =
        stream != stdin && fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode);
    return regular ? status.st_size : -1;
}

FieldReader *field_reader_open(const char *path)
{
    FieldReader *reader = xcalloc(1, sizeof *reader);
    reader->name = xstrdup(input_name(path));
    if (ranks_self() == 0) {
        reader->stream = input_open(path);
        if (isatty(fileno(reader->stream)))
            cli_usage_error("fields cannot come from a terminal; name a file, or use a pipe");
        reader->size = regular_size(reader->stream);
    }
    ranks_broadcast(&reader->size, sizeof reader->size);
    return reader;
}

void field_reader_close(FieldReader *reader)
{
    if (reader->shared)
        shared_close(reader->shared);
    if (reader->stream)
        input_close(reader->stream);
    header_free(&reader->record.header);
    free(reader->name);
    free(reader);
}

static void seek(const FieldReader *reader, int64_t offset)
{
    if (reader->size >= 0 && fseeko(reader->stream, offset, SEEK_SET) != 0)
        cli_fail("cannot read %s: %s", reader->name, strerror(errno));
}

static _Noreturn void truncated(const FieldReader *reader, int64_t present)
{
    cli_fail("%s: it is truncated, to %" PRId64 " of its %" PRId64 " bytes; use a complete copy",
             reader->record.header.origin, present, record_bytes(&reader->record));
}

const Record *field_reader_next(FieldReader *reader)
{
    struct {
        HeadStatus status;
        Error error;
        char text[RECORD_HEAD_SIZE];
    } head = {0};
    if (ranks_self() == 0) {
        seek(reader, reader->end);
        head.status = record_read_head(reader->stream, head.text, &head.error);
        if (reader->size >= 0)
            reader->size = regular_size(reader->stream); /* a run may be adding to it */
    }
    ranks_broadcast(&head, sizeof head);
    ranks_broadcast(&reader->size, sizeof reader->size);
    if (head.status == HEAD_END && reader->number == 0)
        cli_fail("%s is empty; nspt-evolve writes fields with --fields and --checkpoint",
                 reader->name);
    if (head.status == HEAD_END)
        return NULL;

    Record *record = &reader->record;
    header_free(&record->header);
    reader->number++;
    if (head.status != HEAD_READ || !record_parse_head(head.text, record, &head.error))
        cli_fail("%s: record %" PRId64 ": %s", reader->name, reader->number, head.error.text);
    record->header.origin = xprintf("%s: record %" PRId64, reader->name, reader->number);
    reader->begin = reader->end;
    reader->end += record_bytes(record);
    if (reader->size >= 0 && reader->end > reader->size)
        truncated(reader, reader->size - reader->begin);
    return record;
}

bool field_reader_has_more(const FieldReader *reader)
{
    return reader->end < reader->size;
}

/* The next bytes of the stream, which lie at the given offset in the record. */
static void read_bytes(const FieldReader *reader, int64_t offset, void *data, size_t bytes)
{
    const size_t got = fread(data, 1, bytes, reader->stream);
    if (ferror(reader->stream))
        cli_fail("cannot read %s: %s", reader->name, strerror(errno));
    if (got < bytes)
        truncated(reader, offset + (int64_t)got);
}

static void verify(const FieldReader *reader, uint64_t checksum)
{
    const int64_t offset = record_bytes(&reader->record) - RECORD_TRAILER_BYTES;
    char stored[RECORD_TRAILER_BYTES], expected[RECORD_TRAILER_BYTES + 1];
    if (ranks_self() == 0) {
        seek(reader, reader->begin + offset);
        read_bytes(reader, offset, stored, sizeof stored);
    }
    ranks_broadcast(stored, sizeof stored);
    record_format_trailer(expected, checksum);
    if (memcmp(stored, expected, sizeof stored) != 0)
        cli_fail("%s: its checksum is wrong: the record is damaged; use another copy",
                 reader->record.header.origin);
}

void field_reader_load(FieldReader *reader, const Links *links)
{
    const Record *record = &reader->record;
    if (!reader->shared && reader->size >= 0)
        reader->shared = shared_open(reader->name, false);
    const bool relays = !reader->shared && ranks_self() == 0;
    double *sites = xaligned(sizeof(Vec), piece_capacity(record), record->site_bytes);
    uint64_t checksum = 0;
    for (Piece piece = {0}; piece_next(&piece, record, links->lattice, relays);) {
        if (relays)
            read_bytes(reader, piece.offset, sites, piece.bytes);
        if (reader->shared)
            shared_transfer(reader->shared, reader->begin + piece.offset, sites, piece.bytes);
        else
            ranks_pass(sites, piece.bytes, 0, piece.owner);
        if (piece.owner == ranks_self()) {
            checksum += record_checksum(record, sites, piece.first, piece.count);
            links_import(links, sites, 2 * record->order, piece.first, piece.count);
        }
    }
    free(sites);
    verify(reader, ranks_sum_words(checksum));
    const int power = links_nonfinite_power(links);
    if (power > 0)
        cli_fail("%s: the links are not finite at g^%d; use an earlier field",
                 record->header.origin, power);
    links_extend(links, 2 * record->order);
}

/* The field reader on arbitrary bytes, as they are and with the checksums of the first record put
 * right, so that the search gets past them. It must not crash or leak, a refusal must name the
 * record, and the sites that it accepts must be those of the input. */
#include <inttypes.h>
#include <omp.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "archive/reader.h"
#include "cli/alloc.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf refused;
static FieldReader *reader;
static Lattice *lattice;
static Links links;

static void refuse(int status, const char *message)
{
    if (status != STATUS_FAILED || !strstr(message, ": record "))
        abort();
    longjmp(refused, 1);
}

static void release_links(void)
{
    links_destroy(&links);
    lattice_destroy(lattice);
    lattice = NULL;
}

static void load(const Record *record, const char *sites)
{
    lattice = lattice_create(record->extent, record->nc, record->twist);
    links = links_create(lattice, record->order);
    field_reader_load(reader, &links);
    double *copy = xcalloc((size_t)record->sites, record->site_bytes);
    links_export(&links, copy, 0, (size_t)record->sites);
    if (memcmp(copy, sites, (size_t)record_data_bytes(record)) != 0)
        abort();
    free(copy);
    release_links();
}

static void read_records(const char *bytes)
{
    for (const Record *record; (record = field_reader_next(reader));) {
        if (ring_supports(record->nc))
            load(record, bytes + record->head_bytes);
        bytes += record_bytes(record);
    }
}

static void read_as_file(const char *bytes, size_t size)
{
    static FILE *file;
    file = file ? file : tmpfile();
    if (ftruncate(fileno(file), 0) != 0 || pwrite(fileno(file), bytes, size, 0) != (ssize_t)size)
        abort();
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    reader = field_reader_open(path);
    if (setjmp(refused) == 0)
        read_records(bytes);
    release_links();
    field_reader_close(reader);
}

/* bytes has a zero after its size. */
static void seal(char *bytes, size_t size)
{
    char *line = strstr(bytes, "# head-checksum = "), text[64];
    if (!line)
        return;
    const size_t keys = (size_t)(line - bytes);
    const size_t length = (size_t)snprintf(text, sizeof text, "# head-checksum = %016" PRIx64 "\n",
                                           XXH64(bytes, keys, 0));
    if (keys + length > size)
        return;
    memcpy(line, text, length);
    char *head = xprintf("%.*s", (int)(keys + length), bytes);
    Record record;
    Error error;
    if (record_parse_head(head, &record, &error)) {
        if (record_bytes(&record) <= (int64_t)size) {
            char *sites = bytes + record.head_bytes;
            record_format_trailer(text, record_checksum(&record, sites, 0, (size_t)record.sites));
            memcpy(sites + record_data_bytes(&record), text, RECORD_TRAILER_BYTES);
        }
        header_free(&record.header);
    }
    free(head);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    omp_set_num_threads(1);
    cli_set_exit_hook(refuse);
    char *bytes = memcpy(xcalloc(size + 1, 1), data, size);
    read_as_file(bytes, size);
    seal(bytes, size);
    read_as_file(bytes, size);
    free(bytes);
    return 0;
}

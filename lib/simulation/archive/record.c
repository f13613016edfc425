#include "archive/record.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "cli/alloc.h"
#include "cli/value.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "sites are stored as they lie in memory");

static const char opening[] = "# nspt field ", closing[] = "# head-checksum = ";
enum { CLOSING_BYTES = sizeof closing - 1 + 16 + 1 };

#define DAMAGED "the record is damaged; use another copy"

/* The version comes before the checksum, which a later format may compute in another way. */
static bool check_first_line(const char *line, Error *error)
{
    Header header = {0};
    char text[64];
    snprintf(text, sizeof text, "%.*s", (int)strcspn(line, "\n"), line);
    if (strstr(text, "nspt field") && (strchr(text, '\r') || *text == '\xef'))
        return error_set(error, "it was saved or copied as text, which ruins a field; copy the "
                                "original as binary data");
    if (!header_parse_kind(text, &header))
        return error_set(error,
                         "it does not begin with '%s%d', so it is no field record, or a "
                         "damaged one; nspt-evolve writes them with --fields and --checkpoint",
                         opening, RECORD_VERSION);
    if (strcmp(header.kind, "field") != 0)
        return error_set(error,
                         "it is a %s, not a field; nspt-evolve writes fields with --fields "
                         "and --checkpoint",
                         header.kind);
    if (header.version != RECORD_VERSION)
        return error_set(error,
                         "it has format version %d, and this program reads version %d; use "
                         "a newer nspt",
                         header.version, RECORD_VERSION);
    return true;
}

static HeadStatus end_of_input(FILE *stream, const char *head, size_t length, Error *error)
{
    if (ferror(stream)) {
        error_set(error, "cannot read it: %s", strerror(errno));
        return HEAD_BAD;
    }
    if (length == 0)
        return HEAD_END;
    if (memcmp(head, opening, length < strlen(opening) ? length : strlen(opening)) != 0 &&
        !check_first_line(head, error))
        return HEAD_BAD;
    error_set(error, "it is truncated within its header; use a complete copy");
    return HEAD_CUT_SHORT;
}

HeadStatus record_read_head(FILE *stream, char head[RECORD_HEAD_SIZE], Error *error)
{
    size_t length = 0, line = 0;
    for (;;) {
        const int c = getc(stream);
        if (c == EOF)
            return end_of_input(stream, head, length, error);
        head[length++] = (char)c;
        head[length] = '\0';
        const bool full = length == RECORD_HEAD_SIZE - 1, text = c != '\0' && head[line] == '#';
        if (line == 0 && (c == '\n' || c == '\r' || c == '\0' || full) &&
            !check_first_line(head, error))
            return HEAD_BAD;
        if (c == '\n' && strncmp(head + line, closing, strlen(closing)) == 0)
            return HEAD_READ;
        if (full) {
            error_set(error, "its header is longer than the limit of %d bytes: " DAMAGED,
                      RECORD_HEAD_SIZE - 1);
            return HEAD_BAD;
        }
        if (line > 0 && !text) {
            error_set(error, "its header breaks off before its checksum: " DAMAGED);
            return HEAD_BAD;
        }
        if (c == '\n')
            line = length;
    }
}

static uint64_t format_closing(char line[CLOSING_BYTES + 1], const char *text, size_t length)
{
    const uint64_t checksum = XXH64(text, length, 0);
    snprintf(line, CLOSING_BYTES + 1, "%s%016" PRIx64 "\n", closing, checksum);
    return checksum;
}

char *record_format_head(const Header *header, int64_t step)
{
    Header keys = header_derive("field", header);
    keys.version = RECORD_VERSION;
    header_set(&keys, "step", "%" PRId64, step);
    char *text = header_format(&keys), line[CLOSING_BYTES + 1];
    format_closing(line, text, strlen(text));
    char *head = xprintf("%s%s", text, line);
    free(text);
    header_free(&keys);
    return head;
}

/* The text is cut up in place. */
static bool parse_entries(char *text, Header *header, Error *error)
{
    char *rest = NULL;
    strtok_r(text, "\n", &rest);
    for (char *line; (line = strtok_r(NULL, "\n", &rest));) {
        HeaderEntry entry;
        if (!header_parse_entry(line, &entry))
            return error_set(error, "its header has the line '%.60s'; make it '# key = value'",
                             line);
        if (header_get(header, entry.key) || strcmp(entry.key, "head-checksum") == 0)
            return error_set(error, "its header has %s twice; keep one", entry.key);
        header_set(header, entry.key, "%s", entry.value);
    }
    return true;
}

static bool refuse(const Header *header, const char *key, const char *expected, Error *error)
{
    if (!header_get(header, key))
        return error_set(error, "its header has no %s; see nspt-fields(5)", key);
    return error_set(error, "its header has '%s = %.60s'; it must be %s", key,
                     header_get(header, key), expected);
}

static bool parse_bounded(const Header *header, const char *key, int64_t least, int64_t most,
                          int64_t *value, Error *error)
{
    const char *text = header_get(header, key);
    if (text && !parse_integer(text, value) && *value >= least && *value <= most)
        return true;
    char range[64];
    snprintf(range, sizeof range, "from %" PRId64 " to %" PRId64, least, most);
    return refuse(header, key, range, error);
}

/* Within these limits a record has fewer than 2^62 bytes. */
static bool parse_shape(Record *record, Error *error)
{
    const Header *header = &record->header;
    const char *lattice = header_get(header, "lattice");
    const char *expected = parse_extents(lattice ? lattice : "", record->extent);
    if (expected)
        return refuse(header, "lattice", expected, error);
    if (!header_get(header, "twist") || header_choice(header, "twist", TWIST_NAMES) < 0)
        return refuse(header, "twist", "one of " TWIST_NAMES, error);
    record->twist = header_twist(header);
    int64_t nc = 0, order = 0;
    if (!parse_bounded(header, "nc", 2, RECORD_MAX_NC, &nc, error) ||
        !parse_bounded(header, "order", 1, MAX_ORDER, &order, error) ||
        !parse_bounded(header, "step", 0, RECORD_MAX_STEP, &record->step, error) ||
        (header_get(header, "start-step") &&
         !parse_bounded(header, "start-step", 0, RECORD_MAX_STEP, &record->start_step, error)))
        return false;
    if (twist_refusal(record->twist, (int)nc))
        return error_set(error, "its twist is impossible: %s",
                         twist_refusal(record->twist, (int)nc));
    record->nc = (int)nc;
    record->order = (int)order;
    record->sites = 1;
    for (int mu = 0; mu < 4; mu++)
        record->sites *= record->extent[mu];
    record->site_bytes = (size_t)(4 * 2 * order * 2 * nc * nc) * sizeof(double);
    return true;
}

bool record_parse_head(const char *head, Record *record, Error *error)
{
    const size_t length = strlen(head), keys = length > CLOSING_BYTES ? length - CLOSING_BYTES : 0;
    if (length >= RECORD_HEAD_SIZE)
        return error_set(error, "its header is longer than %d bytes", RECORD_HEAD_SIZE - 1);
    char line[CLOSING_BYTES + 1];
    *record = (Record){.header = header_new("field"),
                       .head_bytes = length,
                       .head_checksum = format_closing(line, head, keys)};
    if (strcmp(line, head + keys) != 0)
        return error_set(error, "the checksum of its header is wrong: " DAMAGED);
    char *text = xprintf("%.*s", (int)keys, head);
    const bool valid = parse_entries(text, &record->header, error) && parse_shape(record, error);
    free(text);
    header_remove(&record->header, "step");
    if (!valid)
        header_free(&record->header);
    return valid;
}

int64_t record_data_bytes(const Record *record)
{
    return record->sites * (int64_t)record->site_bytes;
}

int64_t record_bytes(const Record *record)
{
    return (int64_t)record->head_bytes + record_data_bytes(record) + RECORD_TRAILER_BYTES;
}

/* The seed ties each site to its place and to the head. */
uint64_t record_checksum(const Record *record, const void *sites, int64_t first, size_t count)
{
    uint64_t sum = 0;
#pragma omp parallel for schedule(static) reduction(+ : sum) if (count > 1)
    for (size_t s = 0; s < count; s++)
        sum += XXH64((const char *)sites + s * record->site_bytes, record->site_bytes,
                     record->head_checksum + (uint64_t)first + s);
    return sum;
}

void record_format_trailer(char trailer[RECORD_TRAILER_BYTES + 1], uint64_t checksum)
{
    snprintf(trailer, RECORD_TRAILER_BYTES + 1, "\n# checksum = %016" PRIx64 "\n", checksum);
}

#include "archive/scidac.h"

#include <endian.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "archive/lime.h"
#include "archive/record.h"
#include "cli/alloc.h"
#include "cli/progress.h"
#include "files/lines.h"

/* The records that we read, in the order in which we write them. GridNSPT passes over the last. */
typedef enum { FORMAT, LAYOUT, SITES, CHECKSUM, OUR_HEAD, PARTS } Part;
static const char *const part_type[PARTS] = {"grid-format", "scidac-private-record-xml",
                                             "ildg-binary-data", "scidac-checksum", "nspt-head"};

typedef struct {
    const char *name;
    FILE *stream; /* a regular file */
    int64_t begin, end;
    Record record;
    int powers;       /* of g in a link of GridNSPT, its Np; they start from g^0 */
    int64_t sites_at; /* in the input */
    uint32_t sum[2];  /* the SciDAC checksum */
} Conversion;

static FILE *spool(FILE *input, const char *name)
{
    const char *folder = getenv("TMPDIR");
    char *path = xprintf("%s/nspt-XXXXXX", folder && *folder ? folder : "/tmp"), piece[1 << 16];
    const int descriptor = mkstemp(path);
    FILE *copy = descriptor >= 0 && unlink(path) == 0 ? fdopen(descriptor, "w+") : NULL;
    free(path);
    while (copy && !feof(input) && !ferror(input) && !ferror(copy))
        fwrite(piece, 1, fread(piece, 1, sizeof piece, input), copy);
    if (!copy || ferror(input) || ferror(copy) || fseeko(copy, 0, SEEK_SET) != 0)
        cli_fail("cannot copy %s to a temporary file: %s; name a file, or set TMPDIR", name,
                 strerror(errno));
    input_close(input);
    return copy;
}

static Conversion begin(const char *path)
{
    Conversion in = {.name = input_name(path), .stream = input_open(path)};
    struct stat status;
    if (isatty(fileno(in.stream)))
        cli_usage_error("fields cannot come from a terminal; name a file, or use a pipe");
    if (fstat(fileno(in.stream), &status) != 0 || !S_ISREG(status.st_mode))
        in.stream = spool(in.stream, in.name);
    in.begin = ftello(in.stream);
    fseeko(in.stream, 0, SEEK_END);
    in.end = ftello(in.stream);
    return in;
}

static void finish(Conversion *in)
{
    header_free(&in->record.header);
    input_close(in->stream);
}

static void require_bytes(const Conversion *in, int64_t offset, uint64_t bytes)
{
    if (offset > in->end || bytes > (uint64_t)(in->end - offset))
        cli_fail("%s is truncated; use a complete copy", in->name);
}

static void read_at(const Conversion *in, int64_t offset, void *data, size_t bytes)
{
    require_bytes(in, offset, bytes);
    errno = EIO;
    if (pread(fileno(in->stream), data, bytes, offset) != (ssize_t)bytes)
        cli_fail("cannot read %s: %s", in->name, strerror(errno));
}

static size_t their_site_bytes(const Conversion *in)
{
    return (size_t)(4 * in->powers * 2 * in->record.nc * in->record.nc) * sizeof(double);
}

/* Each site adds its CRC-32, rotated by its number modulo 29 and 31. */
static void add_to_sums(Conversion *in, const uint64_t *site, int64_t number)
{
    const uint32_t crc = crc32(0, (const Bytef *)site, their_site_bytes(in));
    for (int i = 0; i < 2; i++) {
        const int turn = (int)(number % (29 + 2 * i));
        in->sum[i] ^= crc << turn | crc >> (32 - turn) % 32;
    }
}

/* Fills one form of a site from the other. Their direction 0 is t, and they store the unit. */
static void convert_site(const Conversion *in, double *ours, uint64_t *theirs, bool exporting)
{
    const int nc = in->record.nc, size = 2 * nc * nc, terms = 2 * in->record.order;
    for (int mu = 0; mu < 4; mu++) {
        uint64_t *word = theirs + (size_t)((mu + 1) % 4 * in->powers * size);
        for (int i = -size; i < terms * size; i++, word++) {
            const double unit = (i + size) % (2 * nc + 2) == 0;
            union {
                double real;
                uint64_t bits;
            } x = {.bits = be64toh(*word)};
            if (exporting) {
                x.real = i < 0 ? unit : *ours++;
                *word = htobe64(x.bits);
            } else if (i >= 0) {
                *ours++ = x.real;
            } else if (!(fabs(x.real - unit) < 1e-6)) {
                cli_fail("%s: a link is not 1 at order g^0, so it is damaged, or no field of NSPT",
                         in->name);
            }
            if (!isfinite(x.real))
                cli_fail("%s: the links are not finite; use an earlier field", in->name);
        }
    }
}

/* Writes the sites in the other form, and returns our checksum. For GridNSPT, t runs fastest. */
static uint64_t convert_sites(Conversion *in, const Output *output, bool exporting)
{
    const Record *record = &in->record;
    const int64_t duration = record->extent[3], slice = record->sites / duration;
    const size_t our_bytes = record->site_bytes, their_bytes = their_site_bytes(in);
    double *ours = xcalloc(1, our_bytes);
    uint64_t *theirs = xcalloc(1, their_bytes), checksum = 0;
    Progress progress = progress_start("site", 0, record->sites);
    for (int64_t n = 0; n < record->sites; n++) {
        const int64_t our_site = exporting ? n % duration * slice + n / duration : n;
        const int64_t their_site = exporting ? n : n % slice * duration + n / slice;
        if (exporting)
            read_at(in, in->sites_at + our_site * (int64_t)our_bytes, ours, our_bytes);
        else
            read_at(in, in->sites_at + their_site * (int64_t)their_bytes, theirs, their_bytes);
        convert_site(in, ours, theirs, exporting);
        checksum += record_checksum(record, ours, our_site, 1);
        add_to_sums(in, theirs, their_site);
        fwrite(exporting ? (void *)theirs : ours, 1, exporting ? their_bytes : our_bytes,
               output_stream(output));
        output_check(output);
        progress_update(&progress, n + 1);
    }
    progress_finish(&progress);
    free(ours);
    free(theirs);
    return checksum;
}

/* Reads the first record of each type as text, but only finds the sites. Returns their bytes. */
static int64_t read_parts(Conversion *in, char text[PARTS][RECORD_HEAD_SIZE])
{
    int64_t length[PARTS] = {0};
    for (int64_t at = in->begin; at < in->end;) {
        unsigned char bytes[LIME_HEAD_BYTES];
        LimeHead head;
        read_at(in, at, bytes, sizeof bytes);
        if (!lime_parse_head(bytes, &head))
            cli_fail("%s: no LIME record begins at byte %" PRId64
                     "; name a checkpoint of GridNSPT, "
                     "or give --export for a field of nspt",
                     in->name, at);
        at += LIME_HEAD_BYTES;
        require_bytes(in, at, head.bytes);
        for (Part part = 0; part < PARTS; part++) {
            if (length[part] > 0 || strcmp(head.type, part_type[part]) != 0)
                continue;
            length[part] = (int64_t)head.bytes;
            if (part == SITES)
                in->sites_at = at;
            else if (head.bytes < RECORD_HEAD_SIZE)
                read_at(in, at, text[part], head.bytes);
        }
        at += (int64_t)lime_padded(head.bytes);
    }
    for (Part part = 0; part < OUR_HEAD; part++) {
        if (length[part] == 0)
            cli_fail("%s has no %s record, so it is no whole checkpoint of GridNSPT", in->name,
                     part_type[part]);
    }
    return length[SITES];
}

/* The number in the next element of the XML with this opening tag. It moves the text past it. */
static int64_t next_number(const Conversion *in, const char **text, const char *tag, int base)
{
    const char *found = strstr(*text, tag), *digits = found ? found + strlen(tag) : "";
    char *end;
    const int64_t number = strtoll(digits, &end, base);
    if (end == digits || *end != '<' || number < 0 || number > UINT32_MAX)
        cli_fail("%s has no valid %s; it is damaged, or no checkpoint of GridNSPT", in->name, tag);
    *text = end;
    return number;
}

/* GridNSPT's <colors> is the size of the index that other fields have for colour: the powers. Nc
 * follows from the length of the sites. */
static Header describe(Conversion *in, const char *format, const char *layout, int64_t bytes)
{
    if (!strstr(format, ">IEEE64BIG<"))
        cli_fail("%s is not in double precision (IEEE64BIG), as NSPT needs", in->name);
    int64_t extent[4], per_matrix = bytes / 4;
    for (int mu = 0; mu < 4; mu++) {
        extent[mu] = next_number(in, &format, "<elem>", 10);
        per_matrix /= extent[mu] > 0 ? extent[mu] : 1;
    }
    const int64_t powers = next_number(in, &layout, "<colors>", 10);
    const long nc = powers > 0 ? lround(sqrt((double)per_matrix / (double)powers / 16)) : 0;
    if (nc < 2 || powers < 3)
        cli_fail("%s holds no links that are series up to g^2 or beyond", in->name);
    in->powers = (int)(powers & INT32_MAX);
    Header header = header_new("field");
    header_set(&header, "lattice", "%" PRId64 "x%" PRId64 "x%" PRId64 "x%" PRId64, extent[1],
               extent[2], extent[3], extent[0]);
    header_set(&header, "nc", "%ld", nc);
    header_set(&header, "order", "%" PRId64, (powers - 1) / 2);
    return header;
}

static void require_agreement(const Conversion *in, const Header *wanted, const Header *stored)
{
    for (size_t i = 0; i < wanted->count; i++) {
        const HeaderEntry *entry = &wanted->entry[i];
        const char *value = header_get(stored, entry->key);
        if (!header_values_agree(entry->key, entry->value, value))
            cli_fail("%s was exported with %s = %s, not %s", in->name, entry->key, value,
                     entry->value);
    }
}

void scidac_import(const char *path, const Header *known, const Output *output)
{
    Conversion in = begin(path);
    char text[PARTS][RECORD_HEAD_SIZE] = {0}, trailer[RECORD_TRAILER_BYTES + 1];
    const int64_t bytes = read_parts(&in, text);
    Header header = describe(&in, text[FORMAT], text[LAYOUT], bytes);
    for (size_t i = 0; i < known->count; i++)
        header_set(&header, known->entry[i].key, "%s", known->entry[i].value);
    int64_t step = 0;
    header_integer(known, "step", &step);
    if (!*text[OUR_HEAD])
        header_set_choice(&header, "twist", TWIST_NAMES, header_twist(known));
    char *head = *text[OUR_HEAD] ? xstrdup(text[OUR_HEAD]) : record_format_head(&header, step);
    Error error;
    if (!record_parse_head(head, &in.record, &error))
        cli_fail("%s: %s", in.name, error.text);
    header_set(&in.record.header, "step", "%" PRId64, in.record.step);
    require_agreement(&in, &header, &in.record.header);
    if (bytes != in.record.sites * (int64_t)their_site_bytes(&in))
        cli_fail("%s: the length of its sites does not fit its lattice; it is damaged", in.name);
    if (in.powers % 2 == 0)
        cli_warn(TAG("odd-power"), "%s: its last power, g^%d, is odd, and is dropped", in.name,
                 in.powers - 1);

    fputs(head, output_stream(output));
    record_format_trailer(trailer, convert_sites(&in, output, false));
    const char *sums = text[CHECKSUM];
    if (next_number(&in, &sums, "<suma>", 16) != in.sum[0] ||
        next_number(&in, &sums, "<sumb>", 16) != in.sum[1])
        cli_fail("%s: its checksum is wrong: the file is damaged; use another copy", in.name);
    fputs(trailer, output_stream(output));
    free(head);
    header_free(&header);
    finish(&in);
}

static void find_last_record(Conversion *in, char head[RECORD_HEAD_SIZE])
{
    if (in->begin == in->end)
        cli_fail("%s is empty; nspt-evolve writes fields with --fields and --checkpoint", in->name);
    for (int64_t at = in->begin, number = 1; at < in->end; number++) {
        Error error;
        header_free(&in->record.header);
        fseeko(in->stream, at, SEEK_SET);
        if (record_read_head(in->stream, head, &error) != HEAD_READ ||
            !record_parse_head(head, &in->record, &error))
            cli_fail("%s: record %" PRId64 ": %s", in->name, number, error.text);
        require_bytes(in, at, record_bytes(&in->record));
        in->sites_at = at + (int64_t)in->record.head_bytes;
        at += record_bytes(&in->record);
    }
}

#define XML "<?xml version=\"1.0\"?>\n"

static void write_xml(FILE *stream, const char *type, int place, char *text)
{
    lime_write_text(stream, type, place, text);
    free(text);
}

/* GridNSPT insists on each of these elements, and uses none. */
static void write_description(const Conversion *in, FILE *stream)
{
    const int *extent = in->record.extent;
    write_xml(stream, part_type[FORMAT], LIME_BEGINS,
              xprintf(XML
                      "<FieldMetaData><nd>4</nd><dimension><elem>%d</elem><elem>%d</elem>"
                      "<elem>%d</elem><elem>%d</elem></dimension><boundary/>"
                      "<data_start>0</data_start><hdr_version/><storage_format/>"
                      "<link_trace>0</link_trace><plaquette>0</plaquette><checksum>0</checksum>"
                      "<scidac_checksuma>0</scidac_checksuma><scidac_checksumb>0</scidac_checksumb>"
                      "<sequence_number>0</sequence_number><data_type/><ensemble_id/>"
                      "<ensemble_label/><ildg_lfn/><creator>nspt</creator><creator_hardware/>"
                      "<creation_date/><archive_date/><floating_point>IEEE64BIG</floating_point>"
                      "</FieldMetaData>\n",
                      extent[3], extent[0], extent[1], extent[2]));
    lime_write_text(stream, "scidac-record-xml", LIME_MIDDLE,
                    XML "<ActionParameters><beta>0</beta></ActionParameters>\n");
    write_xml(stream, part_type[LAYOUT], LIME_MIDDLE,
              xprintf(XML "<scidacRecord><version>1</version><date/><recordtype>0</recordtype>"
                          "<datatype>GRID_D_LorentzVector4</datatype><precision>D</precision>"
                          "<colors>%d</colors><spins>1</spins><typesize>%d</typesize>"
                          "<datacount>4</datacount></scidacRecord>\n",
                      in->powers, 16 * in->powers));
}

void scidac_export(const char *path, const Output *output)
{
    Conversion in = begin(path);
    const Record *record = &in.record;
    FILE *stream = output_stream(output);
    char head[RECORD_HEAD_SIZE], stored[RECORD_TRAILER_BYTES], trailer[RECORD_TRAILER_BYTES + 1];
    find_last_record(&in, head);
    if (header_get(&record->header, "flow-time"))
        cli_fail("%s has been through nspt-flow, and GridNSPT would take it for a field of the "
                 "chain; export the field from before the flow",
                 in.name);
    if (record->twist != TWIST_XY || record->nc > 3)
        cli_warn(TAG("foreign-twist"),
                 "GridNSPT twists x and y of SU(2) or SU(3); give its source the twist matrices of "
                 "%s, or it will compute nonsense",
                 in.name);
    in.powers = 2 * record->order + 1;
    write_description(&in, stream);
    lime_write_head(stream, part_type[SITES], LIME_MIDDLE, record->sites * their_site_bytes(&in));
    record_format_trailer(trailer, convert_sites(&in, output, true));
    read_at(&in, in.sites_at + record_data_bytes(record), stored, sizeof stored);
    if (memcmp(stored, trailer, sizeof stored) != 0)
        cli_fail("%s: its checksum is wrong: the record is damaged; use another copy", in.name);
    write_xml(stream, part_type[CHECKSUM], LIME_ENDS,
              xprintf(XML "<scidacChecksum><version>1</version><suma>%" PRIx32 "</suma>"
                          "<sumb>%" PRIx32 "</sumb></scidacChecksum>\n",
                      in.sum[0], in.sum[1]));
    lime_write_text(stream, part_type[OUR_HEAD], LIME_BEGINS | LIME_ENDS, head);
    finish(&in);
}

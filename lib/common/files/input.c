#include "files/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "cli/alloc.h"

/* zlib takes 16 more window bits to mean the header and checksum of gzip. */
enum { GZIP_WINDOW = MAX_WBITS + 16 };

static bool is_standard_input(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

const char *input_name(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

FILE *input_open(const char *path)
{
    if (is_standard_input(path)) {
        if (isatty(STDIN_FILENO))
            cli_note("reading from the terminal; end with Ctrl-D, or name a file (see --help)");
        return stdin;
    }
    FILE *stream = fopen(path, "rb");
    if (!stream)
        cli_fail("cannot read %s: %s", path, strerror(errno));
    return stream;
}

void input_close(FILE *stream)
{
    if (stream != stdin)
        fclose(stream);
}

struct Unpacker {
    FILE *stream;
    const char *file;
    enum { DATA_UNSEEN, DATA_PLAIN, DATA_IN_ARCHIVE, DATA_AFTER_ARCHIVE } state;
    z_stream z; /* keeps the place in `block` and in the caller's bytes for plain data too */
    unsigned char block[1 << 14];
};

Unpacker *unpacker_new(FILE *stream, const char *file)
{
    Unpacker *unpacker = xcalloc(1, sizeof *unpacker);
    unpacker->stream = stream;
    unpacker->file = file;
    if (inflateInit2(&unpacker->z, GZIP_WINDOW) != Z_OK)
        cli_fail("cannot start zlib to read %s; there may be too little memory", file);
    return unpacker;
}

void unpacker_free(Unpacker *unpacker)
{
    inflateEnd(&unpacker->z);
    free(unpacker);
}

static bool fetch_block(Unpacker *unpacker, Error *error)
{
    z_stream *z = &unpacker->z;
    z->next_in = unpacker->block;
    z->avail_in = (uInt)fread(unpacker->block, 1, sizeof unpacker->block, unpacker->stream);
    if (ferror(unpacker->stream))
        return error_set(error, "cannot read %s: %s", unpacker->file, strerror(errno));
    if (unpacker->state == DATA_UNSEEN)
        unpacker->state =
            memcmp(unpacker->block, "\x1f\x8b", 2) == 0 ? DATA_IN_ARCHIVE : DATA_PLAIN;
    return true;
}

static void copy_some(z_stream *z)
{
    uInt count = z->avail_in < z->avail_out ? z->avail_in : z->avail_out;
    memcpy(z->next_out, z->next_in, count);
    z->next_in += count;
    z->next_out += count;
    z->avail_in -= count;
    z->avail_out -= count;
}

/* Tapes, dd and some transfers pad a file to whole blocks. */
static void skip_zeros(z_stream *z)
{
    for (; z->avail_in > 0 && *z->next_in == 0; z->avail_in--)
        z->next_in++;
}

static bool inflate_some(Unpacker *unpacker, Error *error)
{
    z_stream *z = &unpacker->z;
    if (unpacker->state == DATA_AFTER_ARCHIVE)
        inflateReset(z);
    int status = inflate(z, Z_NO_FLUSH);
    unpacker->state = status == Z_STREAM_END ? DATA_AFTER_ARCHIVE : DATA_IN_ARCHIVE;
    if (status == Z_BUF_ERROR) /* it has room to write, so it is input that it lacks */
        return error_set(error, "%s: the gzip archive is cut short; copy or pack it again",
                         unpacker->file);
    return status == Z_OK || status == Z_STREAM_END ||
           error_set(error,
                     "%s: the gzip archive is damaged, or other data follow it (%s); copy or pack "
                     "it again",
                     unpacker->file, z->msg ? z->msg : zError(status));
}

bool unpacker_read(Unpacker *unpacker, void *bytes, size_t *size, Error *error)
{
    z_stream *z = &unpacker->z;
    z->next_out = bytes;
    z->avail_out = (uInt)*size;
    while (z->avail_out > 0) {
        if (z->avail_in == 0 && !feof(unpacker->stream) && !fetch_block(unpacker, error))
            return false;
        if (z->avail_in == 0 && unpacker->state != DATA_IN_ARCHIVE)
            break;
        if (unpacker->state == DATA_PLAIN)
            copy_some(z);
        else if (unpacker->state == DATA_AFTER_ARCHIVE && *z->next_in == 0)
            skip_zeros(z);
        else if (!inflate_some(unpacker, error))
            return false;
    }
    *size -= z->avail_out;
    return true;
}

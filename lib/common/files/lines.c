#include "files/lines.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/alloc.h"

enum { BLOCK = 1 << 14 };

LineReader lines_open(FILE *stream, const char *file)
{
    return (LineReader){.file = file, .unpacker = unpacker_new(stream, file)};
}

void lines_close(LineReader *reader)
{
    unpacker_free(reader->unpacker);
    free(reader->buffer);
    *reader = (LineReader){0};
}

bool error_at(Error *error, const char *file, int64_t line, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return error_set(error, "%s:%" PRId64 ": %s", file, line, text);
}

static Encoding detect_encoding(const unsigned char *b, size_t size)
{
    if (size < 4)
        return ENCODING_UTF8;
    if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1] && b[2] && !b[3]))
        return ENCODING_UTF16LE;
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1] && !b[2] && b[3]))
        return ENCODING_UTF16BE;
    return ENCODING_UTF8;
}

/* Characters past U+FFFF can only be part of a title or comment, and become '?'. */
static size_t utf16_to_utf8(char *block, size_t size, bool big_endian)
{
    unsigned char *raw = memcpy(xcalloc(size, 1), block, size);
    char *out = block;
    for (size_t i = 0; i + 1 < size; i += 2) {
        unsigned code = 256U * raw[i + !big_endian] + raw[i + big_endian];
        if (code >= 0xd800 && code < 0xe000)
            code = '?';
        if (code < 0x80) {
            *out++ = (char)code;
            continue;
        }
        if (code < 0x800) {
            *out++ = (char)(0xc0 | code >> 6);
        } else {
            *out++ = (char)(0xe0 | code >> 12);
            *out++ = (char)(0x80 | (code >> 6 & 0x3f));
        }
        *out++ = (char)(0x80 | (code & 0x3f));
    }
    free(raw);
    return (size_t)(out - block);
}

static bool refill(LineReader *reader, Error *error)
{
    reader->end -= reader->start;
    if (reader->start > 0)
        memmove(reader->buffer, reader->buffer + reader->start, reader->end);
    reader->start = 0;
    /* A block of UTF-16 grows by half at most when it becomes UTF-8. */
    reader->buffer = xrealloc(reader->buffer, reader->end + 2 * BLOCK, 1);
    char *block = reader->buffer + reader->end;
    size_t size = BLOCK;
    if (!unpacker_read(reader->unpacker, block, &size, error))
        return false;
    reader->exhausted = size < BLOCK;
    if (reader->encoding == ENCODING_UNKNOWN)
        reader->encoding = detect_encoding((const unsigned char *)block, size);
    if (reader->encoding != ENCODING_UTF8)
        size = utf16_to_utf8(block, size, reader->encoding == ENCODING_UTF16BE);
    reader->end += size;
    reader->buffer[reader->end] = '\0';
    return true;
}

static void replace_typography(char *text, size_t length)
{
    static const struct {
        const char *from;
        char to;
    } replacements[] = {
        {u8"\ufeff", 0},   {u8"\u200b", 0},   {u8"\u2212", '-'}, {u8"\u2013", '-'},
        {u8"\u2010", '-'}, {u8"\u2011", '-'}, {u8"\u00a0", ' '}, {u8"\u2009", ' '},
        {u8"\u202f", ' '}, {u8"\u201c", '"'}, {u8"\u201d", '"'},
    };
    const size_t count = sizeof replacements / sizeof *replacements;
    unsigned char all_bits = 0;
    for (size_t i = 0; i < length; i++)
        all_bits |= (unsigned char)text[i];
    if (all_bits < 0x80)
        return;
    char *out = text;
    while (*text) {
        size_t i = (unsigned char)*text < 0x80 ? count : 0;
        while (i < count && strncmp(text, replacements[i].from, strlen(replacements[i].from)) != 0)
            i++;
        if (i == count) {
            *out++ = *text++;
            continue;
        }
        text += strlen(replacements[i].from);
        if (replacements[i].to)
            *out++ = replacements[i].to;
    }
    *out = '\0';
}

/* Brings the whole of the next line into the buffer, and finds its length. */
static bool find_line(LineReader *reader, size_t *length, Error *error)
{
    for (;;) {
        if (reader->after_return && reader->start < reader->end) {
            reader->start += reader->buffer[reader->start] == '\n';
            reader->after_return = false;
        }
        size_t available = reader->end - reader->start;
        *length = available > 0 ? strcspn(reader->buffer + reader->start, "\r\n") : 0;
        if (*length > MAX_LINE_LENGTH)
            return error_at(error, reader->file, reader->number,
                            "the line is longer than the limit of %d bytes", MAX_LINE_LENGTH);
        if (*length < available && !reader->buffer[reader->start + *length])
            return error_at(error, reader->file, reader->number,
                            "this is binary data, not text; save a spreadsheet as CSV, unpack "
                            "an archive other than gzip, or give a field stream to nspt-measure");
        if (*length < available || reader->exhausted)
            return true;
        if (!refill(reader, error))
            return false;
    }
}

LineStatus lines_next(LineReader *reader, Error *error)
{
    size_t length = 0;
    reader->number++;
    if (!find_line(reader, &length, error))
        return LINE_ERROR;
    if (reader->start == reader->end) {
        reader->number--;
        return LINE_END;
    }
    reader->text = reader->buffer + reader->start;
    reader->terminated = reader->text[length] != '\0';
    reader->after_return = reader->text[length] == '\r';
    reader->text[length] = '\0';
    reader->start += length + reader->terminated;
    replace_typography(reader->text, length);
    return LINE_READ;
}

char *lines_next_or_fail(LineReader *reader)
{
    Error error;
    LineStatus status = lines_next(reader, &error);
    if (status == LINE_ERROR)
        cli_fail("%s", error.text);
    return status == LINE_READ ? reader->text : NULL;
}

/* The text of an input, line by line. */
#ifndef NSPT_FILES_LINES_H
#define NSPT_FILES_LINES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "files/input.h"

enum { MAX_LINE_LENGTH = 1 << 20 };

typedef enum { ENCODING_UNKNOWN, ENCODING_UTF8, ENCODING_UTF16LE, ENCODING_UTF16BE } Encoding;
typedef enum { LINE_READ, LINE_END, LINE_ERROR } LineStatus;

typedef struct {
    const char *file;
    char *text;      /* the current line, without its end; the caller may change it */
    int64_t number;  /* from 1 */
    bool terminated; /* false for a last line with no line end */

    Unpacker *unpacker;
    Encoding encoding;
    char *buffer;
    size_t start, end; /* the text not yet handed out */
    bool exhausted, after_return;
} LineReader;

LineReader lines_open(FILE *stream, const char *file);
void lines_close(LineReader *reader);

/* Takes LF, CRLF and CR, and UTF-8 or UTF-16 with or without a byte-order mark. Unicode minus signs
 * and spaces become ASCII ones. Binary data and a line past the limit are errors. */
LineStatus lines_next(LineReader *reader, Error *error);
/* The same, but an error ends the tool. Returns the line, or NULL at the end. */
char *lines_next_or_fail(LineReader *reader);

/* Sets the error to "file:line: ...", and returns false. */
bool error_at(Error *error, const char *file, int64_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

#endif

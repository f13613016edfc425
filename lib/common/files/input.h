/* Input files, and their bytes, which are unpacked if they come from gzip. */
#ifndef NSPT_FILES_INPUT_H
#define NSPT_FILES_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "cli/message.h"

/* NULL or "-" is standard input. Fails if the file cannot be opened. */
FILE *input_open(const char *path);
void input_close(FILE *stream);
/* The path, or "standard input". */
const char *input_name(const char *path);

typedef struct Unpacker Unpacker;

/* Reads a stream from where it stands, without seeking. The stream stays the caller's. */
Unpacker *unpacker_new(FILE *stream, const char *file);
void unpacker_free(Unpacker *unpacker);

/* Reads *size bytes, or lowers *size if the data end first. Archives may be joined with cat. One
 * that is damaged, cut short or followed by anything but zeros is an error. */
bool unpacker_read(Unpacker *unpacker, void *bytes, size_t *size, Error *error);

#endif

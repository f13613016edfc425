/* Where a tool's data goes. Every write error, a closed pipe included, ends the tool with status 1
 * and a message. */
#ifndef NSPT_FILES_OUTPUT_H
#define NSPT_FILES_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct Output Output;

/* NULL or "-" is standard output. A regular file is written under another name in its folder, and
 * takes its own name in output_close; if the tool fails or is interrupted first, the old file stays
 * and the new one is removed. Devices and FIFOs are written directly. Links are followed. */
Output *output_open(const char *path);
/* The same, but a file is written under its own name, so that it can be read while it grows. */
Output *output_open_in_place(const char *path, bool append);

/* For fprintf and fwrite, whose errors the next of the three calls below reports. */
FILE *output_stream(const Output *output);
void output_check(const Output *output);
void output_flush(const Output *output);
/* Flushes, syncs a file to disk, gives it its name, and frees the output. */
void output_close(Output *output);

/* Ends the tool with the cause in errno, after a write to the stream's descriptor has failed. */
_Noreturn void output_fail(const Output *output);

bool output_is_terminal(const Output *output);

#endif

/* The operations on files that let a run survive a crash. Any error ends the tool. */
#ifndef NSPT_FILES_FILES_H
#define NSPT_FILES_FILES_H

#include <stdint.h>

#include "files/output.h"

/* Whether the path is given, and names standard output. */
bool file_is_standard_output(const char *path);

/* Whether writing to the path gives a regular file of that name, whether or not there is one yet.
 * NULL, "-" and names of descriptors do not. */
bool file_is_regular(const char *path);

/* The size, or -1 if there is no such file. */
int64_t file_size(const char *path);

/* Whether it is a regular file with nothing in it. */
bool file_is_empty(const char *path);

/* The free bytes on the disk of an existing file, or INFINITY if that is not known. */
double file_room(const char *path);

/* The absolute path without links, as a new string. The file need not exist. */
char *file_resolve(const char *path);

/* Whether two paths lead to one file, now or once it is made. */
bool file_same(const char *a, const char *b);

typedef struct {
    const char *option; /* without the dashes */
    const char *path;   /* NULL if it was not given */
} NamedFile;

/* A usage error if two of these are one regular file, by any name, since one would replace the
 * other. "-" is the file that standard output goes to. */
void files_require_separate(const NamedFile *files, size_t count);

/* Flushes an output and, if it is a file, waits until it is on disk. */
void file_sync(const Output *output);

/* Renames a file over another, whose permissions it takes, and syncs the folder. */
void file_replace(const char *from, const char *to);

#endif

/* Allocation that never returns NULL: on overflow or exhaustion the tool fails, naming the size.
 * Release everything with free(). */
#ifndef NSPT_CLI_ALLOC_H
#define NSPT_CLI_ALLOC_H

#include <stdarg.h>
#include <stddef.h>

#include "cli/message.h"

#define NEVER_NULL __attribute__((returns_nonnull))

/* count elements of size bytes, zeroed. */
NEVER_NULL void *xcalloc(size_t count, size_t size);
/* Resizes to count elements; new ones are not initialised. */
NEVER_NULL void *xrealloc(void *memory, size_t count, size_t size);
/* Room for one more in an array of count elements that has only ever grown by this function. */
NEVER_NULL void *xgrow(void *memory, size_t count, size_t size);
/* Aligned to a power of two, and not initialised, so that pages land where they are first used. */
NEVER_NULL void *xaligned(size_t alignment, size_t count, size_t size);
NEVER_NULL char *xstrdup(const char *text);
/* A new string, as printf would print it. */
NEVER_NULL char *xprintf(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *xvprintf(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

#endif

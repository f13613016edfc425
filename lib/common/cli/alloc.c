#include "cli/alloc.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void exhausted(size_t count, size_t size)
{
    cli_fail("out of memory while asking for %.3g MB; use a smaller problem or a larger machine",
             (double)count * (double)size / 1e6);
}

/* Never zero, for which the C library may return NULL. */
static size_t bytes_for(size_t count, size_t size)
{
    if (size != 0 && count > PTRDIFF_MAX / size)
        exhausted(count, size);
    size_t bytes = count * size;
    return bytes > 0 ? bytes : 1;
}

static void *checked(void *memory, size_t count, size_t size)
{
    if (!memory)
        exhausted(count, size);
    return memory;
}

void *xcalloc(size_t count, size_t size)
{
    return checked(calloc(bytes_for(count, size), 1), count, size);
}

void *xrealloc(void *memory, size_t count, size_t size)
{
    return checked(realloc(memory, bytes_for(count, size)), count, size);
}

void *xgrow(void *memory, size_t count, size_t size)
{
    bool is_full = (count & (count - 1)) == 0; /* at 0 and at each power of two */
    return is_full ? xrealloc(memory, count > 0 ? 2 * count : 1, size) : memory;
}

void *xaligned(size_t alignment, size_t count, size_t size)
{
    size_t bytes = (bytes_for(count, size) + alignment - 1) / alignment * alignment;
    return checked(aligned_alloc(alignment, bytes), count, size);
}

char *xstrdup(const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(xcalloc(size, 1), text, size);
}

char *xvprintf(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = xcalloc(size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *xprintf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = xvprintf(format, arguments);
    va_end(arguments);
    return text;
}

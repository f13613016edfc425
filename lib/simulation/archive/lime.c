#include "archive/lime.h"

#include <endian.h>
#include <string.h>

/* The magic number and version 1. */
static const unsigned char opening[] = {0x45, 0x67, 0x89, 0xab, 0, 1};
enum { AT_PLACE = 6, AT_LENGTH = 8, AT_TYPE = 16 };

bool lime_parse_head(const unsigned char bytes[LIME_HEAD_BYTES], LimeHead *head)
{
    *head = (LimeHead){0};
    memcpy(head->type, bytes + AT_TYPE, LIME_TYPE_SIZE);
    memcpy(&head->bytes, bytes + AT_LENGTH, sizeof head->bytes);
    head->bytes = be64toh(head->bytes);
    return memcmp(bytes, opening, sizeof opening) == 0;
}

uint64_t lime_padded(uint64_t bytes)
{
    return (bytes + 7) / 8 * 8;
}

void lime_write_head(FILE *stream, const char *type, int place, uint64_t bytes)
{
    unsigned char head[LIME_HEAD_BYTES] = {[AT_PLACE] = (unsigned char)place};
    const uint64_t length = htobe64(bytes);
    memcpy(head, opening, sizeof opening);
    memcpy(head + AT_LENGTH, &length, sizeof length);
    snprintf((char *)head + AT_TYPE, LIME_TYPE_SIZE, "%s", type);
    fwrite(head, 1, sizeof head, stream);
}

void lime_write_text(FILE *stream, const char *type, int place, const char *text)
{
    lime_write_head(stream, type, place, strlen(text));
    fputs(text, stream);
    for (size_t i = strlen(text); i < lime_padded(strlen(text)); i++)
        putc(0, stream);
}

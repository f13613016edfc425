#include "table/header.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "table/number.h"

void header_set_kind(Header *header, const char *kind)
{
    snprintf(header->kind, sizeof header->kind, "%s", kind);
}

Header header_new(const char *kind)
{
    Header header = {.version = 1};
    header_set_kind(&header, kind);
    return header;
}

Header header_derive(const char *kind, const Header *source)
{
    Header header = header_new(kind);
    header_update(&header, source);
    return header;
}

Header header_copy(const Header *source)
{
    Header header = header_derive(source->kind, source);
    header.version = source->version;
    header.origin = source->origin ? xstrdup(source->origin) : NULL;
    return header;
}

void header_free(Header *header)
{
    for (size_t i = 0; i < header->count; i++) {
        free(header->entry[i].key);
        free(header->entry[i].value);
    }
    free(header->entry);
    free(header->origin);
    *header = (Header){0};
}

static size_t position(const Header *header, const char *key)
{
    size_t i = 0;
    while (i < header->count && strcmp(header->entry[i].key, key) != 0)
        i++;
    return i;
}

/* The number of bytes in the UTF-8 character at text, or 0 if there is none. */
static size_t character_length(const unsigned char *text)
{
    unsigned lead = text[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xc2 || lead > 0xf4)
        return 0;
    unsigned lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((text[i] & 0xc0) != 0x80)
            return 0;
    return text[1] >= lowest && text[1] <= highest ? length : 0;
}

bool text_is_utf8(const char *text)
{
    for (size_t length = 1; *text && length > 0; text += length)
        length = character_length((const unsigned char *)text);
    return !*text;
}

/* Values travel downstream, where a stray byte would stop a reader that expects UTF-8. */
static void make_printable(char *text)
{
    while (*text) {
        size_t length = character_length((const unsigned char *)text);
        if (length == 0)
            *text = '?';
        else if (iscntrl((unsigned char)*text))
            *text = ' ';
        text += length > 0 ? length : 1;
    }
}

void header_set(Header *header, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *value = xvprintf(format, arguments);
    va_end(arguments);
    make_printable(value);

    size_t i = position(header, key);
    if (i == header->count) {
        header->entry = xrealloc(header->entry, ++header->count, sizeof *header->entry);
        header->entry[i] = (HeaderEntry){xstrdup(key), NULL};
    }
    free(header->entry[i].value);
    header->entry[i].value = value;
}

void header_set_real(Header *header, const char *key, double value)
{
    header_set_reals(header, key, &value, 1);
}

void header_set_reals(Header *header, const char *key, const double *values, size_t count)
{
    char *list = xcalloc(count + 1, NUMBER_SIZE);
    char *end = list;
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            *end++ = ',';
        end += strlen(format_real(end, values[i]));
    }
    header_set(header, key, "%s", list);
    free(list);
}

void header_set_extents(Header *header, const char *key, const int extent[4])
{
    header_set(header, key, "%dx%dx%dx%d", extent[0], extent[1], extent[2], extent[3]);
}

void header_update(Header *header, const Header *source)
{
    for (size_t i = 0; i < source->count; i++)
        header_set(header, source->entry[i].key, "%s", source->entry[i].value);
}

void header_remove(Header *header, const char *key)
{
    size_t i = position(header, key);
    if (i == header->count)
        return;
    free(header->entry[i].key);
    free(header->entry[i].value);
    header->count--;
    memmove(&header->entry[i], &header->entry[i + 1], (header->count - i) * sizeof *header->entry);
}

const char *header_get(const Header *header, const char *key)
{
    size_t i = position(header, key);
    return i < header->count ? header->entry[i].value : NULL;
}

const char *header_origin(const Header *header)
{
    return header->origin ? header->origin : "this run";
}

static bool parsed(const Header *header, const char *key, const char *expected)
{
    if (expected && strncmp(header_get(header, key), MIXED, strlen(MIXED)) == 0)
        cli_fail("%s has %s = %.60s, so it belongs to no one theory; give a series that does",
                 header_origin(header), key, header_get(header, key));
    if (expected)
        cli_fail("%s: the header has '%s = %.60s'; make it %s", header_origin(header), key,
                 header_get(header, key), expected);
    return true;
}

bool header_integer(const Header *header, const char *key, int64_t *value)
{
    const char *text = header_get(header, key);
    return text && parsed(header, key, parse_integer(text, value));
}

bool header_unsigned(const Header *header, const char *key, uint64_t *value)
{
    const char *text = header_get(header, key);
    return text && parsed(header, key, parse_unsigned(text, value));
}

bool header_real(const Header *header, const char *key, double *value)
{
    const char *text = header_get(header, key);
    return text && parsed(header, key, parse_real(text, value));
}

bool header_extents(const Header *header, const char *key, int extent[4])
{
    const char *text = header_get(header, key);
    return text && parsed(header, key, parse_extents(text, extent));
}

void header_overrule(Header *header, const Header *given)
{
    for (size_t i = 0; i < given->count; i++) {
        const HeaderEntry *entry = &given->entry[i];
        const char *own = header_get(header, entry->key);
        if (own && !header_values_agree(entry->key, own, entry->value))
            cli_warn(TAG("key-overridden"), "%s has %s = %.100s, but the options make it %.100s",
                     header_origin(header), entry->key, own, entry->value);
    }
    header_update(header, given);
}

char *header_format(const Header *header)
{
    size_t size = KIND_SIZE + sizeof "# nspt  -2147483648\n";
    for (size_t i = 0; i < header->count; i++)
        size += strlen(header->entry[i].key) + strlen(header->entry[i].value) + strlen("#  = \n");
    char *text = xcalloc(size, 1);
    size_t used = 0;
    if (*header->kind)
        used = (size_t)snprintf(text, size, "# nspt %s %d\n", header->kind, header->version);
    for (size_t i = 0; i < header->count; i++)
        used += (size_t)snprintf(text + used, size - used, "# %s = %s\n", header->entry[i].key,
                                 header->entry[i].value);
    return text;
}

static size_t blanks(const char *text)
{
    return strspn(text, " \t");
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || (text[length] && strchr("-_", text[length])))
        length++;
    return length;
}

bool header_parse_kind(const char *line, Header *header)
{
    if (*line != '#')
        return false;
    line += 1 + blanks(line + 1);
    if (strncasecmp(line, "nspt", 4) != 0 || blanks(line + 4) == 0)
        return false;
    const char *kind = line + 4 + blanks(line + 4);
    size_t length = word_length(kind);
    const char *version = kind + length + blanks(kind + length);
    size_t digits = strspn(version, "0123456789");
    if (length == 0 || length >= KIND_SIZE || digits == 0 || digits > 9 ||
        version[digits + blanks(version + digits)])
        return false;
    for (size_t i = 0; i < length; i++)
        header->kind[i] = (char)tolower((unsigned char)kind[i]);
    header->kind[length] = '\0';
    header->version = (int)strtol(version, NULL, 10);
    return true;
}

bool header_parse_entry(char *line, HeaderEntry *entry)
{
    if (*line != '#')
        return false;
    char *key = line + 1 + blanks(line + 1);
    size_t length = word_length(key);
    char *equals = key + length + blanks(key + length);
    if (length == 0 || length > MAX_KEY_LENGTH || *equals != '=')
        return false;
    char *value = equals + 1 + blanks(equals + 1);
    char *end = value + strlen(value);
    while (end > value && isspace((unsigned char)end[-1]))
        end--;
    *end = '\0';
    key[length] = '\0';
    for (char *c = key; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    *entry = (HeaderEntry){key, value};
    return true;
}

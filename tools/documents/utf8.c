#include "utf8.h"

#include <string.h>

/* RFC 3629, section 4: the second byte's range rules out overlong forms, surrogates and what lies past U+10FFFF. */
size_t utf8_length(const char *bytes, size_t size)
{
    const unsigned char *at = (const unsigned char *)bytes;
    if (*at < 0x80)
        return 1;
    size_t length = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    unsigned least = *at == 0xe0 ? 0xa0 : *at == 0xf0 ? 0x90 : 0x80;
    unsigned most = *at == 0xed ? 0x9f : *at == 0xf4 ? 0x8f : 0xbf;
    if (*at < 0xc2 || *at > 0xf4 || length > size || at[1] < least || at[1] > most)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((at[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

static size_t valid_span(const char *bytes, size_t size)
{
    size_t span = 0;
    for (size_t length = 0; span < size && bytes[span] && (length = utf8_length(bytes + span, size - span));)
        span += length;
    return span;
}

bool is_utf8_text(const char *bytes, size_t size)
{
    return valid_span(bytes, size) == size;
}

const char *utf8_mended(Arena *arena, const char *text)
{
    size_t size = strlen(text);
    if (is_utf8_text(text, size))
        return text;
    char *copy = arena_string(arena, text);
    for (size_t at = 0; (at += valid_span(copy + at, size - at)) < size;)
        copy[at] = '?';
    return copy;
}

const char *utf8_printable(Arena *arena, const char *text)
{
    char *printable = arena_string(arena, utf8_mended(arena, text)), *end = printable;
    for (const char *at = printable; *at; at++) {
        bool is_no_character = strncmp(at, "\xef\xbf\xbe", 3) == 0 || strncmp(at, "\xef\xbf\xbf", 3) == 0;
        *end++ = (char)(is_no_character || (unsigned char)*at < ' ' ? ' ' : *at);
        at += is_no_character ? 2 : 0;
    }
    *end = '\0';
    return printable;
}

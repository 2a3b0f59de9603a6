/* Finds a text's encoding and converts it to UTF-8, through iconv. */
#include "base/file.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

/* Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII in every format we read. */
static const char *wide_encoding(const unsigned char *bytes, size_t length)
{
    if (length < 2)
        return NULL;
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

/* On failure, `text` holds what came before the fault. */
static bool convert(const char *encoding, const char *bytes, size_t length, char *text, size_t *size)
{
    size_t room = 3 * length;
    char *from = (char *)bytes, *to = text;
    iconv_t converter = iconv_open("UTF-8", encoding);
    bool done = (intptr_t)converter != -1;
    if (done) {
        done = iconv(converter, &from, &length, &to, &room) != (size_t)-1;
        iconv_close(converter);
    }
    *size = (size_t)(to - text);
    return done;
}

char *decode_text(Arena *arena, const char *bytes, size_t length, const char *name, Diagnostics *diagnostics)
{
    char *text = arena_alloc(arena, 3 * length + 1, 1); /* pages that stay untouched cost nothing */
    const char *wide = wide_encoding((const unsigned char *)bytes, length);
    size_t size = 0;
    bool readable = wide
                        ? convert(wide, bytes, length, text, &size)
                        : convert("UTF-8", bytes, length, text, &size) || convert("CP1252", bytes, length, text, &size);
    size_t kept = 0, at = size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    unsigned line = 1;
    for (; at < size && text[at]; at++) {
        if (text[at] == '\r' && at + 1 < size && text[at + 1] == '\n')
            continue;
        text[kept] = (char)(text[at] == '\r' ? '\n' : text[at]);
        line += text[kept++] == '\n';
    }
    text[kept] = '\0';
    if (readable && at == size)
        return text;
    report_error(diagnostics, CODE_NOT_TEXT, (Place){name, line},
                 "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    return NULL;
}

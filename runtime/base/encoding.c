/* Finds a text's encoding and converts it to UTF-8, through iconv. */
#include "base/file.h"

#include <ctype.h>
#include <errno.h>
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

bool is_utf16(const char *bytes, size_t length)
{
    return wide_encoding((const unsigned char *)bytes, length) != NULL;
}

/* Most logs are, and iconv would take longer over them than all the rest. */
static bool is_ascii(const char *bytes, size_t length)
{
    uint64_t seen = 0, word = 0;
    for (; length >= sizeof word; length -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        seen |= word;
    }
    while (length--)
        seen |= (unsigned char)*bytes++;
    return !(seen & UINT64_C(0x8080808080808080));
}

/* On failure, `text` holds what came before the fault. */
static bool convert(const char *encoding, const char *bytes, size_t length, char *text, size_t *size)
{
    if (same(encoding, "UTF-8") && is_ascii(bytes, length)) {
        memcpy(text, bytes, *size = length);
        return true;
    }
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

/* What an XML declaration names, for bytes that are not UTF-8. Windows-1252 is the default, and stands for ISO 8859-1
 * too, whose letters it holds. */
static const char *narrow_encoding(Arena *arena, const char *bytes, size_t length)
{
    enum { LONGEST_DECLARATION = 200 };
    char *head = arena_substring(arena, bytes, length < LONGEST_DECLARATION ? length : LONGEST_DECLARATION);
    char *declaration = head + strspn(head, " \t\r\n");
    declaration[strcspn(declaration, ">")] = '\0';
    char *name = starts_with(declaration, "<?xml") ? strstr(declaration, "encoding") : NULL;
    if (!name || !(name = strpbrk(name, "\"'")))
        return "CP1252";
    name++;
    char *end = name;
    for (; isalnum((unsigned char)*end) || *end == '-' || *end == '_'; end++)
        *end = (char)toupper((unsigned char)*end);
    *end = '\0';
    bool is_usual = !*name || starts_with(name, "UTF") || word_index("ISO-8859-1 LATIN1 US-ASCII ASCII", name) >= 0;
    return is_usual ? "CP1252" : name;
}

char *decode_exactly(Arena *arena, const char *bytes, size_t length, const char **encoding, const char *name,
                     Diagnostics *diagnostics)
{
    char *text = arena_alloc(arena, 3 * length + 1, 1); /* pages that stay untouched cost nothing */
    const char *wide = wide_encoding((const unsigned char *)bytes, length);
    size_t size = 0;
    bool readable = convert(*encoding = wide ? wide : "UTF-8", bytes, length, text, &size) ||
                    (!wide && convert(*encoding = narrow_encoding(arena, bytes, length), bytes, length, text, &size));
    text[size] = '\0';
    if (readable && strlen(text) == size)
        return text;
    unsigned line = 1;
    for (const char *at = text; *at; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    bool is_declared = !starts_with(*encoding, "UTF") && !same(*encoding, "CP1252");
    report_error(diagnostics, CODE_NOT_TEXT, (Place){name, line},
                 "this is not text in UTF-8, UTF-16 or %s; save it as UTF-8",
                 is_declared ? arena_format(arena, "a known encoding called %s", *encoding) : "Windows-1252");
    return NULL;
}

static char *make_plain(char *text)
{
    char *kept = text;
    for (const char *at = text + (starts_with(text, "\xef\xbb\xbf") ? 3 : 0); *at;) {
        size_t length = (size_t)(strchrnul(at, '\r') - at);
        kept = (char *)memmove(kept, at, length) + length;
        at += length;
        if (*at && *++at != '\n')
            *kept++ = '\n';
    }
    *kept = '\0';
    return text;
}

char *plain_text(Arena *arena, const char *exact)
{
    return make_plain(arena_string(arena, exact));
}

char *decode_text(Arena *arena, const char *bytes, size_t length, const char *name, Diagnostics *diagnostics)
{
    char *text = decode_exactly(arena, bytes, length, &(const char *){NULL}, name, diagnostics);
    return text ? make_plain(text) : NULL;
}

/* Moves past a character of UTF-8 that is not ASCII. */
static unsigned take_character(char **text)
{
    unsigned char first = (unsigned char)*(*text)++;
    unsigned code = first & (first >= 0xf0 ? 0x07U : first >= 0xe0 ? 0x0fU : 0x1fU);
    while ((**text & 0xc0) == 0x80)
        code = code << 6 | ((unsigned char)*(*text)++ & 0x3fU);
    return code;
}

static void close_converter(void *converter)
{
    iconv_close(converter);
}

void encode_xml(Text *bytes, const char *text, const char *encoding)
{
    iconv_t converter = iconv_open(encoding, "UTF-8");
    if ((intptr_t)converter == -1) /* it has been read, so the encoding is known */
        escape(ESCAPE_OUT_OF_MEMORY);
    DEFER(close_converter, converter);
    char *from = (char *)text, *end = from + strlen(text);
    while (from < end) {
        char block[1 << 12], *to = block;
        size_t left = (size_t)(end - from), room = sizeof block;
        bool is_stuck = iconv(converter, &from, &left, &to, &room) == (size_t)-1 && errno != E2BIG;
        text_append(bytes, block, (size_t)(to - block));
        if (is_stuck)
            text_format(bytes, "&#%u;", take_character(&from));
    }
}

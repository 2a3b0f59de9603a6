/* A heading's name and unit. */
#include "tables/table.h"

#include "base/text.h"
#include "tables/spelling.h"

#include <ctype.h>

enum { LONGEST_UNIT = 40 };

/* Lower case, with one underscore for each run of spaces and punctuation. */
static const char *plain_name(Arena *arena, const char *text, size_t length)
{
    char *name = ARENA_NEW(arena, char, length + 1);
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (isalnum(c) || c >= 0x80)
            name[count++] = (char)tolower(c);
        else if (count && name[count - 1] != '_')
            name[count++] = '_';
    }
    name[count - (count && name[count - 1] == '_')] = '\0';
    return name;
}

/* East Asian keyboards type U+FF01 to U+FF5E for ASCII's signs, brackets among them. */
static const char *narrowed(Arena *arena, const char *text)
{
    if (!strchr(text, '\xef'))
        return text;
    Text narrow = {arena};
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        int code = at[0] == 0xef && at[1] >= 0xbc && at[1] <= 0xbd && at[2] ? (at[1] & 1) << 6 | (at[2] & 0x3f) : 0;
        bool is_wide = code >= 1 && code <= 0x5e;
        text_append(&narrow, &(char){(char)(is_wide ? ' ' + code : *at)}, 1);
        at += is_wide ? 2 : 0;
    }
    return text_string(&narrow);
}

static Heading with_unit(Arena *arena, const char *name, const char *written, SpelledUnit unit)
{
    return (Heading){name, arena_string(arena, unit.text), unit.is_doubtful ? written : NULL};
}

/* "hh:mm:ss", "dd/mm/yyyy" or "utc". */
static bool is_pattern(const char *lower)
{
    return word_index("utc gmt local iso iso8601", lower) >= 0 ||
           (!lower[strspn(lower, "ymdhst:/.- 0f")] && strpbrk(lower, ":/.-") && strchr(lower, 'm'));
}

/* What is no known unit is kept, to be refused if the column is read as numbers. */
static Heading parse_bracketed(Arena *arena, const char *text, size_t open)
{
    const char *name = plain_name(arena, text, open);
    char *inside = trimmed(arena, text + open + 1, strcspn(text + open + 1, ")]"));
    inside += starts_with(inside, "in ") ? strlen("in ") : 0;
    SpelledUnit unit = unit_spelled(inside, strlen(inside));
    if (*unit.text)
        return with_unit(arena, name, inside, unit);
    char *lower = arena_string(arena, inside);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    if (is_pattern(lower))
        return (Heading){name, .pattern = lower};
    return (Heading){name, same(lower, "percent") ? "%" : *inside ? inside : NULL};
}

/* "durationMs" becomes "duration ms", and "sizeKB" "size KB". */
static const char *parted_at_humps(Arena *arena, const char *text)
{
    Text parted = {arena};
    for (const char *at = text; *at; at++) {
        bool is_hump = at - text >= 2 && islower((unsigned char)at[-2]) && islower((unsigned char)at[-1]) &&
                       isupper((unsigned char)*at);
        bool is_capitalised = is_hump && islower((unsigned char)at[1]) && !strchr(at, 'B');
        text_append(&parted, " ", is_hump);
        text_append(&parted, &(char){(char)(is_capitalised ? tolower((unsigned char)*at) : *at)}, 1);
    }
    return text_string(&parted);
}

/* A last word is a unit only if it is plainly one: "node B" is not in bytes, nor "arrival hour" in hours. */
static bool is_plain_unit(Arena *arena, const char *word)
{
    return word[1] ? word_index("day hour minute second bit byte", plain_name(arena, word, strlen(word))) < 0
                   : *word == 's';
}

/* Where the unit starts that ends the text, or 0. "time/ms" is as the SI writes it, but "calls/h" is a rate. */
static size_t find_last_unit(Arena *arena, const char *text, SpelledUnit *unit)
{
    size_t length = strlen(text);
    for (size_t start = length > LONGEST_UNIT ? length - LONGEST_UNIT : 2; start < length; start++) {
        bool is_short_time = strchr("/-", text[start - 1]) && word_index("ms us ns", text + start) >= 0;
        if ((!strchr(" _.", text[start - 1]) && !is_short_time) || !is_plain_unit(arena, text + start))
            continue;
        *unit = unit_spelled(text + start, length - start);
        if (*unit->text)
            return start;
    }
    return 0;
}

static Heading parse_unbracketed(Arena *arena, const char *text)
{
    SpelledUnit unit;
    size_t start = find_last_unit(arena, text, &unit);
    if (!start)
        return (Heading){plain_name(arena, text, strlen(text))};
    const char *name = plain_name(arena, text, start);
    if (ends_with(name, "_in") && text[start - 1] == ' ')
        name = arena_substring(arena, name, strlen(name) - strlen("_in"));
    SpelledUnit whole = unit_spelled(text, strlen(text)); /* "bytes_per_sec" */
    return with_unit(arena, name, text + start, *whole.text ? whole : unit);
}

Heading heading_parse(Arena *arena, const char *text)
{
    text = narrowed(arena, text);
    size_t open = strcspn(text, "([");
    if (text[open])
        return parse_bracketed(arena, text, open);
    Heading heading = parse_unbracketed(arena, text);
    Heading parted = heading.unit ? heading : parse_unbracketed(arena, parted_at_humps(arena, text));
    return parted.unit ? parted : heading;
}

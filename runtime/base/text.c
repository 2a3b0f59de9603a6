#include "base/text.h"

#include "base/marks.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

Strings strings_copy(Arena *arena, Strings strings)
{
    Strings copy = {0};
    for (size_t i = 0; i < strings.count; i++)
        PUSH(arena, copy, arena_string(arena, strings.items[i]));
    return copy;
}

bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), tail = strlen(end);
    return length >= tail && same(text + length - tail, end);
}

char *trimmed(Arena *arena, const char *text, size_t length)
{
    for (; length && isspace((unsigned char)*text); length--)
        text++;
    while (length && isspace((unsigned char)text[length - 1]))
        length--;
    return arena_substring(arena, text, length);
}

bool is_identifier(const char *text)
{
    if (!*text || isdigit((unsigned char)*text))
        return false;
    for (; *text; text++)
        if (!isalnum((unsigned char)*text) && *text != '_' && (unsigned char)*text < 0x80)
            return false;
    return true;
}

int word_index(const char *words, const char *word)
{
    size_t wanted = strlen(word);
    for (int index = 0; *(words += strspn(words, " ")); index++) {
        size_t length = strcspn(words, " ");
        if (length == wanted && memcmp(words, word, length) == 0)
            return index;
        words += length;
    }
    return -1;
}

int natural_compare(const char *a, const char *b)
{
    while (*a || *b) {
        if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b)) {
            size_t digits_a = strspn(a, "0123456789"), digits_b = strspn(b, "0123456789");
            int order = digits_a == digits_b ? memcmp(a, b, digits_a) : digits_a < digits_b ? -1 : 1;
            if (order)
                return order;
            a += digits_a;
            b += digits_b;
        } else if (*a++ != *b++) {
            return (unsigned char)a[-1] - (unsigned char)b[-1];
        }
    }
    return 0;
}

int by_natural_order(const void *a, const void *b)
{
    return natural_compare(*(const char *const *)a, *(const char *const *)b);
}

bool glob_matches(const char *pattern, const char *text)
{
    const char *after_star = NULL, *retry = NULL;
    while (*text) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = text;
        } else if (*pattern == *text || *pattern == '?') {
            pattern++;
            text++;
        } else if (after_star) {
            pattern = after_star;
            text = ++retry;
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

/* FNV-1a. Random streams are keyed with it, so changing it changes every result. */
uint64_t text_hash(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    return hash;
}

void text_append(Text *text, const char *piece, size_t length)
{
    while (text->count + length >= text->capacity)
        text->items = arena_grow(text->arena, text->items, &text->capacity, 1);
    memcpy(text->items + text->count, piece, length);
    text->count += length;
    text->items[text->count] = '\0';
}

void text_add(Text *text, const char *piece)
{
    text_append(text, piece, strlen(piece));
}

void text_format(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0)
        return;
    while (text->count + (size_t)length >= text->capacity)
        text->items = arena_grow(text->arena, text->items, &text->capacity, 1);
    va_start(arguments, format);
    vsnprintf(text->items + text->count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->count += (size_t)length;
}

const char *text_string(const Text *text)
{
    return text->count ? text->items : "";
}

NumberText number_text(double value)
{
    NumberText result;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (!isfinite(value) || strtod(result.text, NULL) == value)
            break;
    }
    return result;
}

enum { LONGEST_SUGGESTION = 96 };

/* Edits between two words, ignoring case; swapping neighbours is one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_SUGGESTION + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3], *above = rows[(i - 1) % 3], *before = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            size_t best = above[j - 1] + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
            best = above[j] + 1 < best ? above[j] + 1 : best;
            best = row[j - 1] + 1 < best ? row[j - 1] + 1 : best;
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] && before[j - 2] + 1 < best)
                best = before[j - 2] + 1;
            row[j] = best;
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    size_t length = strlen(suggestion->word), other = strlen(candidate);
    size_t allowed = length < 3 ? length / 2 : length < 12 ? length / 3 : 4;
    if (length > LONGEST_SUGGESTION || other > LONGEST_SUGGESTION || other > length + allowed ||
        length > other + allowed)
        return;
    size_t distance = edit_distance(suggestion->word, length, candidate, other);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void suggestion_offer_words(Suggestion *suggestion, Arena *arena, const char *words)
{
    for (size_t length = 0; *(words += strspn(words, " ")); words += length) {
        length = strcspn(words, " ");
        suggestion_offer(suggestion, arena_substring(arena, words, length));
    }
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion)
{
    return suggestion->best
               ? arena_format(arena, "; did you mean '" MARK_SUGGESTION "%s" MARK_END "'?", suggestion->best)
               : "";
}

/* Strings: building, comparing, matching, hashing and suggesting. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef VECTOR(const char *) Strings;

/* Copies the texts too. */
Strings strings_copy(Arena *arena, Strings strings);

static inline bool same(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

bool starts_with(const char *text, const char *start);
bool ends_with(const char *text, const char *end);
/* A copy without white space at either end. */
char *trimmed(Arena *arena, const char *text, size_t length);
/* Letters, digits and underscores, not starting with a digit. */
bool is_identifier(const char *text);
/* The place of a word in a list such as "fifo lifo", or -1. */
int word_index(const char *words, const char *word);
/* Orders by bytes, but runs of digits by value: desk[2] comes before desk[10]. */
int natural_compare(const char *a, const char *b);
/* The same for sort(), over items that are or begin with a `const char *`. */
int by_natural_order(const void *a, const void *b);
/* `*` matches any run and `?` any byte. Brackets are plain, because names hold them. */
bool glob_matches(const char *pattern, const char *text);

/* Hashing a string in pieces gives the hash of the whole. */
#define TEXT_HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t text_hash(uint64_t hash, const char *text);

/* A growing string: start with (Text){arena}. */
typedef struct {
    Arena *arena;
    char *items;
    size_t count, capacity;
} Text;

void text_append(Text *text, const char *piece, size_t length);
void text_add(Text *text, const char *piece);
void text_format(Text *text, const char *format, ...) ORR_PRINTF(2, 3);
/* Valid until the next addition. */
const char *text_string(const Text *text);

/* The shortest decimal form that reads back as the same double. */
typedef struct {
    char text[32];
} NumberText;
NumberText number_text(double value);

/* Finds the likely meaning of a misspelt word: start with (Suggestion){word} and offer each candidate. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
/* Offers each word of a list such as "fifo lifo". */
void suggestion_offer_words(Suggestion *suggestion, Arena *arena, const char *words);
/* For a message: "; did you mean 'x'?" with the word marked, or "" if nothing came close. */
const char *suggestion_text(Arena *arena, const Suggestion *suggestion);

#endif

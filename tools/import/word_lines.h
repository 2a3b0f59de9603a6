/* Text as lines of words, for the formats that are no more than that. */
#ifndef IMPORT_WORD_LINES_H
#define IMPORT_WORD_LINES_H

#include "base/diagnostics.h"
#include "base/text.h"

/* A line's further words are dropped. No format needs more, within the limit of nodes. */
enum { LIMIT_WORDS_IN_A_LINE = 10000 };

/* Start with (WordLines){arena, text, {path}}. */
typedef struct {
    Arena *arena;
    const char *rest;
    Place place;   /* of the line at hand */
    Strings words; /* each lasts as long as the arena */
} WordLines;

/* Moves to the next line that has words; false at the end. A word that starts with `#` or `//` starts a comment. */
bool word_lines_next(WordLines *lines);
/* Whether a word is a whole number without a sign, of at most nine digits. */
bool word_is_count(const char *word, size_t *count);

#endif

#include "import/word_lines.h"

#include <stdlib.h>

bool word_lines_next(WordLines *lines)
{
    lines->words.count = 0;
    while (!lines->words.count && *lines->rest) {
        const char *at = lines->rest + strspn(lines->rest, " \t");
        while (*at && !strchr("\n#", *at) && !starts_with(at, "//") && lines->words.count < LIMIT_WORDS_IN_A_LINE) {
            size_t length = strcspn(at, " \t\n");
            PUSH(lines->arena, lines->words, arena_substring(lines->arena, at, length));
            at += length + strspn(at + length, " \t");
        }
        at += strcspn(at, "\n");
        lines->rest = *at ? at + 1 : at;
        lines->place.line++;
    }
    return lines->words.count > 0;
}

bool word_is_count(const char *word, size_t *count)
{
    size_t length = strspn(word, "0123456789");
    if (!length || length > 9 || word[length])
        return false;
    *count = strtoul(word, NULL, 10);
    return true;
}

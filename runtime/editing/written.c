#include "editing/written.h"

#include "model/path.h"

#include <ctype.h>

const char *after_subscript(const char *text)
{
    const char *close = *text == '[' ? find_outside(text + 1, "]") : NULL;
    return close ? close + (*close != '\0') : text;
}

static const char *take(Arena *arena, const char **text, const char *end)
{
    const char *piece = trimmed(arena, *text, (size_t)(end - *text));
    *text = end + strspn(end, " ");
    return piece;
}

WrittenEnd written_end(Arena *arena, const char *text)
{
    WrittenEnd end;
    end.stem = take(arena, &text, find_outside(text, ".["));
    end.subscript = take(arena, &text, after_subscript(text));
    text += *text == '.';
    end.port = take(arena, &text, find_outside(text, "["));
    end.slot = text;
    return end;
}

const char *written_end_text(Arena *arena, WrittenEnd end)
{
    return arena_format(arena, "%s%s%s%s%s", end.stem, end.subscript, *end.port ? "." : "", end.port, end.slot);
}

const char *written_port(WrittenEnd end, bool is_origin)
{
    return *end.port ? end.port : is_origin ? "out" : "in";
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

/* Past the quoted text or the entity that starts here, if one does. */
static const char *after_literal(const char *text)
{
    static const char *const quotes[] = {"'", "\"", "&apos;", "&quot;", "&#39;", "&#34;"};
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        const char *close = starts_with(text, quotes[i]) ? strstr(text + 1, quotes[i]) : NULL;
        if (close)
            return close + strlen(quotes[i]);
    }
    const char *close = *text == '&' ? strchr(text, ';') : NULL;
    return close ? close + 1 : text;
}

bool next_name(NameScan *scan)
{
    while (*scan->rest) {
        const char *start = scan->rest, *end = scan->ignores_quotes && !scan->depth ? start : after_literal(start);
        if (end == start && (*start == '.' || is_word_character(*start)))
            for (end++; is_word_character(*end);)
                end++;
        scan->depth += (*start == '[' || *start == '{') - (*start == ']' || *start == '}');
        scan->name = start;
        scan->rest = end > start ? end : start + 1;
        if (isalpha((unsigned char)*start) || *start == '_')
            return true;
    }
    return false;
}

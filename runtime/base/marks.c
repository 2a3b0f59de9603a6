#include "base/marks.h"

#include "base/text.h"

static void spell_option(Text *text, const char *name, size_t length, Spelling spelling)
{
    text_add(text, spelling == SPELL_AS_FLAGS ? "--" : "`");
    for (size_t i = 0; i < length; i++)
        text_append(text, spelling == SPELL_AS_KEYWORDS && name[i] == '-' ? "_" : &name[i], 1);
    text_add(text, spelling == SPELL_AS_FLAGS ? "" : "`");
}

const char *spell_marks(Arena *arena, const char *text, Spelling spelling)
{
    Text spelt = {arena};
    while (*text) {
        bool is_option = *text == *MARK_OPTION;
        text += strspn(text, MARK_OPTION MARK_SUGGESTION MARK_END) > 0;
        size_t length = strcspn(text, MARK_OPTION MARK_SUGGESTION MARK_END);
        if (is_option)
            spell_option(&spelt, text, length, spelling);
        else
            text_append(&spelt, text, length);
        text += length;
    }
    return text_string(&spelt);
}

const char *marked_suggestion(Arena *arena, const char *text)
{
    const char *mark = strstr(text, MARK_SUGGESTION), *end = mark ? strstr(mark, MARK_END) : NULL;
    return end ? arena_substring(arena, mark + 1, (size_t)(end - mark - 1)) : NULL;
}

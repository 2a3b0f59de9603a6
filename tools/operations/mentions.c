#include "mentions.h"

#include "base/text.h"

#include <ctype.h>

static bool is_attribute(const char *tag, const char *quote, const char *name)
{
    while (quote > tag && (quote[-1] == '=' || isspace((unsigned char)quote[-1])))
        quote--;
    size_t length = strlen(name);
    return (size_t)(quote - tag) > length && starts_with(quote - length, name) &&
           isspace((unsigned char)*(quote - length - 1));
}

static MentionKind kind_of(const char *tag, const char *quote)
{
    if (is_attribute(tag, quote, "class") || (starts_with(tag, "<params") && is_attribute(tag, quote, "from")))
        return MENTION_CLASS;
    if (starts_with(tag, "<import") && is_attribute(tag, quote, "src"))
        return MENTION_IMPORT;
    return starts_with(tag, "<plugin") && is_attribute(tag, quote, "src") ? MENTION_PLUGIN : MENTION_TEXT;
}

/* Gives where the tag ends. A value that lacks its closing quote ends at the next tag. */
static const char *read_tag(Arena *arena, const char *tag, Mentions *mentions)
{
    const char *at = tag + 1;
    while (*(at += strcspn(at, "<>'\"")) == '"' || *at == '\'') {
        const char *end = at + 1 + strcspn(at + 1, *at == '"' ? "\"<" : "'<");
        const char *piece = is_attribute(tag, at, "doc") ? end : at + 1;
        for (size_t length = 0; piece < end; piece += length + 1) {
            length = strcspn(piece, "<'\"");
            PUSH(arena, *mentions, (Mention){kind_of(tag, at), arena_substring(arena, piece, length), piece});
        }
        at = end + (*end == *at);
    }
    return at;
}

Mentions mentions_in(Arena *arena, const char *xml)
{
    Mentions mentions = {0};
    while (xml && (xml = strchr(xml, '<')))
        xml = starts_with(xml, "<!--") ? strstr(xml, "-->") : read_tag(arena, xml, &mentions);
    return mentions;
}

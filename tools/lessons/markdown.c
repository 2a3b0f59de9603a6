#include "markdown.h"

#include <stdlib.h>

static const char *past_indent(const char *line)
{
    return line + strspn(line, " \t");
}

Passage passage_of(Arena *arena, const char *text)
{
    Passage passage = {0};
    size_t open_fence = 0; /* its length */
    char *rest = arena_string(arena, text);
    for (const char *line = NULL; (line = strsep(&rest, "\n"));) {
        const char *start = past_indent(line);
        size_t fence = strspn(start, *start == '~' ? "~" : "`");
        MarkdownLine marked = {line, (unsigned)passage.count + 1, open_fence ? LINE_CODE : LINE_PROSE};
        if (open_fence && fence >= open_fence && !*past_indent(start + fence)) {
            marked.kind = LINE_CLOSES_CODE;
            open_fence = 0;
        } else if (!open_fence && fence >= 3 && !strchr(start + fence, '`')) {
            marked.kind = LINE_OPENS_CODE;
            open_fence = fence;
        }
        PUSH(arena, passage, marked);
    }
    return passage;
}

const char *passage_text(Arena *arena, Passage passage)
{
    Text text = {arena};
    for (size_t i = 0; i < passage.count; i++)
        text_format(&text, "%s\n", passage.items[i].text);
    return trimmed(arena, text_string(&text), text.count);
}

/* Each gives the width of the marker that starts a line, or 0. */
typedef size_t MarkerWidth(const char *line);

static size_t number_width(const char *line)
{
    size_t digits = strspn(line, "0123456789");
    return digits && starts_with(line + digits, ". ") ? digits + 2 : 0;
}

static size_t bullet_width(const char *line)
{
    return starts_with(line, "- ") || starts_with(line, "* ") ? 2 : 0;
}

/* An item goes on while its lines are indented, or follow it with no blank line. */
static ListItems take_items(Arena *arena, Passage *passage, MarkerWidth *marker_width)
{
    ListItems items = {0};
    Passage rest = {0};
    size_t indent = 0; /* of the item that is open */
    bool follows_blank = false;
    for (size_t i = 0; i < passage->count; i++) {
        MarkdownLine line = passage->items[i];
        size_t marker = line.kind == LINE_PROSE ? marker_width(line.text) : 0, spaces = strspn(line.text, " ");
        bool is_blank = !*past_indent(line.text);
        if (marker) {
            PUSH(arena, items, (ListItem){strtoul(line.text, NULL, 10)});
            indent = spaces = marker;
        } else if (!spaces && !is_blank && follows_blank && line.kind != LINE_CODE) {
            indent = 0;
        }
        follows_blank = is_blank;
        line.text += spaces < indent ? spaces : indent;
        Passage *owner = indent ? &items.items[items.count - 1].passage : &rest;
        PUSH(arena, *owner, line);
    }
    *passage = rest;
    return items;
}

ListItems take_numbered_items(Arena *arena, Passage *passage)
{
    return take_items(arena, passage, number_width);
}

ListItems take_bullets(Arena *arena, Passage *passage)
{
    return take_items(arena, passage, bullet_width);
}

Passage fenced_code(Arena *arena, Passage passage, const char *language)
{
    Passage code = {0};
    for (size_t i = 0; i < passage.count && !code.count; i++) {
        if (passage.items[i].kind != LINE_OPENS_CODE)
            continue;
        const char *word = passage.items[i].text + strspn(passage.items[i].text, " \t`~");
        if (same(trimmed(arena, word, strlen(word)), language))
            while (++i < passage.count && passage.items[i].kind == LINE_CODE)
                PUSH(arena, code, passage.items[i]);
    }
    return code;
}

Strings code_spans(Arena *arena, const char *text)
{
    Strings spans = {0};
    for (const char *end = NULL; (text = strchr(text, '`')) && (end = strchr(text + 1, '`')); text = end + 1) {
        char *span = trimmed(arena, text + 1, (size_t)(end - text - 1));
        for (char *at = span; (at = strchr(at, '\n'));)
            *at = ' ';
        PUSH(arena, spans, span);
    }
    return spans;
}

Strings linked_files(Arena *arena, Passage passage)
{
    Strings files = {0};
    for (size_t i = 0; i < passage.count; i++) {
        bool is_code = false;
        for (const char *at = passage.items[i].text; passage.items[i].kind == LINE_PROSE && *at; at++) {
            is_code ^= *at == '`';
            if (is_code || !starts_with(at, "]("))
                continue;
            const char *target = arena_substring(arena, at + 2, strcspn(at + 2, ") #"));
            if (*target && !strchr(target, ':'))
                PUSH(arena, files, target);
            at += strlen(target) + 1;
        }
    }
    return files;
}

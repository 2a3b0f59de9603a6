#include "patch.h"

enum { MOST_PATCH_LINES = 1000 };

static bool is_alike(const char *line, const char *wanted)
{
    line += strspn(line, " \t");
    return starts_with(line, wanted) && !line[strlen(wanted) + strspn(line + strlen(wanted), " \t")];
}

/* From `start` on, and then from the top. The count of lines if there is none. */
static size_t find_line(Passage lines, const char *wanted, size_t start)
{
    for (size_t i = 0; i < lines.count; i++)
        if (is_alike(lines.items[(start + i) % lines.count].text, wanted))
            return (start + i) % lines.count;
    return lines.count;
}

static void insert_line(Arena *arena, Passage *lines, size_t at, const char *text)
{
    PUSH(arena, *lines, (MarkdownLine){0});
    memmove(lines->items + at + 1, lines->items + at, (lines->count - 1 - at) * sizeof *lines->items);
    lines->items[at].text = text;
}

const char *patched(Arena *arena, const char *text, Passage patch, const char *file, Diagnostics *diagnostics)
{
    if (patch.count > MOST_PATCH_LINES) {
        report_error(diagnostics, CODE_OVER_LIMIT, (Place){file, patch.items[0].number},
                     "a diff may have %d lines; give the whole model", MOST_PATCH_LINES);
        return NULL;
    }
    Passage lines = passage_of(arena, text);
    size_t at = find_line(lines, "</universe>", 0);
    for (const MarkdownLine *line = patch.items; line < patch.items + patch.count; line++) {
        const char *rest = line->text + (*line->text == '+' || *line->text == '-');
        const char *wanted = trimmed(arena, rest, strlen(rest));
        if (*line->text == '+') {
            insert_line(arena, &lines, at++, rest);
        } else if (!*wanted) {
            at = find_line(lines, "</universe>", 0);
        } else if ((at = find_line(lines, wanted, at)) == lines.count) {
            report_error(diagnostics, CODE_BAD_LESSON, (Place){file, line->number},
                         "the model that this diff changes has no such line");
            return NULL;
        } else if (*line->text == '-') {
            memmove(lines.items + at, lines.items + at + 1, (--lines.count - at) * sizeof *lines.items);
        } else {
            at++;
        }
    }
    return arena_format(arena, "%s\n", passage_text(arena, lines));
}

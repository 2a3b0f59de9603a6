/* As much of Markdown's structure as a lesson needs: lines, fences, lists, code and links. Nothing here renders it. */
#ifndef ORRERY_LESSONS_MARKDOWN_H
#define ORRERY_LESSONS_MARKDOWN_H

#include "base/diagnostics.h"
#include "base/text.h"

typedef struct {
    const char *text;
    unsigned number;
    enum { LINE_PROSE, LINE_OPENS_CODE, LINE_CODE, LINE_CLOSES_CODE } kind;
} MarkdownLine;

typedef VECTOR(MarkdownLine) Passage;

/* An item of a list, without its marker and its indent. */
typedef struct {
    unsigned long number; /* 0 for a bullet */
    Passage passage;
} ListItem;

typedef VECTOR(ListItem) ListItems;

Passage passage_of(Arena *arena, const char *text);
/* With no white space at either end. */
const char *passage_text(Arena *arena, Passage passage);
/* Each takes the items of its kind of list out of the passage. */
ListItems take_numbered_items(Arena *arena, Passage *passage);
ListItems take_bullets(Arena *arena, Passage *passage);
/* The lines inside the first fence of this language; none if there is no such fence. */
Passage fenced_code(Arena *arena, Passage passage, const char *language);

/* What stands between each pair of backticks. */
Strings code_spans(Arena *arena, const char *text);
/* The targets of links and pictures that are files, without their fragments. */
Strings linked_files(Arena *arena, Passage passage);

#endif

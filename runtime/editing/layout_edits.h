/* Changes to <layout>. They are gathered and written together, so that a whole layout costs one pass. */
#ifndef EDITING_LAYOUT_EDITS_H
#define EDITING_LAYOUT_EDITS_H

#include "editing/editor.h"

bool place_block(Editor *editor, const Edit *edit);
bool bend_wire(Editor *editor, const Edit *edit);

/* The block need not be there yet. */
void note_place(Editor *editor, const char *block, LayoutPoint point);
void note_bends(Editor *editor, const char *from, const char *to, LayoutPoints points);
/* Before each commit. */
void write_layout_changes(Editor *editor);

const char *place_tag(Arena *arena, const char *block, LayoutPoint point);

#endif

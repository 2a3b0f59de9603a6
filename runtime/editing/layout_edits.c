#include "editing/layout_edits.h"

#include <math.h>

typedef struct LayoutChange {
    const XmlElement *entry; /* NULL if there is none yet */
    const char *block;       /* or else the ends of a wire */
    const char *from, *to;
    LayoutPoint point;
    const char *corners; /* NULL for none */
} LayoutChange;

/* A tenth of a pixel is fine enough, and keeps the text short. */
static const char *coordinate_text(Arena *arena, double number)
{
    double kept = fmin(fmax(number, -FARTHEST_COORDINATE), FARTHEST_COORDINATE);
    return arena_format(arena, "%.11g", round(kept * 10) / 10 + 0.0);
}

const char *place_tag(Arena *arena, const char *block, LayoutPoint point)
{
    return TAG(arena, "place", "block", block, "x", coordinate_text(arena, point.x), "y",
               coordinate_text(arena, point.y));
}

static void note(Editor *editor, const char *key, LayoutChange change)
{
    LayoutChange *noted = map_get(&editor->layout_changes_by_key, key);
    if (!noted) {
        noted = ARENA_NEW(editor->step, LayoutChange, 1);
        map_put(editor->step, &editor->layout_changes_by_key, key, noted);
        PUSH(editor->step, editor->layout_changes, noted);
    }
    *noted = change;
}

void note_place(Editor *editor, const char *block, LayoutPoint point)
{
    note(editor, block, (LayoutChange){map_get(&editor->draft->places, block), block, .point = point});
}

static void note_corners(Editor *editor, const char *from, const char *to, const LayoutPoints *points)
{
    Arena *arena = editor->step;
    Text corners = {arena};
    for (size_t i = 0; points && i < points->count; i++)
        text_format(&corners, "%s%s,%s", i ? " " : "", coordinate_text(arena, points->items[i].x),
                    coordinate_text(arena, points->items[i].y));
    const char *id = draft_wire_id(arena, from, to);
    note(editor, id,
         (LayoutChange){map_get(&editor->draft->bends, id), NULL, from, to,
                        .corners = points ? text_string(&corners) : NULL});
}

void note_bends(Editor *editor, const char *from, const char *to, LayoutPoints points)
{
    note_corners(editor, from, to, &points);
}

bool place_block(Editor *editor, const Edit *edit)
{
    const DraftBlock *block = editor_block(editor, edit->block);
    if (block && edit->removes)
        note(editor, block->name, (LayoutChange){map_get(&editor->draft->places, block->name)});
    else if (block)
        note_place(editor, block->name, edit->point);
    return block != NULL;
}

bool bend_wire(Editor *editor, const Edit *edit)
{
    const DraftWire *wire = editor_wire(editor, edit->wire);
    if (wire)
        note_corners(editor, draft_end_text(editor->step, &wire->from, true),
                     draft_end_text(editor->step, &wire->to, false), edit->removes ? NULL : &edit->bends);
    return wire != NULL;
}

static void rewrite_entry(Editor *editor, const LayoutChange *change)
{
    if (change->block) {
        source_set(editor->file, change->entry, "x", coordinate_text(editor->step, change->point.x));
        source_set(editor->file, change->entry, "y", coordinate_text(editor->step, change->point.y));
    } else if (change->corners) {
        source_set(editor->file, change->entry, "at", change->corners);
    } else {
        source_remove(editor->file, change->entry);
    }
}

void write_layout_changes(Editor *editor)
{
    Arena *arena = editor->step;
    Strings entries = {0}, bends = {0};
    for (size_t i = 0; i < editor->layout_changes.count; i++) {
        const LayoutChange *change = editor->layout_changes.items[i];
        if (change->entry)
            rewrite_entry(editor, change);
        else if (change->block)
            PUSH(arena, entries, place_tag(arena, change->block, change->point));
        else if (change->corners)
            PUSH(arena, bends, TAG(arena, "bends", "from", change->from, "to", change->to, "at", change->corners));
    }
    size_t places = entries.count;
    for (size_t i = 0; i < bends.count; i++)
        PUSH(arena, entries, bends.items[i]);
    const XmlElement *galaxy = editor->draft->galaxy->element, *layout = xml_child(galaxy, "layout");
    for (size_t i = 0; layout && i < entries.count; i++)
        source_insert(editor->file, layout, i < places ? "place" : "bends", entries.items[i]);
    if (!layout && entries.count)
        source_insert(editor->file, galaxy, "layout", source_wrap(editor->file, "<layout>", entries));
    memset(&editor->layout_changes, 0, sizeof editor->layout_changes);
    editor->layout_changes_by_key = (Map){0};
}

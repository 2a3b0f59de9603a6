#include "editing/edit.h"

#include "editing/block_edits.h"
#include "editing/clipboard.h"
#include "editing/grouping.h"
#include "editing/layout_edits.h"
#include "editing/machine_edits.h"
#include "editing/member_edits.h"
#include "editing/setting_edits.h"
#include "editing/wire_edits.h"

typedef bool Performer(Editor *editor, const Edit *edit);

static bool declare(Editor *editor, const Edit *edit)
{
    return !edit->element || same(edit->element, "param") ? declare_param(editor, edit) : declare_member(editor, edit);
}

static const struct {
    Performer *among_blocks, *among_states; /* NULL where it has no meaning */
} performers[] = {
    [EDIT_ADD] = {add_block},
    [EDIT_ADD_PORT] = {add_port},
    [EDIT_REMOVE] = {remove_parts, remove_parts},
    [EDIT_CONNECT] = {connect_ends, connect_states},
    [EDIT_SET] = {set_attribute, set_attribute},
    [EDIT_RENAME] = {rename_block, rename_block},
    [EDIT_DECLARE] = {declare, declare},
    [EDIT_PLACE] = {place_block, place_block},
    [EDIT_BEND] = {bend_wire},
    [EDIT_GROUP] = {group_blocks},
    [EDIT_COPY] = {copy_blocks, copy_blocks},
    [EDIT_PASTE] = {paste_blocks, paste_blocks},
    [EDIT_OWN] = {own_galaxy},
    [EDIT_ADD_MACHINE] = {add_machine},
    [EDIT_ADD_STATE] = {NULL, add_state},
};

static bool hand_over(Editor *editor, const Edit *edit)
{
    Performer *among_blocks = performers[edit->kind].among_blocks, *among_states = performers[edit->kind].among_states;
    if (editor->draft->is_machine && !among_states)
        return refuse_edit(editor, "%s is a machine, which has states and transitions in place of blocks and wires",
                           editor->draft->galaxy->name);
    if (!editor->draft->is_machine && (!among_blocks || (edit->wire && edit->kind != EDIT_BEND)))
        return refuse_edit(editor, "only a machine has states and transitions; go into one first");
    return (editor->draft->is_machine ? among_states : among_blocks)(editor, edit);
}

static void finish_step(Editor *editor)
{
    if (!editor->draft)
        return;
    write_layout_changes(editor);
    editor_commit(editor);
}

/* A run of changes to the layout shares one draft, since none of them can affect another. */
static bool perform(Editor *editor, const Edit *edit)
{
    bool is_layout = edit->kind == EDIT_PLACE || edit->kind == EDIT_BEND;
    if (!is_layout && editor->layout_changes.count)
        finish_step(editor);
    if (!editor_load(editor))
        return false;
    if (editor->draft->is_built_in && edit->kind != EDIT_COPY)
        return refuse_edit(editor,
                           "%s is built in, so it cannot be changed; first make it your own copy (the edit 'own')",
                           editor->draft->galaxy->name);
    if (!hand_over(editor, edit))
        return false;
    escape_if_out_of_memory(editor->draft ? editor->draft->loader->diagnostics : editor->diagnostics);
    if (!is_layout)
        finish_step(editor);
    return !editor->diagnostics->errors;
}

/* The text may have grown beyond a limit, such as that of nesting. */
static bool is_well_formed(Editor *editor, const SourceFile *file)
{
    return !file->is_changed || xml_parse(editor->step, file->text, file->path, editor->diagnostics);
}

static Edited *unedited(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    SourceFile *file = source_open(arena, path, diagnostics);
    if (!file)
        return NULL;
    file->is_changed = true;
    Edited *edited = ARENA_NEW(arena, Edited, 1);
    PUSH(arena, edited->files, file);
    return edited;
}

Edited *edit_model(Arena *arena, const LoadOptions *options, const char *path, Edits edits, Diagnostics *diagnostics)
{
    if (!edits.count)
        return unedited(arena, options->path, diagnostics);
    Editor editor = {arena, arena_child(arena), *options, path, diagnostics, ARENA_NEW(arena, Edited, 1)};
    editor.options.texts = &editor.texts;
    bool is_done = editor_load(&editor);
    for (size_t i = 0; is_done && i < edits.count; i++)
        is_done = perform(&editor, &edits.items[i]);
    if (is_done)
        finish_step(&editor);
    for (size_t i = 0; is_done && i < editor.edited->files.count; i++)
        is_done = is_well_formed(&editor, editor.edited->files.items[i]);
    return is_done ? editor.edited : NULL;
}

#include "editing/block_edits.h"

#include "editing/layout_edits.h"
#include "editing/machine_edits.h"
#include "editing/references.h"
#include "editing/selection.h"
#include "editing/starting_value.h"
#include "editing/wire_edits.h"
#include "editing/written.h"
#include "graph/resource_uses.h"

#include <ctype.h>

/* ---- Adding ---- */

/* FifoStation gives fifo_station. */
static const char *name_after_class(Arena *arena, const char *class_name)
{
    Text name = {arena};
    for (const unsigned char *at = (const unsigned char *)class_name; *at; at++)
        text_format(&name, "%s%c", name.count && isupper(*at) && islower(at[-1]) ? "_" : "",
                    isalnum(*at) ? tolower(*at) : '_');
    return is_identifier(text_string(&name)) ? text_string(&name) : "block";
}

const char *name_new_symbol(Editor *editor, const Edit *edit, const char *wish)
{
    Map taken = editor_taken_names(editor);
    if (edit->name && !check_new_name(editor, &taken, edit->name))
        return NULL;
    const char *name = edit->name ? edit->name : free_name(editor->step, &taken, wish);
    note_place(editor, name, edit->point);
    PUSH(editor->arena, editor->edited->added, arena_string(editor->arena, name));
    return name;
}

static bool is_around_sheet(const Editor *editor, const char *class_name)
{
    for (const Block *block = &editor->draft->instance->block; block; block = block->parent)
        if (same(block->class_name, class_name) &&
            same(((const Instance *)block)->class->galaxy->element->name, "galaxy"))
            return true;
    return false;
}

bool add_block(Editor *editor, const Edit *edit)
{
    Loader *loader = editor->draft->loader;
    if (is_around_sheet(editor, edit->class_name))
        return refuse_edit(editor, "%s cannot be put inside itself", edit->class_name);
    const BlockClass *class = find_class(loader, edit->class_name, editor->draft->galaxy->element->place);
    if (!class) {
        Library library = loader->library;
        library.diagnostics = editor->diagnostics;
        library_report_unknown_class(&library, edit->class_name, (Place){0});
        return false;
    }
    const char *name = name_new_symbol(editor, edit, name_after_class(editor->step, class->name));
    if (!name)
        return false;
    const char **attributes = ARENA_NEW(editor->step, const char *, 4 + 2 * class->param_count);
    const char *kind = class->star && star_is_resource(class->star) ? "resource" : "star";
    memcpy(attributes, (const char *[]){"name", name, "class", same(kind, "star") ? edit->class_name : NULL},
           4 * sizeof *attributes);
    for (size_t i = 0; i < class->param_count; i++) {
        const OrrParam *param = &class->params[i];
        attributes[4 + 2 * i] = param->name;
        if (param->example || (!param->value && !param->optional))
            attributes[5 + 2 * i] = starting_value(&loader->library, class, param, name);
    }
    source_insert(editor->file, editor->draft->galaxy->element, kind,
                  tag_text(editor->step, kind, attributes, 4 + 2 * class->param_count));
    return true;
}

bool add_port(Editor *editor, const Edit *edit)
{
    const XmlElement *galaxy = editor->draft->galaxy->element;
    if (!same(galaxy->name, "galaxy"))
        return refuse_edit(editor, "only a galaxy has ports; group some blocks into one, and go into it");
    const char *kind = edit->is_input ? "input" : "output";
    const char *name = name_new_symbol(editor, edit, edit->is_input ? "in" : "out");
    if (name)
        source_insert(editor->file, galaxy, kind, TAG(editor->step, kind, "name", name));
    return name != NULL;
}

/* ---- Removing ---- */

/* A derived metric is the user's own work, and stays to be mended. */
static bool goes_with(const BlockSelection *selection, const XmlElement *element)
{
    if (word_index("connect bends", element->name) >= 0)
        return selection_side(selection, element, true) == SIDE_INSIDE ||
               selection_side(selection, element, false) == SIDE_INSIDE;
    const char *name = makes_symbol(element)          ? xml_value(element, "name")
                       : same(element->name, "on")    ? xml_value(element, "goto")
                       : same(element->name, "place") ? xml_value(element, "block")
                       : same(element->name, "metric") && !selection->editor->draft->is_machine
                           ? xml_value(element, "from")
                           : NULL;
    return name && selection_holds(selection, name);
}

bool remove_parts(Editor *editor, const Edit *edit)
{
    const Draft *draft = editor->draft;
    BlockSelection selection;
    if (!selection_create(editor, edit->blocks, false, &selection) || !remove_wires(editor, edit->wires, &selection))
        return false;
    for (const XmlElement *element = draft->galaxy->element; (element = next_within(draft->galaxy->element, element));)
        if (goes_with(&selection, element))
            source_remove(editor->file, element);
    for (size_t i = 0; i < draft->blocks.count; i++)
        if (draft->blocks.items[i]->port && selection_holds(&selection, draft->blocks.items[i]->name))
            rename_port_outside(editor, draft->blocks.items[i]->port, NULL);
    ChangesOfSheet changes = changes_of_sheet(editor);
    for (size_t i = 0; i < changes.count; i++)
        if (selection_holds(&selection, changes.items[i].rest))
            source_remove(changes.items[i].file, changes.items[i].element);
    if (draft->is_machine)
        keep_a_start(editor, &selection);
    return true;
}

/* ---- Renaming ---- */

/* Such an entry would take the place of the one that is renamed. */
static void remove_stale_places(Editor *editor, const char *stem)
{
    const XmlElement *galaxy = editor->draft->galaxy->element;
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));)
        if (same(element->name, "place") && same(written_end(editor->step, xml_value(element, "block")).stem, stem))
            source_remove(editor->file, element);
}

bool rename_block(Editor *editor, const Edit *edit)
{
    Arena *arena = editor->step;
    const DraftBlock *block = editor_block(editor, edit->block);
    if (!block)
        return false;
    WrittenEnd old = written_end(arena, block->name), new = written_end(arena, edit->name);
    const char *name = same(new.subscript, old.subscript) && !*new.port ? new.stem : edit->name;
    if (same(name, old.stem))
        return true;
    if (!same(written_end(arena, xml_value(block->element, "name")).stem, old.stem))
        return refuse_edit(editor, "the name of %s is made by \"%s\"; change that in the text, on line %u", block->name,
                           xml_value(block->element, "name"), block->element->place.line);
    Map taken = editor_taken_names(editor), names = {0};
    if (!check_new_name(editor, &taken, name))
        return false;
    map_put(arena, &names, old.stem, (void *)name);
    remove_stale_places(editor, name);
    rename_within(editor->file, editor->draft->galaxy->element, &names);
    if (block->port)
        rename_port_outside(editor, block->port, name);
    else if (editor->draft->is_machine)
        rename_machine_part(editor, block->element, name);
    else
        rename_in_formulas(editor, &names);
    return true;
}

/* ---- A copy of a built-in galaxy ---- */

bool own_galaxy(Editor *editor, const Edit *edit)
{
    Arena *arena = editor->step;
    const Library *library = &editor->draft->loader->library;
    const DraftBlock *block = editor_block(editor, edit->block);
    if (!block)
        return false;
    const BlockClass *class = block->count ? ((const Instance *)block->blocks[0])->class : NULL;
    if (!class || !class->galaxy || !library_is_registered(library, class->galaxy))
        return refuse_edit(editor, "%s is not a built-in galaxy, so there is nothing to copy", block->name);
    const char *name = free_class_name(editor, arena_format(arena, "my_%s", class->name));
    SourceFile *copy = source_of_text(arena, registry_galaxy(library->registry, class->name)->text);
    source_set(copy, class->galaxy->element, "name", name);
    source_commit(copy);
    const XmlElement *root = xml_parse(arena, copy->text, "", editor->diagnostics);
    if (!root)
        return false;
    source_insert(editor->file, editor_root(editor), root->name, source_extract(copy, root, root->span));
    for (size_t i = 0; i < block->count; i++) {
        const Instance *member = (const Instance *)block->blocks[i];
        if (member->class == class)
            source_set(editor->file, member->element, "class", name);
    }
    return true;
}

#include "editing/setting_edits.h"

#include "editing/block_edits.h"
#include "editing/references.h"
#include "editing/wire_edits.h"

bool check_attribute(Editor *editor, const char *kind, const char *name, const char *value)
{
    const ElementForm *form = form_named(kind);
    if (!value)
        return word_index(form->required, name) < 0 || refuse_edit(editor, "<%s> needs its '%s'", kind, name);
    if (!form->allowed)
        return is_identifier(name) || refuse_edit(editor, "'%s' cannot name a parameter", name);
    return word_index(form->required, name) >= 0 || word_index(form->allowed, name) >= 0 ||
           refuse_edit(editor, "<%s> has no attribute '%s'; it takes: %s", kind, name, form->allowed);
}

static bool rename_galaxy(Editor *editor, const char *name)
{
    const Galaxy *galaxy = editor->draft->galaxy;
    if (galaxy->name && same(galaxy->name, name))
        return true;
    if (!galaxy->element->parent && *editor->path)
        return refuse_edit(editor, "%s is found by the name of its file; rename the two together, in the text",
                           galaxy->name);
    if (!check_new_name(editor, &(Map){0}, name))
        return false;
    if (!same(free_class_name(editor, name), name))
        return refuse_edit(editor, "there is a class named '%s' already; choose another name", name);
    rename_class(editor, name);
    return true;
}

static bool set_on_sheet(Editor *editor, const Edit *edit)
{
    const XmlElement *element = editor->draft->galaxy->element;
    if (!check_attribute(editor, element->name, edit->name, edit->value) ||
        (defines_class(element) && same(edit->name, "name") && !rename_galaxy(editor, edit->value)))
        return false;
    source_set(editor->file, element, edit->name, edit->value);
    return true;
}

static bool set_on_transition(Editor *editor, const Edit *edit)
{
    if (edit->block)
        return refuse_edit(editor, "an attribute is that of a state or of a transition; name only one");
    const DraftWire *wire = editor_wire(editor, edit->wire);
    if (!wire || !check_attribute(editor, wire->element->name, edit->name, edit->value))
        return false;
    source_set(editor->file, wire->element, edit->name, edit->value);
    return true;
}

bool set_attribute(Editor *editor, const Edit *edit)
{
    if (edit->wire)
        return set_on_transition(editor, edit);
    if (!edit->block)
        return set_on_sheet(editor, edit);
    const DraftBlock *block = editor_block(editor, edit->block);
    if (!block || !check_attribute(editor, block->element->name, edit->name, edit->value))
        return false;
    if (same(edit->name, "name"))
        return rename_block(editor, &(Edit){EDIT_RENAME, edit->block, .name = edit->value});
    if (same(edit->name, "count") && !edit->value != !xml_attribute(block->element, "count")) {
        if (edit->value && strchr(xml_value(block->element, "name"), '['))
            return refuse_edit(editor, "%s is part of an array already, so it cannot have a count", block->name);
        rewire_for_count(editor, block, edit->value != NULL);
        resubscript_changes(editor, xml_value(block->element, "name"), edit->value ? "[*]" : "");
    }
    source_set(editor->file, block->element, edit->name, edit->value);
    Map done = {0};
    for (size_t i = 0; i < block->count; i++) {
        const XmlElement *element = ((const Instance *)block->blocks[i])->element;
        const char *key = element == block->element ? NULL : element_key(editor->step, element);
        if (key && !map_get(&done, key)) {
            map_put(editor->step, &done, key, &done);
            source_set(editor->file, element, edit->name, edit->value);
        }
    }
    return true;
}

/* ---- Parameters ---- */

/* One that <params> brings can only be given another default. */
static bool change_default(Editor *editor, const Edit *edit, const XmlElement *group)
{
    if (edit->removes || edit->attributes.count != 1 || !same(edit->attributes.items[0].name, "value"))
        return refuse_edit(editor, "'%s' comes with the group '%s' of %s, so only its value can be changed", edit->name,
                           xml_value(group, "group"), xml_value(group, "from"));
    const char *value = edit->attributes.items[0].value;
    const XmlElement *element = group->children;
    while (element && !same(xml_value(element, "name"), edit->name))
        element = element->next;
    if (element && value)
        source_set(editor->file, element, "value", value);
    else if (element)
        source_remove(editor->file, element);
    else if (value)
        source_insert(editor->file, group, "default", TAG(editor->step, "default", "name", edit->name, "value", value));
    return true;
}

void insert_declaration(Editor *editor, const char *kind, const char *key, const Edit *edit)
{
    Strings attributes = {0};
    PUSH(editor->step, attributes, key);
    PUSH(editor->step, attributes, edit->name);
    for (size_t i = 0; i < edit->attributes.count; i++) {
        PUSH(editor->step, attributes, edit->attributes.items[i].name);
        PUSH(editor->step, attributes, edit->attributes.items[i].value);
    }
    source_insert(editor->file, editor->draft->galaxy->element, kind,
                  tag_text(editor->step, kind, attributes.items, attributes.count));
}

static bool add_param(Editor *editor, const Edit *edit)
{
    if (!check_new_name(editor, &(Map){0}, edit->name))
        return false;
    if (defines_class(editor->draft->galaxy->element) && word_index(star_attribute_names, edit->name) >= 0)
        return refuse_edit(editor, "every block has a '%s' already; choose another name", edit->name);
    insert_declaration(editor, "param", "name", edit);
    return true;
}

bool declare_param(Editor *editor, const Edit *edit)
{
    for (size_t i = 0; i < edit->attributes.count; i++) {
        const EditAttribute *attribute = &edit->attributes.items[i];
        if (same(attribute->name, "name"))
            return refuse_edit(editor, "expressions use a parameter by its name, so rename it in the text");
        if (!check_attribute(editor, "param", attribute->name, attribute->value))
            return false;
    }
    const XmlElement *element = map_get(&editor->draft->galaxy->params_by_name, edit->name);
    if (!element)
        return edit->removes ? refuse_edit(editor, "there is no parameter '%s'", edit->name) : add_param(editor, edit);
    if (same(element->name, "params"))
        return change_default(editor, edit, element);
    if (edit->removes)
        source_remove(editor->file, element);
    for (size_t i = 0; i < edit->attributes.count; i++)
        source_set(editor->file, element, edit->attributes.items[i].name, edit->attributes.items[i].value);
    return true;
}

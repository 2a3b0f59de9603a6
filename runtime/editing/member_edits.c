#include "editing/member_edits.h"

#include "editing/references.h"
#include "editing/setting_edits.h"

static const XmlElement *member_named(const Editor *editor, const char *kind, const char *name)
{
    const XmlElement *element = editor->draft->galaxy->element->children;
    while (element && !(same(element->name, kind) && same(member_name(element), name)))
        element = element->next;
    return element;
}

/* Inputs and outputs share their names, and so do variables and parameters. */
static bool check_member_name(Editor *editor, const char *kind, const char *name)
{
    bool is_port = word_index("input output", kind) >= 0;
    if (same(kind, "import"))
        return *name || refuse_edit(editor, "<import> needs a file or a folder");
    if (is_port ? member_named(editor, "input", name) || member_named(editor, "output", name)
                : member_named(editor, kind, name) != NULL)
        return refuse_edit(editor, "the name '%s' is taken; choose another", name);
    return check_new_name(editor, same(kind, "var") ? &editor->draft->galaxy->params_by_name : &(Map){0}, name);
}

/* NULL unless the member is one. */
static const Port *port_of(const Editor *editor, const XmlElement *member)
{
    return word_index("input output", member->name) >= 0
               ? block_port(&editor->draft->instance->block, member_name(member))
               : NULL;
}

static bool rename_member(Editor *editor, const XmlElement *member, const char *name)
{
    if (same(name, member_name(member)))
        return true;
    if (same(member->name, "field"))
        return refuse_edit(editor, "formulas anywhere may use a field by its name, so rename it in the text");
    if (!check_member_name(editor, member->name, name))
        return false;
    if (port_of(editor, member)) {
        rename_port_in_machine(editor, member, name);
        rename_port_outside(editor, port_of(editor, member), name);
    } else {
        rename_machine_part(editor, member, name);
    }
    return true;
}

/* What used it is the user's own work, and stays to be mended. Only wires go. */
static bool remove_member(Editor *editor, const XmlElement *member)
{
    if (port_of(editor, member))
        rename_port_outside(editor, port_of(editor, member), NULL);
    source_remove(editor->file, member);
    return true;
}

static bool add_member(Editor *editor, const Edit *edit)
{
    const char *kind = edit->element, *key = same(kind, "import") ? "src" : "name";
    if (edit->removes)
        return refuse_edit(editor, "there is no <%s> '%s'", kind, edit->name);
    for (size_t i = 0; i < edit->attributes.count; i++)
        if (same(edit->attributes.items[i].name, key))
            return refuse_edit(editor, "there is no <%s> '%s' to rename", kind, edit->name);
    if (!check_member_name(editor, kind, edit->name))
        return false;
    insert_declaration(editor, kind, key, edit);
    return true;
}

bool declare_member(Editor *editor, const Edit *edit)
{
    const XmlElement *sheet = editor->draft->galaxy->element;
    if (!is_member(sheet, edit->element))
        return refuse_edit(editor, "a %s has no <%s> to declare", sheet->name, edit->element);
    for (size_t i = 0; i < edit->attributes.count; i++)
        if (!check_attribute(editor, edit->element, edit->attributes.items[i].name, edit->attributes.items[i].value))
            return false;
    const XmlElement *member = member_named(editor, edit->element, edit->name);
    if (!member)
        return add_member(editor, edit);
    if (edit->removes)
        return remove_member(editor, member);
    for (size_t i = 0; i < edit->attributes.count; i++) {
        const EditAttribute *attribute = &edit->attributes.items[i];
        if (same(attribute->name, "name") && !rename_member(editor, member, attribute->value))
            return false;
        source_set(editor->file, member, attribute->name, attribute->value);
    }
    return true;
}

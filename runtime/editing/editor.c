#include "editing/editor.h"

#include "editing/written.h"

bool refuse_edit(Editor *editor, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(editor->step, format, arguments);
    va_end(arguments);
    return report_error(editor->diagnostics, CODE_BAD_EDIT, (Place){0}, "%s", message);
}

SourceFile *editor_file(Editor *editor, const char *path)
{
    Edited *edited = editor->edited;
    for (size_t i = 0; i < edited->files.count; i++)
        if (same(edited->files.items[i]->path, path))
            return edited->files.items[i];
    SourceFile *file = source_open(editor->arena, path, editor->diagnostics);
    if (file) {
        PUSH(editor->arena, edited->files, file);
        map_put(editor->arena, &editor->texts, file->path, (void *)file->text);
    }
    return file;
}

bool editor_load(Editor *editor)
{
    if (editor->draft)
        return true;
    if (!editor_file(editor, editor->options.path))
        return false;
    editor->draft = draft_load(editor->step, &editor->options, editor->path, editor->diagnostics);
    if (!editor->draft)
        return false;
    editor->file = editor->draft->is_built_in ? source_of_text(editor->step, editor->draft->text)
                                              : editor_file(editor, editor->draft->galaxy->element->place.file);
    return editor->file != NULL;
}

void editor_commit(Editor *editor)
{
    for (size_t i = 0; i < editor->edited->files.count; i++) {
        SourceFile *file = editor->edited->files.items[i];
        if (source_commit(file))
            map_put(editor->arena, &editor->texts, file->path, (void *)file->text);
    }
    editor->draft = NULL;
    editor->file = NULL;
    arena_free(editor->step);
}

const DraftBlock *editor_block(Editor *editor, const char *name)
{
    const DraftBlock *block = map_get(&editor->draft->blocks_by_name, name);
    if (block)
        return block;
    Suggestion suggestion = {name};
    for (size_t i = 0; i < editor->draft->blocks.count; i++)
        suggestion_offer(&suggestion, editor->draft->blocks.items[i]->name);
    refuse_edit(editor, "there is no %s '%s'%s", editor->draft->is_machine ? "state" : "block", name,
                suggestion_text(editor->step, &suggestion));
    return NULL;
}

const DraftWire *editor_wire(Editor *editor, const char *id)
{
    const DraftWire *wire = map_get(&editor->draft->wires_by_id, id);
    if (!wire)
        refuse_edit(editor, "there is no %s '%s'", editor->draft->is_machine ? "transition" : "wire", id);
    return wire;
}

const Galaxy *editor_own_class(Editor *editor, const XmlAttribute *name)
{
    Library *library = &editor->draft->loader->library;
    const Galaxy *galaxy = name ? library_find_class(library, name->value, name->place).galaxy : NULL;
    return galaxy && galaxy_has_text(galaxy) && !library_is_registered(library, galaxy) ? galaxy : NULL;
}

/* ---- Names ---- */

Map editor_taken_names(Editor *editor)
{
    const Draft *draft = editor->draft;
    Arena *arena = editor->step;
    Map taken = {0};
    for (const XmlElement *element = draft->galaxy->element; (element = next_within(draft->galaxy->element, element));)
        if (makes_symbol(element))
            map_put(arena, &taken, written_end(arena, xml_value(element, "name")).stem, editor);
    for (size_t i = 0; i < draft->blocks.count; i++)
        map_put(arena, &taken, written_end(arena, draft->blocks.items[i]->name).stem, editor);
    for (size_t i = 0; !draft->is_machine && i < draft->galaxy->params.count; i++)
        map_put(arena, &taken, draft->galaxy->params.items[i].name, editor);
    return taken;
}

static const char *numbered(Arena *arena, const char *name, size_t number)
{
    size_t length = strlen(name);
    while (length > 1 && strchr("0123456789", name[length - 1]))
        length--;
    return arena_format(arena, "%.*s%zu", (int)length, name, number);
}

const char *free_name(Arena *arena, Map *taken, const char *wish)
{
    /* Under a key that is no name, the map keeps the last number tried, so that pasting many blocks is linear. */
    const char *name = wish, *key = arena_format(arena, " %s", numbered(arena, wish, 0));
    size_t *last = map_get(taken, key);
    if (!last)
        map_put(arena, taken, key, last = arena_copy(arena, &(size_t){1}, 1, sizeof *last));
    while (map_get(taken, name) || is_keyword(name))
        name = numbered(arena, wish, ++*last);
    map_put(arena, taken, name, taken);
    return name;
}

bool check_new_name(Editor *editor, const Map *taken, const char *name)
{
    if (!is_identifier(name))
        return refuse_edit(editor, "'%s' cannot be a name; use letters, digits and _, and start with a letter", name);
    if (is_keyword(name))
        return refuse_edit(editor, "the language keeps the word '%s'; choose another name", name);
    return !map_get(taken, name) || refuse_edit(editor, "the name '%s' is taken; choose another", name);
}

const char *free_class_name(Editor *editor, const char *wish)
{
    Library *library = &editor->draft->loader->library;
    const char *name = wish, *own = xml_value(editor_root(editor), "name");
    for (size_t number = 2;
         registry_star(library->registry, name) || library_find(library, name) || (own && same(name, own)); number++)
        name = numbered(editor->step, wish, number);
    return name;
}

const XmlElement *editor_root(const Editor *editor)
{
    const XmlElement *element = editor->draft->galaxy->element;
    while (element->parent)
        element = element->parent;
    return element;
}

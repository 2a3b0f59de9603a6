#include "editing/clipboard.h"

#include "editing/layout_edits.h"
#include "editing/references.h"
#include "editing/selection.h"
#include "editing/written.h"

/* ---- Copying ---- */

/* "" after an error. */
static const char *text_of_galaxy(Editor *editor, const Galaxy *galaxy)
{
    const SourceFile *file = editor_file(editor, galaxy->element->place.file);
    return file ? source_extract(file, galaxy->element, galaxy->element->span) : "";
}

static bool lies_in_another(const XmlElement *element, const Map *galaxies)
{
    for (const XmlElement *outer = element->parent; outer; outer = outer->parent)
        if (defines_class(outer) && xml_value(outer, "name") && map_get(galaxies, xml_value(outer, "name")))
            return true;
    return false;
}

static void copy_galaxies(Editor *editor, const Excerpt *excerpt, Text *text)
{
    VECTOR(const XmlAttribute *) names = {0};
    for (size_t i = 0; i < excerpt->elements.count; i++)
        PUSH(editor->step, names, xml_attribute(excerpt->elements.items[i], "class"));
    Map found = {0};
    VECTOR(const Galaxy *) galaxies = {0};
    for (size_t i = 0; i < names.count; i++) {
        const Galaxy *galaxy = editor_own_class(editor, names.items[i]);
        if (!galaxy || map_get(&found, galaxy->name))
            continue;
        map_put(editor->step, &found, galaxy->name, &found);
        PUSH(editor->step, galaxies, galaxy);
        for (const XmlElement *element = galaxy->element; (element = next_within(galaxy->element, element));)
            PUSH(editor->step, names, xml_attribute(element, same(element->name, "params") ? "from" : "class"));
    }
    for (size_t i = 0; i < galaxies.count; i++)
        if (!lies_in_another(galaxies.items[i]->element, &found))
            text_format(text, "%s\n", text_of_galaxy(editor, galaxies.items[i]));
}

/* With those that their defaults use. */
static void copy_params(Editor *editor, Excerpt *excerpt, Text *text)
{
    const Galaxy *galaxy = editor->draft->galaxy;
    for (size_t known = 0; known < excerpt->used_names.count;) {
        known = excerpt->used_names.count;
        for (size_t i = 0; i < galaxy->params.count; i++) {
            const OrrParam *param = &galaxy->params.items[i];
            if (param->value && map_get(&excerpt->used_names, param->name))
                excerpt_use_path(excerpt, arena_format(editor->step, "{%s}", param->value));
        }
    }
    for (size_t i = 0; i < galaxy->params.count; i++) {
        const XmlElement *element = galaxy->origins.items[i].element;
        if (map_get(&excerpt->used_names, galaxy->params.items[i].name))
            text_format(text, "%s\n",
                        same(element->name, "param") ? source_extract(editor->file, element, element->span)
                                                     : param_tag(editor->step, galaxy, &galaxy->params.items[i]));
    }
}

bool copy_blocks(Editor *editor, const Edit *edit)
{
    BlockSelection selection;
    if (!selection_create(editor, edit->blocks, true, &selection))
        return false;
    if (!selection.has_blocks)
        return refuse_edit(editor, "there is no block to copy; select one first");
    Excerpt excerpt = {&selection};
    excerpt_create(&excerpt);
    Text text = {editor->arena};
    copy_params(editor, &excerpt, &text);
    copy_galaxies(editor, &excerpt, &text);
    for (size_t i = 0; i < excerpt.body.count; i++)
        text_format(&text, "%s\n", excerpt.body.items[i]);
    if (excerpt.layout.count)
        text_format(&text, "%s\n", source_wrap(editor->file, "<layout>", excerpt.layout));
    editor->edited->clipboard = text_string(&text);
    return true;
}

/* ---- Pasting ---- */

/* It takes the inside of a whole universe too. NULL after refusing the edit. */
static const XmlElement *read_clipboard(Editor *editor, const SourceFile *clipboard)
{
    SCRATCH_DIAGNOSTICS(faults);
    XmlElement *root = xml_parse(editor->step, clipboard->text, "", &faults);
    if (root && root->children && same(root->children->name, root->name))
        root = root->children;
    Library library = {editor->step, &faults};
    if (root && editor->draft->is_machine) /* its states name what only the machine declares */
        check_form(root, &faults);
    else if (root)
        library_declare(&library, root);
    escape_if_out_of_memory(&faults);
    if (root && root->children && !faults.errors)
        return root;
    refuse_edit(editor, "there are no %s to paste; copy some first, or their elements from a model's text",
                editor->draft->is_machine ? "states" : "blocks");
    return NULL;
}

static bool differ_beyond_spaces(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " \t\n");
        b += strspn(b, " \t\n");
        if (*a != *b || !*a)
            return *a != *b;
    }
}

/* A galaxy that the model has already is not added again. One that only shares a name gets another. */
static void settle_classes(Editor *editor, SourceFile *clipboard, const XmlElement *root)
{
    Map names = {0}, taken = {0};
    for (const XmlElement *element = root->children; element; element = element->next)
        if (defines_class(element))
            map_put(editor->step, &taken, xml_value(element, "name"), &taken);
    for (const XmlElement *element = root->children; element; element = element->next) {
        const char *name = xml_value(element, "name");
        if (!defines_class(element) || same(free_class_name(editor, name), name))
            continue;
        const Galaxy *own = editor_own_class(editor, &(XmlAttribute){"class", name});
        if (own &&
            !differ_beyond_spaces(text_of_galaxy(editor, own), source_extract(clipboard, element, element->span))) {
            source_remove(clipboard, element);
            continue;
        }
        const char *other = NULL;
        do
            other = free_name(editor->step, &taken, name);
        while (!same(free_class_name(editor, other), other));
        map_put(editor->step, &names, name, (void *)other);
        source_set(clipboard, element, "name", other);
    }
    for (const XmlElement *galaxy = root; galaxy; galaxy = galaxy == root ? root->children : galaxy->next)
        for (const XmlElement *star = galaxy;
             (galaxy == root || defines_class(galaxy)) && (star = next_within(galaxy, star));)
            if (same(star->name, "star") && map_get(&names, xml_value(star, "class")))
                source_set(clipboard, star, "class", map_get(&names, xml_value(star, "class")));
}

static bool settle_names(Editor *editor, SourceFile *clipboard, const XmlElement *root)
{
    Arena *arena = editor->step;
    Map here = editor_taken_names(editor), taken = editor_taken_names(editor), names = {0};
    Strings stems = {0};
    for (const XmlElement *element = root; (element = next_within(root, element));)
        if (makes_symbol(element))
            PUSH(arena, stems, written_end(arena, xml_value(element, "name")).stem);
    for (size_t i = 0; i < stems.count; i++)
        map_put(arena, &taken, stems.items[i], &taken);
    for (size_t i = 0; i < stems.count; i++) {
        const char *stem = stems.items[i];
        if (!map_get(&here, stem) || map_get(&names, stem))
            continue;
        if (strchr(stem, '{'))
            return refuse_edit(editor, "the blocks \"%s\" are here already; paste them into the text, and rename them",
                               stem);
        map_put(arena, &names, stem, (void *)free_name(arena, &taken, stem));
    }
    rename_within(clipboard, root, &names);
    rename_in_own_formulas(editor, clipboard, root, &names);
    return true;
}

static void paste_layout(Editor *editor, const XmlElement *layout, LayoutPoint shift)
{
    for (const XmlElement *entry = layout->children; entry; entry = entry->next) {
        if (same(entry->name, "place")) {
            LayoutPoint point = layout_place(entry);
            const char *block = xml_value(entry, "block");
            if (!map_get(&editor->draft->blocks_by_name, block))
                note_place(editor, block, (LayoutPoint){point.x + shift.x, point.y + shift.y});
            continue;
        }
        LayoutPoints points = layout_bends(editor->step, entry);
        for (size_t i = 0; i < points.count; i++)
            points.items[i] = (LayoutPoint){points.items[i].x + shift.x, points.items[i].y + shift.y};
        note_bends(editor, xml_value(entry, "from"), xml_value(entry, "to"), points);
    }
}

static void paste_element(Editor *editor, const SourceFile *clipboard, const XmlElement *element, LayoutPoint shift)
{
    const Galaxy *sheet = editor->draft->galaxy;
    const char *kind = element_kind(element), *text = source_extract(clipboard, element, element->span);
    if (same(element->name, "layout"))
        paste_layout(editor, element, shift);
    else if (word_index("galaxy machine", kind) >= 0)
        source_insert(editor->file, editor_root(editor), kind, text);
    else if (word_index("star resource connect state", kind) >= 0 ||
             (same(kind, "param") && !map_get(&sheet->params_by_name, xml_value(element, "name"))))
        source_insert(editor->file, sheet->element, kind, text);
}

/* Only a load tells which symbols loops and counts make. */
static bool note_added(Editor *editor)
{
    Map before = {0};
    for (size_t i = 0; i < editor->draft->blocks.count; i++)
        map_put(editor->arena, &before, arena_string(editor->arena, editor->draft->blocks.items[i]->name), editor);
    write_layout_changes(editor);
    editor_commit(editor);
    if (!editor_load(editor))
        return false;
    for (size_t i = 0; i < editor->draft->blocks.count; i++)
        if (!map_get(&before, editor->draft->blocks.items[i]->name))
            PUSH(editor->arena, editor->edited->added,
                 arena_string(editor->arena, editor->draft->blocks.items[i]->name));
    return true;
}

bool paste_blocks(Editor *editor, const Edit *edit)
{
    const char *text = edit->text + strspn(edit->text, " \t\r\n");
    if (starts_with(text, "<?xml") && strstr(text, "?>"))
        text = strstr(text, "?>") + 2;
    SourceFile *clipboard = source_of_text(editor->step, arena_format(editor->step,
                                                                      editor->draft->is_machine
                                                                          ? "<machine name=\"pasted\">\n%s\n</machine>"
                                                                          : "<universe>\n%s\n</universe>",
                                                                      text));
    const XmlElement *root = read_clipboard(editor, clipboard);
    if (!root || !settle_names(editor, clipboard, root))
        return false;
    settle_classes(editor, clipboard, root);
    source_commit(clipboard);
    if (!(root = read_clipboard(editor, clipboard)))
        return false;
    for (const XmlElement *element = root->children; element; element = element->next)
        paste_element(editor, clipboard, element, edit->point);
    return note_added(editor);
}

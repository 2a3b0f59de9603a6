#include "editing/selection.h"

#include "editing/written.h"

typedef struct {
    unsigned from, to;
} WireSides;

bool selection_holds(const BlockSelection *selection, const char *text)
{
    Arena *arena = selection->editor->step;
    WrittenEnd end = written_end(arena, text);
    return map_get(&selection->names, end.stem) ||
           map_get(&selection->names, arena_format(arena, "%s%s", end.stem, end.subscript));
}

static void select_name(BlockSelection *selection, const char *name, bool is_whole)
{
    Arena *arena = selection->editor->step;
    map_put(arena, &selection->names, is_whole ? written_end(arena, name).stem : name, selection);
}

/* Adds the names that templates have made, and the stem of an array that has no member left. */
static void complete_names(BlockSelection *selection)
{
    const Draft *draft = selection->editor->draft;
    Arena *arena = selection->editor->step;
    for (size_t i = 0; i < draft->blocks.count; i++)
        if (selection_holds(selection, xml_value(draft->blocks.items[i]->element, "name")))
            select_name(selection, draft->blocks.items[i]->name, false);
    Map remaining = {0};
    for (size_t i = 0; i < draft->blocks.count; i++)
        if (!selection_holds(selection, draft->blocks.items[i]->name))
            map_put(arena, &remaining, written_end(arena, draft->blocks.items[i]->name).stem, selection);
    for (size_t i = 0; i < draft->blocks.count; i++)
        if (!map_get(&remaining, written_end(arena, draft->blocks.items[i]->name).stem))
            select_name(selection, draft->blocks.items[i]->name, true);
}

static void note_sides(BlockSelection *selection, const DraftWire *wire)
{
    Arena *arena = selection->editor->step;
    const char *key = element_key(arena, wire->element);
    WireSides *sides = map_get(&selection->sides, key);
    if (!sides)
        map_put(arena, &selection->sides, key, sides = ARENA_NEW(arena, WireSides, 1));
    sides->from |= selection_holds(selection, wire->from.block->name) ? SIDE_INSIDE : SIDE_OUTSIDE;
    sides->to |= selection_holds(selection, wire->to.block->name) ? SIDE_INSIDE : SIDE_OUTSIDE;
}

bool selection_create(Editor *editor, Strings symbols, bool is_to_move, BlockSelection *selection)
{
    *selection = (BlockSelection){editor};
    for (size_t i = 0; i < symbols.count; i++) {
        const DraftBlock *symbol = editor_block(editor, symbols.items[i]);
        if (!symbol)
            return false;
        const char *name = xml_value(symbol->element, "name");
        if (!symbol->port || !is_to_move)
            select_name(selection, name, is_to_move || symbol->count > 1);
        selection->has_blocks |= !symbol->port;
    }
    complete_names(selection);
    for (size_t i = 0; i < editor->draft->wires.count; i++)
        note_sides(selection, editor->draft->wires.items[i]);
    return true;
}

SelectionSide selection_side(const BlockSelection *selection, const XmlElement *wire, bool is_origin)
{
    const WireSides *sides = map_get(&selection->sides, element_key(selection->editor->step, wire));
    if (sides)
        return is_origin ? sides->from : sides->to;
    return selection_holds(selection, xml_value(wire, is_origin ? "from" : "to")) ? SIDE_INSIDE : SIDE_OUTSIDE;
}

/* ---- Excerpts ---- */

static void use_names(Excerpt *excerpt, const char *text, bool is_template)
{
    Arena *arena = excerpt->selection->editor->step;
    for (NameScan scan = {text, is_template}; next_name(&scan);)
        if (!is_template || scan.depth > 0)
            map_put(arena, &excerpt->used_names, arena_substring(arena, scan.name, (size_t)(scan.rest - scan.name)),
                    excerpt);
}

void excerpt_use_path(Excerpt *excerpt, const char *path)
{
    use_names(excerpt, path, true);
}

static void use_names_of(Excerpt *excerpt, const XmlElement *element)
{
    const Editor *editor = excerpt->selection->editor;
    const char *paths = same(element->name, "connect") ? "from to" : "name class";
    for (size_t i = 0; i < element->attribute_count; i++) {
        const XmlAttribute *attribute = &element->attributes[i];
        if (same(attribute->name, "doc"))
            continue;
        use_names(excerpt, attribute->value, true);
        if (word_index(paths, attribute->name) < 0)
            use_names(excerpt, attribute->value, false);
    }
    const Galaxy *galaxy = editor->draft->galaxy;
    for (const XmlElement *pass = same(element->name, "star") ? element->children : NULL; pass; pass = pass->next)
        for (size_t i = 0; i < galaxy->params.count; i++)
            if (is_in_group(&galaxy->params.items[i], xml_value(pass, "group")))
                map_put(editor->step, &excerpt->used_names, galaxy->params.items[i].name, excerpt);
}

static const char *take_whole(Excerpt *excerpt, const XmlElement *element)
{
    Editor *editor = excerpt->selection->editor;
    PUSH(editor->step, excerpt->elements, element);
    if (!same(element->parent->name, "layout"))
        use_names_of(excerpt, element);
    return source_extract(editor->file, element, element->span);
}

static Strings take_children(Excerpt *excerpt, const XmlElement *parent);

/* NULL if none of it is selected. */
static const char *take(Excerpt *excerpt, const XmlElement *element)
{
    const BlockSelection *selection = excerpt->selection;
    if (word_index("star resource state place", element->name) >= 0)
        return selection_holds(selection, xml_value(element, same(element->name, "place") ? "block" : "name"))
                   ? take_whole(excerpt, element)
                   : NULL;
    if (word_index("connect bends", element->name) >= 0) {
        unsigned sides = selection_side(selection, element, true) | selection_side(selection, element, false);
        return sides == SIDE_INSIDE                      ? take_whole(excerpt, element)
               : sides == SIDE_BOTH && excerpt->crossing ? excerpt->crossing(excerpt, element)
                                                         : NULL;
    }
    Strings inside = word_index("for if layout", element->name) >= 0 ? take_children(excerpt, element) : (Strings){0};
    for (size_t i = 0; same(element->name, "layout") && i < inside.count; i++)
        PUSH(selection->editor->step, excerpt->layout, inside.items[i]);
    if (!inside.count || same(element->name, "layout"))
        return NULL;
    use_names_of(excerpt, element);
    const SourceFile *file = selection->editor->file;
    return source_wrap(file, source_extract(file, element, element->start_tag), inside);
}

static Strings take_children(Excerpt *excerpt, const XmlElement *parent)
{
    Strings texts = {0};
    for (const XmlElement *child = parent->children; child && !excerpt->has_failed; child = child->next) {
        const char *text = take(excerpt, child);
        if (text)
            PUSH(excerpt->selection->editor->step, texts, text);
    }
    return texts;
}

void excerpt_create(Excerpt *excerpt)
{
    excerpt->body = take_children(excerpt, excerpt->selection->editor->draft->galaxy->element);
}

const char *param_tag(Arena *arena, const Galaxy *galaxy, const OrrParam *param)
{
    const char *value = has_dependent_default(arena, galaxy, param) ? NULL : param->value;
    return TAG(arena, "param", "name", param->name, "value", !value && param->optional ? "none" : value, "type",
               param_type_word(arena, param->field.type), "unit", param->unit && *param->unit ? param->unit : NULL,
               "range", param->range, "choices", param->choices, "family", param->family, "group", param->group, "doc",
               param->doc);
}

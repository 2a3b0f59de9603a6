#include "outline.h"

#include "graph/network_parts.h"
#include "graph/range.h"
#include "pictures/scene/captions.h"
#include "pictures/scene/lettering.h"
#include "pictures/scene/ties.h"
#include "vocabulary.h"

#include <math.h>

enum { LONGEST_VALUE = 200 };

static void add_own_class(Outline *outline, Map *known, const char *name)
{
    Library *library = &outline->draft->loader->library;
    if (map_get(known, name))
        return;
    map_put(library->arena, known, name, known);
    const Galaxy *galaxy = library_find_class(library, name, outline->draft->galaxy->element->place).galaxy;
    if (!galaxy || !galaxy_has_text(galaxy) || library_is_registered(library, galaxy))
        return;
    OwnClass class = {reference_of_galaxy(library, galaxy), galaxy};
    class.entry.name = name;
    PUSH(library->arena, outline->classes, class);
}

/* Those that the model has, and any that the sheet's blocks name by a path or find in their own library. */
static void add_own_classes(Outline *outline)
{
    const Draft *draft = outline->draft;
    Library *library = &outline->draft->loader->library;
    Strings names = library_names(library);
    for (size_t i = 0; i < names.count; i++) /* a file may define further galaxies */
        library_find(library, names.items[i]);
    names = library_names(library);
    Map known = {0};
    for (size_t i = 0; i < names.count; i++)
        add_own_class(outline, &known, names.items[i]);
    for (size_t i = 0; i < draft->blocks.count; i++) {
        const DraftBlock *symbol = draft->blocks.items[i];
        if (symbol->count && symbol->blocks[0]->class_name && same(symbol->element->name, "star"))
            add_own_class(outline, &known, symbol->blocks[0]->class_name);
    }
}

Outline *outline_create(Draft *draft, const Model *model)
{
    Arena *arena = draft->arena;
    Library *library = &draft->loader->library;
    Outline *outline = ARENA_NEW(arena, Outline, 1);
    *outline = (Outline){draft, .files = strings_copy(arena, (model ? model : draft->loader->model)->files)};
    for (size_t i = 0; !model && i < library->files.count; i++)
        PUSH(arena, outline->files, library->files.items[i]);
    const SymbolFamily *family = graph_family(&(model ? model : draft->loader->model)->graph, "job_class");
    for (size_t i = 1; family && i < family->symbols.count; i++)
        PUSH(arena, outline->job_classes, family->symbols.items[i]);
    add_own_classes(outline);
    outline->ties = ties_of(draft, model);
    escape_if_out_of_memory(library->diagnostics);
    return outline;
}

static void write_pair(Writer *writer, const char *key, double first, double second)
{
    open_list(writer, key, 0);
    number_field(writer, NULL, first);
    number_field(writer, NULL, second);
    close_nested(writer);
}

static void write_source(Writer *writer, const Draft *draft, Place place, XmlSpan span)
{
    Place end = place_after(place, draft->text + span.start, span.end - span.start);
    open_object(writer, "source", 0);
    text_field(writer, "file", place.file);
    write_pair(writer, "from", place.line, place.column);
    write_pair(writer, "to", end.line, end.column);
    close_nested(writer);
}

static void write_attributes(Writer *writer, const XmlElement *element)
{
    open_object(writer, "attributes", 0);
    for (size_t i = 0; i < element->attribute_count; i++)
        text_field(writer, element->attributes[i].name, element->attributes[i].value);
    close_nested(writer);
}

/* ---- Blocks ---- */

/* NULL if it is faulty. */
static const char *value_of(Arena *arena, const DraftBlock *symbol, const XmlAttribute *attribute)
{
    if (!symbol || !symbol->count || word_index("doc method", attribute->name) >= 0)
        return attribute->value;
    const Block *first = symbol->blocks[0];
    if (same(attribute->name, "count")) {
        size_t count = 0;
        for (size_t i = 0; first->array && i < first->parent->child_count; i++)
            count += block_is_in(first->parent->children[i], first->array);
        return count ? arena_format(arena, "%zu", count) : NULL;
    }
    for (size_t i = 0; i < symbol->count; i++) {
        const Setting *own = block_setting(symbol->blocks[i], attribute->name);
        if (!own || ((const Instance *)symbol->blocks[i])->failed[own - symbol->blocks[i]->settings])
            return NULL;
    }
    const Setting *setting = block_setting(first, attribute->name);
    return setting_varies(symbol->blocks, symbol->count, setting)
               ? "varies"
               : shortened(arena, brief_value(arena, &setting->value, draft_time_unit(first)), LONGEST_VALUE);
}

/* `symbol` is NULL for a transition, and `element` too for a wire. */
static void write_settings(Writer *writer, const Draft *draft, const XmlElement *element, const DraftBlock *symbol)
{
    open_list(writer, "settings", 0);
    for (size_t i = 0; element && i < element->attribute_count; i++) {
        const XmlAttribute *attribute = &element->attributes[i];
        if (word_index("name class", attribute->name) >= 0)
            continue;
        open_object(writer, NULL, 0);
        text_field(writer, "name", attribute->name);
        text_field(writer, "text", attribute->value);
        text_field(writer, "value", value_of(writer_arena(writer), symbol, attribute));
        write_source(writer, draft, attribute->place, attribute->span);
        close_nested(writer);
    }
    close_nested(writer);
}

static const char *maker_of(const XmlElement *element)
{
    return enclosing(element, "for")         ? "for"
           : xml_attribute(element, "count") ? "count"
           : enclosing(element, "if")        ? "if"
                                             : NULL;
}

/* NULL for a port or a state. */
static const char *class_name_of(const DraftBlock *symbol)
{
    return symbol->count && symbol->blocks[0]->class_name ? symbol->blocks[0]->class_name
                                                          : written_class(symbol->element);
}

static void write_block(Writer *writer, const Outline *outline, const DraftBlock *symbol)
{
    const Draft *draft = outline->draft;
    const XmlElement *element = symbol->element;
    open_object(writer, NULL, 0);
    text_field(writer, "name", symbol->name);
    text_field(writer, "kind", symbol->count ? "block" : element->name);
    open_list(writer, "paths", 0);
    for (size_t i = 0; i < symbol->count; i++)
        text_field(writer, NULL, symbol->blocks[i]->path);
    close_nested(writer);
    text_field(writer, "class", class_name_of(symbol));
    text_field(writer, "doc", xml_value(symbol->element, "doc"));
    write_names(writer, "captions",
                symbol_captions(writer_arena(writer), draft, symbol, &outline->ties, CAPTIONS_LISTED));
    write_settings(writer, draft, element, symbol);
    write_names(writer, "refers_to", ((const SymbolTies *)map_get(&outline->ties, symbol->name))->named);
    write_source(writer, draft, element->place, draft->is_machine ? element->start_tag : element->span);
    text_field(writer, "made_by", maker_of(symbol->element));
    if (symbol->is_placed) {
        open_object(writer, "place", 0);
        number_field(writer, "x", symbol->place.x);
        number_field(writer, "y", symbol->place.y);
        close_nested(writer);
    } else {
        text_field(writer, "place", NULL);
    }
    close_nested(writer);
}

/* ---- Wires and parameters ---- */

static void write_end(Writer *writer, const char *key, const DraftEnd *end)
{
    open_object(writer, key, 0);
    text_field(writer, "block", end->block->name);
    text_field(writer, "port", end->port);
    text_field(writer, "slot", end->slot);
    close_nested(writer);
}

static void write_wire(Writer *writer, const Draft *draft, const DraftWire *wire)
{
    open_object(writer, NULL, 0);
    text_field(writer, "id", wire->id);
    write_end(writer, "from", &wire->from);
    write_end(writer, "to", &wire->to);
    write_source(writer, draft, wire->element->place, wire->element->span);
    flag_field(writer, "is_shared", wire->is_shared);
    if (wire->bends) {
        LayoutPoints points = layout_bends(writer_arena(writer), wire->bends);
        open_list(writer, "bends", 0);
        for (size_t i = 0; i < points.count; i++)
            write_pair(writer, NULL, points.items[i].x, points.items[i].y);
        close_nested(writer);
    } else {
        text_field(writer, "bends", NULL);
    }
    write_names(writer, "captions",
                draft->is_machine ? machine_captions(writer_arena(writer), wire->element) : (Strings){0});
    write_settings(writer, draft, draft->is_machine ? wire->element : NULL, NULL);
    close_nested(writer);
}

static void write_param(Writer *writer, Draft *draft, size_t index)
{
    const OrrParam *param = &draft->galaxy->params.items[index];
    const XmlElement *element = draft->galaxy->origins.items[index].element;
    const Value *value = &draft->instance->settings[index].value;
    Range range;
    bool has_range = param->range && range_parse(param->range, &range);
    open_object(writer, NULL, 0);
    write_param_members(writer, &draft->loader->library, draft->galaxy, param);
    number_field(writer, "number", value->kind == VALUE_NUMBER && isfinite(value->number) ? value->number : NAN);
    number_field(writer, "low", has_range && isfinite(range.low) ? range.low : NAN);
    number_field(writer, "high", has_range && isfinite(range.high) ? range.high : NAN);
    write_source(writer, draft, element->place, element->span);
    close_nested(writer);
}

static void write_members(Writer *writer, const Draft *draft)
{
    open_list(writer, "members", 3);
    for (const XmlElement *element = draft->galaxy->element->children; element; element = element->next) {
        if (!is_member(element->parent, element->name))
            continue;
        open_object(writer, NULL, 0);
        text_field(writer, "element", element->name);
        text_field(writer, "name", member_name(element));
        write_attributes(writer, element);
        write_source(writer, draft, element->place, element->span);
        close_nested(writer);
    }
    close_nested(writer);
}

/* ---- The whole ---- */

static void write_sheet(Writer *writer, const Outline *outline)
{
    Draft *draft = outline->draft;
    const XmlElement *element = draft->galaxy->element;
    open_object(writer, "sheet", 2);
    text_field(writer, "path", draft->instance->block.path);
    text_field(writer, "name", draft->galaxy->name ? draft->galaxy->name : element->name);
    text_field(writer, "kind", element->name);
    write_attributes(writer, element);
    write_source(writer, draft, element->place, element->span);
    text_field(writer, "built_in_text", draft->is_built_in ? draft->text : NULL);
    flag_field(writer, "is_network", block_is_network(&draft->instance->block));
    open_list(writer, "params", 3);
    for (size_t i = 0; i < draft->galaxy->params.count; i++)
        write_param(writer, draft, i);
    close_nested(writer);
    write_members(writer, draft);
    open_list(writer, "blocks", 3);
    for (size_t i = 0; i < draft->blocks.count; i++)
        write_block(writer, outline, draft->blocks.items[i]);
    close_nested(writer);
    open_list(writer, "wires", 3);
    for (size_t i = 0; i < draft->wires.count; i++)
        write_wire(writer, draft, draft->wires.items[i]);
    close_nested(writer);
    close_nested(writer);
}

static void write_states(Writer *writer, const Draft *draft)
{
    Arena *arena = writer_arena(writer);
    for (size_t i = 0; i < draft->blocks.count; i++) {
        Strings captions = machine_captions(arena, draft->blocks.items[i]->element);
        write_sentence(writer, "%s%s%s\n", draft->blocks.items[i]->name, captions.count ? " " : "",
                       listed(arena, captions, " "));
    }
    for (size_t i = 0; i < draft->wires.count; i++) {
        const DraftWire *wire = draft->wires.items[i];
        const char *goal = xml_value(wire->element, "goto");
        write_sentence(writer, "%s%s: %s%s%s\n", i ? "" : "\n", wire->id,
                       listed(arena, machine_captions(arena, wire->element), " "), goal ? " -> " : "",
                       goal ? goal : "");
    }
}

static void write_table(Writer *writer, const Outline *outline)
{
    const Draft *draft = outline->draft;
    Arena *arena = writer_arena(writer);
    Grid grid = {arena};
    grid_row(&grid);
    grid_left(&grid, "block");
    grid_left(&grid, "class");
    grid_left(&grid, "settings");
    for (size_t i = 0; i < draft->blocks.count; i++) {
        const DraftBlock *symbol = draft->blocks.items[i];
        grid_row(&grid);
        grid_left(&grid,
                  symbol->count > 1 ? arena_format(arena, "%s (%zu)", symbol->name, symbol->count) : symbol->name);
        grid_left(&grid, symbol->port ? symbol->element->name : class_name_of(symbol));
        grid_left(
            &grid,
            listed(arena, symbol_captions(writer_arena(writer), draft, symbol, &outline->ties, CAPTIONS_LISTED), ", "));
    }
    write_grid(writer, &grid);
    for (size_t i = 0; i < draft->wires.count; i++)
        write_sentence(writer, "%s%s\n", i ? "" : "\n", draft->wires.items[i]->id);
}

void write_outline(Writer *writer, const void *outline)
{
    const Outline *self = outline;
    if (writer_is(writer, FORMAT_TABLE)) {
        if (self->draft->is_machine)
            write_states(writer, self->draft);
        else
            write_table(writer, self);
        return;
    }
    write_sheet(writer, self);
    break_line(writer, 1);
    open_list(writer, "classes", 2);
    for (size_t i = 0; i < self->classes.count; i++)
        write_class_item(writer, &self->draft->loader->library, &self->classes.items[i].entry,
                         self->classes.items[i].galaxy, "model");
    close_nested(writer);
    break_line(writer, 1);
    write_names(writer, "job_classes", self->job_classes);
    write_names(writer, "files", self->files);
}

#include "editing/draft.h"

#include "base/file.h"
#include "base/limits.h"
#include "editing/draft_states.h"
#include "editing/draft_wires.h"
#include "graph/network_parts.h"
#include "model/elaborate.h"
#include "model/machine_block.h"
#include "model/opening.h"
#include "model/symbols.h"

enum { ROW_OF_AN_ARRAY = 140 };

/* ---- Symbols ---- */

/* Of two with one name, the first is shown. */
static void add_symbol(Draft *draft, DraftBlock symbol)
{
    if (map_get(&draft->blocks_by_name, symbol.name))
        return;
    DraftBlock *added = arena_copy(draft->arena, &symbol, 1, sizeof symbol);
    PUSH(draft->arena, draft->blocks, added);
    map_put(draft->arena, &draft->blocks_by_name, added->name, added);
    for (size_t i = 0; i < added->count; i++)
        map_put(draft->arena, &draft->blocks_by_name, added->blocks[i]->name, added);
}

/* A network that is wired by hand shows each router and link, and each of an array that has at most one for a router.
 * 0 if it is none such. */
static size_t routers_shown(const Block *galaxy)
{
    size_t routers = linked_routers(galaxy);
    return routers <= MOST_ROUTERS_ON_A_SHEET && !block_is_network(galaxy) ? routers : 0;
}

static void add_symbols(Draft *draft)
{
    const Block *galaxy = &draft->instance->block;
    for (const XmlElement *element = draft->galaxy->element->children; element; element = element->next) {
        const Port *port =
            word_index("input output", element->name) >= 0 ? block_port(galaxy, xml_value(element, "name")) : NULL;
        if (port && port->is_input == same(element->name, "input"))
            add_symbol(draft, (DraftBlock){port->name, element, .port = port});
    }
    for (size_t i = 0; i < galaxy->child_count; i++) {
        Instance *child = (Instance *)galaxy->children[i];
        child->block.star = child->class ? child->class->star : NULL; /* captions leave its defaults out */
    }
    size_t routers = routers_shown(galaxy);
    for (size_t i = 0, count = 0, shown_until = 0; i < galaxy->child_count; i += count) {
        const Block *first = galaxy->children[i];
        count = i < shown_until ? 1 : stack_height(galaxy, i);
        if (count > 1 && routers && (count <= routers || block_is_link(first))) {
            shown_until = i + count;
            count = 1;
        }
        add_symbol(draft, (DraftBlock){count > 1 ? first->array : first->name, ((const Instance *)first)->element,
                                       &galaxy->children[i], count});
    }
}

static void add_states(Draft *draft)
{
    for (const XmlElement *element = draft->galaxy->element->children; element; element = element->next)
        if (same(element->name, "state"))
            add_symbol(draft, (DraftBlock){xml_value(element, "name"), element});
    draft_add_transitions(draft);
}

/* When a count changes, a stack may become single blocks or the reverse. They then stay where the others were. */
static void place_symbol(const Draft *draft, DraftBlock *symbol, size_t row)
{
    const XmlElement *own = map_get(&draft->places, symbol->name), *place = own;
    const Block *first = symbol->count ? symbol->blocks[0] : NULL;
    if (!place && first && first->array)
        place = map_get(&draft->places, symbol->count > 1 ? first->name : first->array);
    else if (!place && first)
        place = map_get(&draft->places, arena_format(draft->arena, "%s[0]", first->name));
    symbol->is_placed = place != NULL;
    if (place)
        symbol->place = layout_place(place);
    if (place && !own)
        symbol->place.y += (double)row * ROW_OF_AN_ARRAY;
}

static void read_entry(Draft *draft, const XmlElement *entry)
{
    if (same(entry->name, "place")) {
        map_put(draft->arena, &draft->places, xml_value(entry, "block"), (void *)entry);
        return;
    }
    const char *id = draft_wire_id(draft->arena, xml_value(entry, "from"), xml_value(entry, "to"));
    map_put(draft->arena, &draft->bends, id, (void *)entry);
    DraftWire *wire = map_get(&draft->wires_by_id, id);
    if (wire)
        wire->bends = entry;
}

static void read_layout(Draft *draft)
{
    for (const XmlElement *layout = draft->galaxy->element->children; layout; layout = layout->next)
        for (const XmlElement *entry = same(layout->name, "layout") ? layout->children : NULL; entry;
             entry = entry->next)
            read_entry(draft, entry);
    const char *before = NULL;
    for (size_t i = 0, row = 0; i < draft->blocks.count; i++) {
        DraftBlock *symbol = draft->blocks.items[i];
        const char *array = symbol->count ? symbol->blocks[0]->array : NULL;
        row = array && before && same(array, before) ? row + 1 : 0;
        place_symbol(draft, symbol, row);
        before = array;
    }
}

/* ---- Finding the galaxy ---- */

/* The child that is at the path or holds it; NULL after an error. */
static Instance *child_towards(Arena *arena, const Block *galaxy, const char *path, Diagnostics *diagnostics)
{
    const Place option = {OPTION("block")};
    Suggestion suggestion = {path};
    for (size_t i = 0; i < galaxy->child_count; i++) {
        Instance *child = (Instance *)galaxy->children[i];
        const char *own = child->block.path;
        if (!starts_with(path, own) || (path[strlen(own)] && path[strlen(own)] != '.'))
            continue;
        if (child->class && child->class->galaxy)
            return child;
        report_error(diagnostics, CODE_BAD_OPTION, option, "'%s' is %s, so it has no inside to show", own,
                     child->class ? "a star" : "of no known class");
        return NULL;
    }
    for (size_t i = 0; i < galaxy->child_count; i++)
        suggestion_offer(&suggestion, galaxy->children[i]->path);
    report_error(diagnostics, CODE_UNKNOWN_BLOCK, option, "there is no block '%s'%s", path,
                 suggestion_text(arena, &suggestion));
    return NULL;
}

static bool find_text(Draft *draft, Diagnostics *diagnostics)
{
    const Loader *loader = draft->loader;
    const char *file = draft->galaxy->element->place.file;
    if (draft->is_built_in)
        draft->text = registry_galaxy(loader->library.registry, draft->galaxy->name)->text;
    else if (same(file, loader->options->path))
        draft->text = loader->options->text;
    else if (!loader->options->texts || !(draft->text = map_get(loader->options->texts, file)))
        draft->text = read_text_file(draft->arena, file, (Place){0}, diagnostics);
    return draft->text != NULL;
}

static Instance *open_root(Draft *draft, const LoadOptions *options, Diagnostics *diagnostics)
{
    Arena *arena = draft->arena;
    LoadOptions *own = arena_copy(arena, options, 1, sizeof *options);
    if (own->texts && map_get(own->texts, own->path))
        own->text = map_get(own->texts, own->path);
    if (!own->text && !(own->text = read_text_file(arena, own->path, (Place){0}, diagnostics)))
        return NULL;
    Loader *loader = draft->loader = ARENA_NEW(arena, Loader, 1);
    *loader = (Loader){ARENA_NEW(arena, Model, 1), arena_child(arena), .options = own,
                       .diagnostics = diagnostics_in(arena), .is_draft = true};
    arena_own(arena, arena_release, &loader->scratch);
    loader->arena->limit = loader->scratch.limit = LIMIT_MODEL_BYTES;
    Instance *root = open_universe(loader);
    if (!root) {
        diagnostics_merge(diagnostics, loader->diagnostics);
        return NULL;
    }
    root->block.ports = root->class->ports;
    root->block.port_count = root->class->port_count;
    return root;
}

/* A machine has no children. On its own it is in no model that could be checked, so its formulas are worked out here.
 */
static GalaxyBody look_inside(Loader *loader, Instance *instance)
{
    if (!same(instance->class->galaxy->element->name, "machine"))
        return elaborate_children(loader, instance);
    if (!instance->block.parent && instance->class->galaxy->machine)
        implement_machine(loader, instance);
    return (GalaxyBody){0};
}

static void fill(Draft *draft, const Instance *instance, const GalaxyBody *body)
{
    escape_if_out_of_memory(draft->loader->diagnostics);
    draft->instance = instance;
    draft->galaxy = instance->class->galaxy;
    draft->is_built_in = library_is_registered(&draft->loader->library, draft->galaxy);
    draft->is_machine = same(draft->galaxy->element->name, "machine");
    if (draft->is_machine) {
        add_states(draft);
    } else {
        add_symbols(draft);
        draft_add_wires(draft, &body->wires);
    }
    read_layout(draft);
}

Draft *draft_load(Arena *arena, const LoadOptions *options, const char *path, Diagnostics *diagnostics)
{
    Draft *draft = ARENA_NEW(arena, Draft, 1);
    draft->arena = arena;
    Instance *instance = open_root(draft, options, diagnostics);
    if (!instance)
        return NULL;
    GalaxyBody body = look_inside(draft->loader, instance);
    while (!same(instance->block.path, path)) {
        if (!(instance = child_towards(arena, &instance->block, path, diagnostics)))
            return NULL;
        body = look_inside(draft->loader, instance);
    }
    draft->loader->diagnostics->block = NULL;
    number_symbols(draft->loader);
    fill(draft, instance, &body);
    return find_text(draft, diagnostics) ? draft : NULL;
}

Draft *draft_open(const Draft *outer, const Block *block)
{
    Draft *draft = ARENA_NEW(outer->arena, Draft, 1);
    *draft = (Draft){outer->arena, outer->loader};
    GalaxyBody body = look_inside(draft->loader, (Instance *)block);
    fill(draft, (const Instance *)block, &body);
    return draft;
}

#include "ties.h"

#include "editing/purpose.h"
#include "editing/written.h"
#include "graph/resource_uses.h"

typedef struct {
    Draft *draft;
    Map ties;
    const DraftBlock *symbol;
    Map known; /* the names that it has been tied to */
} Tying;

static void tie(Tying *tying, const char *name, bool is_need)
{
    Arena *arena = tying->draft->arena;
    const DraftBlock *other = map_get(&tying->draft->blocks_by_name, name);
    if (!other || !other->count || other == tying->symbol || map_get(&tying->known, other->name))
        return;
    map_put(arena, &tying->known, other->name, tying);
    SymbolTies *own = map_get(&tying->ties, tying->symbol->name), *its = map_get(&tying->ties, other->name);
    PUSH(arena, own->named, other->name);
    if (is_need)
        PUSH(arena, its->needed_by, tying->symbol->name);
}

static void tie_needs(Tying *tying, const Block *block)
{
    const char *sheet = tying->draft->instance->block.path;
    ResourceUses uses = resources_used(tying->draft->arena, block);
    for (size_t i = 0; i < uses.count; i++) {
        const char *path = uses.items[i].path;
        if (!*sheet || (starts_with(path, sheet) && path[strlen(sheet)] == '.'))
            tie(tying, path + strlen(sheet) + (*sheet != '\0'), true);
    }
}

static void tie_readings(Tying *tying, const char *text)
{
    Arena *arena = tying->draft->arena;
    for (NameScan scan = {text}; next_name(&scan);) {
        const char *end = after_subscript(scan.rest);
        if (*end != '.' || starts_with(scan.name, "job."))
            continue;
        tie(tying, arena_substring(arena, scan.name, (size_t)(end - scan.name)), false);
        tie(tying, arena_substring(arena, scan.name, (size_t)(scan.rest - scan.name)), false);
    }
}

Map ties_of(Draft *draft, const Model *model)
{
    Map ties = {0};
    for (size_t i = 0; i < draft->blocks.count; i++)
        map_put(draft->arena, &ties, draft->blocks.items[i]->name, ARENA_NEW(draft->arena, SymbolTies, 1));
    const char *path = draft->instance->block.path;
    const Block *loaded = !model ? NULL : *path ? block_at(model->graph.universe, path) : model->graph.universe;
    bool is_whole = loaded && loaded->child_count == draft->instance->block.child_count;
    for (size_t i = 0; i < draft->blocks.count; i++) {
        const DraftBlock *symbol = draft->blocks.items[i];
        Tying tying = {draft, ties, symbol};
        for (const Block *const *block = symbol->blocks; block && block < symbol->blocks + symbol->count; block++)
            tie_needs(&tying, is_whole ? loaded->children[block - draft->instance->block.children] : *block);
        for (size_t k = 0; symbol->count && k < symbol->element->attribute_count; k++) {
            const XmlAttribute *attribute = &symbol->element->attributes[k];
            if (strchr(attribute->value, '.') &&
                wording_of(&draft->loader->library, symbol->element, attribute->name) == WORDING_EXPRESSION)
                tie_readings(&tying, attribute->value);
        }
    }
    return ties;
}

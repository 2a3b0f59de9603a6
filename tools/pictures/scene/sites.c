#include "sites.h"

#include "base/map.h"
#include "base/text.h"
#include "graph/network_parts.h"

#include <math.h>

double number_setting(const Block *block, const char *name)
{
    const Setting *setting = block_setting(block, name);
    return setting && setting->value.kind == VALUE_NUMBER ? setting->value.number : NAN;
}

bool link_is_down(const Block *link)
{
    const Setting *down = block_setting(link, "down");
    return down && down->value.kind == VALUE_BOOLEAN && down->value.number != 0 && !down->timeline;
}

Spot site_of(const Block *node)
{
    return (Spot){number_setting(node, "x"), number_setting(node, "y")};
}

const char *site_name(Arena *arena, const Block *node)
{
    const char *inside = node->name + (block_is_in(node, "node") ? strlen("node[") : 0);
    return arena_substring(arena, inside, strlen(inside) - (inside != node->name));
}

typedef struct {
    const Block *block;
    bool is_node;
    size_t number;
    Span ends; /* of a link: the numbers of its nodes, counted from 1 */
} Site;

Sites sites_read(const Block *galaxy, Arena *arena)
{
    Sites sites = {0};
    Map by_name = {0};
    Spots spots = {0};
    Site *all = ARENA_NEW(arena, Site, galaxy->child_count);
    bool is_generated = block_is_network(galaxy);
    for (size_t i = 0; i < galaxy->child_count; i++) {
        const Block *child = galaxy->children[i];
        all[i] = (Site){child, is_generated ? block_is_in(child, "node") : block_is_router(child), sites.nodes.count};
        map_put(arena, &by_name, child->path, &all[i]);
        if (all[i].is_node) {
            PUSH(arena, sites.nodes, child);
            PUSH(arena, spots, site_of(child));
        }
    }
    for (size_t i = 0; i < galaxy->connection_count; i++) {
        const Connection *wire = &galaxy->connections[i];
        Site *from = map_get(&by_name, wire->from.block->path), *to = map_get(&by_name, wire->to.block->path);
        if (from && to && from->is_node && !to->is_node)
            to->ends.from = from->number + 1;
        else if (from && to && !from->is_node && to->is_node)
            from->ends.to = to->number + 1;
    }
    VECTOR(Span) spans = {0};
    for (size_t i = 0; i < galaxy->child_count; i++) {
        Span ends = all[i].ends;
        if (ends.from && ends.to && (is_generated ? block_is_in(all[i].block, "link") : ends.from != ends.to)) {
            PUSH(arena, sites.links, all[i].block);
            PUSH(arena, spans, (Span){ends.from - 1, ends.to - 1});
        }
    }
    sites.placement = (Placement){spots.items, spots.count, spans.items, spans.count};
    return sites;
}

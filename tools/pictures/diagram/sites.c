#include "sites.h"

#include "base/map.h"
#include "diagram.h"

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

Sites sites_read(const Block *galaxy, Arena *arena)
{
    Sites sites = {0};
    Map numbers = {0};
    for (size_t i = 0; i < galaxy->child_count; i++) {
        const Block *child = galaxy->children[i];
        size_t number = block_is_in(child, "node") ? sites.nodes.count : sites.links.count;
        map_put(arena, &numbers, child->name, arena_copy(arena, &number, 1, sizeof number));
        if (block_is_in(child, "node"))
            PUSH(arena, sites.nodes, child);
        else if (block_is_in(child, "link"))
            PUSH(arena, sites.links, child);
    }
    Span *spans = ARENA_NEW(arena, Span, sites.links.count);
    for (size_t i = 0; i < galaxy->connection_count; i++) {
        const Connection *wire = &galaxy->connections[i];
        const size_t *from = map_get(&numbers, wire->from.block->name), *to = map_get(&numbers, wire->to.block->name);
        if (block_is_in(wire->from.block, "node"))
            spans[*to].from = *from;
        else
            spans[*from].to = *to;
    }
    Spot *spots = ARENA_NEW(arena, Spot, sites.nodes.count);
    for (size_t i = 0; i < sites.nodes.count; i++)
        spots[i] = (Spot){number_setting(sites.nodes.items[i], "x"), number_setting(sites.nodes.items[i], "y")};
    sites.placement = (Placement){spots, sites.nodes.count, spans, sites.links.count};
    return sites;
}

#include "net/rerouting.h"

#include "base/limits.h"

#include <orrery/changes.h>

typedef struct {
    OrrTime time;
    uint32_t link;
    double cost;
} CostChange;

typedef VECTOR(CostChange) CostChanges;

typedef struct {
    void *star;
    size_t node_count;
    Arena *scratch;
    VECTOR(RouteChange) changes;
} Rerouting;

static int by_time(const void *a, const void *b)
{
    OrrTime first = ((const CostChange *)a)->time, second = ((const CostChange *)b)->time;
    return (first > second) - (first < second);
}

static int by_node_and_destination(const void *a, const void *b)
{
    const RouteChange *first = a, *second = b;
    if (first->node != second->node)
        return first->node < second->node ? -1 : 1;
    if (first->destination != second->destination)
        return first->destination < second->destination ? -1 : 1;
    return (first->time > second->time) - (first->time < second->time);
}

static CostChanges find_cost_changes(void *star, const Topology *topology, const RouteLink *links, Arena *arena)
{
    CostChanges changes = {0};
    for (uint32_t link = 0; link < topology->hops.count; link++) {
        double cost = links[link].cost;
        for (OrrTime time = ORR_BEFORE_CHANGES, until = ORR_NEVER; time != ORR_NEVER; time = until) {
            until = ORR_NEVER;
            OrrHop hop = topology_hop_at(topology, link, star, time, &until);
            RouteLink now = route_link_of(star, &hop);
            if (now.cost != cost)
                PUSH(arena, changes, (CostChange){time, link, now.cost});
            cost = now.cost;
        }
    }
    sort(changes.items, changes.count, sizeof *changes.items, by_time);
    return changes;
}

static bool ends_its_instant(CostChanges changes, size_t index)
{
    return index + 1 == changes.count || changes.items[index + 1].time != changes.items[index].time;
}

static void check_effort(void *star, const Topology *topology, CostChanges changes)
{
    size_t instants = 0;
    for (size_t i = 0; i < changes.count; i++)
        instants += ends_its_instant(changes, i);
    double each = (double)topology->node_count * (double)(topology->node_count + topology->hops.count);
    if (instants > 1 && (double)instants * each > LIMIT_REROUTING_STEPS)
        orr_fail_as(star, "over-limit", NULL,
                    "the routes would be found anew at %zu times; the limit for a network of this size is %.0f",
                    instants, fmax(floor(LIMIT_REROUTING_STEPS / each), 1));
}

static bool are_alike(OrrNextHops a, OrrNextHops b)
{
    return a.count == b.count && memcmp(a.links, b.links, a.count * sizeof *a.links) == 0;
}

static void note_differences(Rerouting *self, const RouteTable *before, const RouteTable *after, OrrTime time)
{
    for (uint32_t destination = 0; destination < self->node_count; destination++) {
        for (uint32_t node = 0; node < self->node_count; node++) {
            OrrNextHops next = route_table_next(after, node, destination);
            if (are_alike(next, route_table_next(before, node, destination)))
                continue;
            if (self->changes.count == LIMIT_ROUTE_CHANGES)
                orr_fail_as(self->star, "over-limit", NULL, "the routes would change more often than the limit of %d",
                            LIMIT_ROUTE_CHANGES);
            next.links = arena_copy(self->scratch, next.links, next.count, sizeof *next.links);
            PUSH(self->scratch, self->changes, (RouteChange){node, destination, time, next});
        }
    }
}

/* Moves them to the run's memory. */
static RouteChanges kept(const Rerouting *self)
{
    size_t count = self->changes.count, links = 0;
    for (size_t i = 0; i < count; i++)
        links += self->changes.items[i].next.count;
    RouteChange *items = orr_alloc(self->star, count, sizeof *items);
    uint32_t *room = orr_alloc(self->star, links, sizeof *room);
    for (size_t i = 0; i < count; i++) {
        items[i] = self->changes.items[i];
        if (items[i].next.count)
            memcpy(room, items[i].next.links, items[i].next.count * sizeof *room);
        items[i].next.links = room;
        room += items[i].next.count;
    }
    sort(items, count, sizeof *items, by_node_and_destination);
    return (RouteChanges){items, count};
}

RouteChanges route_changes_find(void *star, const Topology *topology, const RouteLink *links, const RouteTable *routes)
{
    if (orr_first_change(star, NULL, NULL) == ORR_NEVER)
        return (RouteChanges){0};
    SCRATCH_ARENA(scratch);
    CostChanges costs = find_cost_changes(star, topology, links, &scratch);
    if (!costs.count)
        return (RouteChanges){0};
    check_effort(star, topology, costs);
    Rerouting self = {star, topology->node_count, &scratch};
    RouteLink *now = arena_copy(&scratch, links, topology->hops.count, sizeof *links);
    Arena *tables[] = {arena_child(&scratch), arena_child(&scratch)}; /* for the latest two */
    for (size_t i = 0, turn = 0; i < costs.count; i++) {
        now[costs.items[i].link].cost = costs.items[i].cost;
        if (!ends_its_instant(costs, i))
            continue;
        Arena *arena = tables[turn++ % 2];
        arena_free(arena);
        const RouteTable *after = route_table_find(self.node_count, now, topology->hops.count, net_memory_of(arena));
        note_differences(&self, routes, after, costs.items[i].time);
        routes = after;
    }
    return kept(&self);
}

static bool is_between(const RouteChange *change, size_t node, size_t destination)
{
    return change->node == node && change->destination == destination;
}

const RouteChange *route_change_at(RouteChanges changes, size_t node, size_t destination, OrrTime time, OrrTime *until)
{
    RouteChange key = {(uint32_t)node, (uint32_t)destination, time};
    size_t low = 0;
    for (size_t high = changes.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (by_node_and_destination(&changes.items[middle], &key) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < changes.count && is_between(&changes.items[low], node, destination) && changes.items[low].time < *until)
        *until = changes.items[low].time;
    return low && is_between(&changes.items[low - 1], node, destination) ? &changes.items[low - 1] : NULL;
}

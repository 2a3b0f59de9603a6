#include "route.h"

#include "base/map.h"

bool block_goes_by(const Block *block, const char *name)
{
    return same(block->name, name) || same(block->class_name, name) || (block->array && same(block->array, name));
}

/* `avoided` may be NULL. */
static bool has_way(const Block *universe, const char *from, const char *to, const char *avoided)
{
    SCRATCH_ARENA(scratch);
    Map reached = {0};
    for (size_t before = SIZE_MAX; before != reached.count;) {
        before = reached.count;
        for (size_t i = 0; i < universe->connection_count; i++) {
            const Block *start = universe->connections[i].from.block, *end = universe->connections[i].to.block;
            if (!block_goes_by(start, from) && !map_get(&reached, start->name))
                continue;
            if (block_goes_by(end, to))
                return true;
            if (!avoided || !block_goes_by(end, avoided))
                map_put(&scratch, &reached, end->name, (void *)end);
        }
    }
    return false;
}

const char *fault_of_route(const Block *universe, Strings route, Arena *arena)
{
    const char *const *names = route.items, *last = names[route.count - 1];
    for (size_t i = 1; i < route.count; i++)
        if (!has_way(universe, names[i - 1], names[i], NULL))
            return arena_format(arena, "no wires lead from %s to %s", names[i - 1], names[i]);
    for (size_t i = 1; i + 1 < route.count; i++)
        if (has_way(universe, names[0], last, names[i]))
            return arena_format(arena, "a way from %s to %s does not pass %s", names[0], last, names[i]);
    return NULL;
}

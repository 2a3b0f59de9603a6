#include "editing/draft_wires.h"

typedef VECTOR(const DraftBlock *) Symbols;

typedef struct {
    Draft *draft;
    Map arrays;    /* from a name to the Symbols of its members */
    Map to_stacks; /* the wires that others may join, by their element and ends */
} Wiring;

/* One end of a <connect>. */
typedef struct {
    DraftEnd end;
    const Symbols *members; /* if it names all of an array that is not stacked */
} RequestedEnd;

const char *draft_end_text(Arena *arena, const DraftEnd *end, bool is_origin)
{
    bool names_port = end->port && (end->slot || !same(end->port, is_origin ? "out" : "in"));
    const char *text = names_port ? arena_format(arena, "%s.%s", end->member, end->port) : end->member;
    return end->slot ? arena_format(arena, "%s[%s]", text, end->slot) : text;
}

const char *draft_wire_id(Arena *arena, const char *from, const char *to)
{
    return arena_format(arena, "%s -> %s", from, to);
}

static void index_arrays(Wiring *wiring)
{
    Draft *draft = wiring->draft;
    for (size_t i = 0; i < draft->blocks.count; i++) {
        const DraftBlock *block = draft->blocks.items[i];
        const char *array = block->count == 1 ? block->blocks[0]->array : NULL;
        Symbols *members = array ? map_get(&wiring->arrays, array) : NULL;
        if (array && !members)
            map_put(draft->arena, &wiring->arrays, array, members = ARENA_NEW(draft->arena, Symbols, 1));
        if (array)
            PUSH(draft->arena, *members, block);
    }
}

static bool resolve(const Wiring *wiring, BlockPath path, bool is_origin, RequestedEnd *requested)
{
    const Draft *draft = wiring->draft;
    const PathPart *first = &path.parts[0];
    const char *name = path_text(draft->arena, (BlockPath){first, 1});
    const DraftBlock *block = map_get(&draft->blocks_by_name, name);
    if (!block)
        block = map_get(&draft->blocks_by_name, first->name);
    if (block && block->port) {
        *requested = (RequestedEnd){{block, block->name, NULL, first->subscript}};
        return true;
    }
    const PathPart usual = {is_origin ? "out" : "in"}, *port = path.count > 1 ? &path.parts[1] : &usual;
    *requested = (RequestedEnd){{block, name, port->name, port->subscript},
                                first->is_all ? map_get(&wiring->arrays, first->name) : NULL};
    return block || requested->members;
}

static void join_ends(Arena *arena, DraftEnd *end, const DraftEnd *other)
{
    if (!same(end->member, other->member) && !ends_with(end->member, "[*]"))
        end->member = arena_format(arena, "%s[*]", end->block->name);
    if (end->slot && other->slot && !same(end->slot, other->slot))
        end->slot = "*";
}

static void add_wire(Wiring *wiring, DraftWire wire)
{
    Arena *arena = wiring->draft->arena;
    const char *key = wire.from.block->count > 1 || wire.to.block->count > 1
                          ? arena_format(arena, "%u %p %p %s %s", wire.element->span.start, (void *)wire.from.block,
                                         (void *)wire.to.block, wire.from.port ? wire.from.port : "",
                                         wire.to.port ? wire.to.port : "")
                          : NULL;
    DraftWire *earlier = key ? map_get(&wiring->to_stacks, key) : NULL;
    if (earlier) {
        join_ends(arena, &earlier->from, &wire.from);
        join_ends(arena, &earlier->to, &wire.to);
        return;
    }
    DraftWire *added = arena_copy(arena, &wire, 1, sizeof wire);
    PUSH(arena, wiring->draft->wires, added);
    if (key)
        map_put(arena, &wiring->to_stacks, key, added);
}

static DraftEnd end_of_turn(Arena *arena, const RequestedEnd *own, const RequestedEnd *other, size_t turn)
{
    DraftEnd end = own->end;
    if (own->members) {
        end.block = own->members->items[turn];
        end.member = end.block->name;
    } else if (other->members && end.slot && same(end.slot, "*")) {
        const char *label = strchr(other->members->items[turn]->name, '[') + 1;
        end.slot = arena_substring(arena, label, strlen(label) - 1);
    }
    return end;
}

static void add_requested(Wiring *wiring, const WireRequest *request)
{
    Arena *arena = wiring->draft->arena;
    RequestedEnd from, to;
    if (!resolve(wiring, request->from, true, &from) || !resolve(wiring, request->to, false, &to))
        return;
    size_t turns = from.members ? from.members->count : to.members ? to.members->count : 1;
    for (size_t turn = 0; turn < turns && (!to.members || turn < to.members->count); turn++)
        add_wire(wiring, (DraftWire){NULL, end_of_turn(arena, &from, &to, turn), end_of_turn(arena, &to, &from, turn),
                                     request->element});
}

/* A wire that is laid twice gets a number. */
static void name_wires(Draft *draft)
{
    Arena *arena = draft->arena;
    Map by_element = {0}, repeats = {0};
    for (size_t i = 0; i < draft->wires.count; i++) {
        DraftWire *wire = draft->wires.items[i];
        wire->id =
            draft_wire_id(arena, draft_end_text(arena, &wire->from, true), draft_end_text(arena, &wire->to, false));
        size_t *count = map_get(&repeats, wire->id);
        if (!count)
            map_put(arena, &repeats, wire->id, count = ARENA_NEW(arena, size_t, 1));
        if (++*count > 1)
            wire->id = arena_format(arena, "%s #%zu", wire->id, *count);
        map_put(arena, &draft->wires_by_id, wire->id, wire);
        const char *key = element_key(arena, wire->element);
        DraftWire *sibling = map_get(&by_element, key);
        if (sibling)
            sibling->is_shared = wire->is_shared = true;
        map_put(arena, &by_element, key, wire);
    }
}

void draft_add_wires(Draft *draft, const WireRequests *requests)
{
    Wiring wiring = {draft};
    index_arrays(&wiring);
    for (size_t i = 0; i < requests->count; i++)
        add_requested(&wiring, &requests->items[i]);
    name_wires(draft);
}

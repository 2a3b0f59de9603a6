#include "editing/draft_states.h"

static const char *numbered_id(Arena *arena, const XmlElement *state, size_t number)
{
    return arena_format(arena, "%s #%zu", xml_value(state, "name"), number);
}

static const char *id_at(Arena *arena, const XmlElement *state, const XmlElement *on)
{
    size_t number = 1;
    for (const XmlElement *other = state->children; other != on; other = other->next)
        number++;
    return numbered_id(arena, state, number);
}

const char *transition_id(Arena *arena, const XmlElement *on)
{
    return id_at(arena, on->parent, on);
}

const char *next_transition_id(Arena *arena, const XmlElement *state)
{
    return id_at(arena, state, NULL);
}

void draft_add_transitions(Draft *draft)
{
    for (size_t i = 0; i < draft->blocks.count; i++) {
        const DraftBlock *from = draft->blocks.items[i];
        size_t number = 0;
        for (const XmlElement *on = from->element->children; on; on = on->next) {
            const char *goal = xml_value(on, "goto");
            const DraftBlock *named = goal ? map_get(&draft->blocks_by_name, goal) : NULL, *to = named ? named : from;
            DraftWire *wire = ARENA_NEW(draft->arena, DraftWire, 1);
            *wire =
                (DraftWire){numbered_id(draft->arena, from->element, ++number), {from, from->name}, {to, to->name}, on};
            PUSH(draft->arena, draft->wires, wire);
            map_put(draft->arena, &draft->wires_by_id, wire->id, wire);
        }
    }
}

#include "editing/wire_edits.h"

#include "editing/written.h"

/* ---- Laying ---- */

/* NULL if the class is unknown, or lacks it. */
static const Port *port_at(const DraftEnd *end)
{
    return end->block->port ? end->block->port : block_port(end->block->blocks[0], end->port);
}

static bool check_port(Editor *editor, const DraftEnd *end, bool is_origin)
{
    const DraftBlock *block = end->block;
    const Port *port = port_at(end);
    if (block->port && port->is_input != is_origin)
        return refuse_edit(editor, "a wire cannot %s at the galaxy's %s '%s'", is_origin ? "start" : "end",
                           block->element->name, block->name);
    if (!block->port && ((const Instance *)block->blocks[0])->class && (!port || port->is_input == is_origin))
        return refuse_edit(editor, "%s has no %s '%s'", block->name, is_origin ? "output" : "input", end->port);
    return !port || port->is_bus || !end->slot ||
           refuse_edit(editor, "'%s' of %s is not a bus, so it has no slots", port->name, block->name);
}

/* An array with a faulty count is one symbol too. */
static bool is_whole_array(const DraftBlock *block, const char *name)
{
    return same(name, block->name) &&
           (block->count > 1 || (xml_attribute(block->element, "count") && block->count && !block->blocks[0]->array));
}

static bool find_end(Editor *editor, EditEnd given, bool is_origin, DraftEnd *end)
{
    const DraftBlock *block = editor_block(editor, given.block);
    if (!block)
        return false;
    *end = (DraftEnd){
        block, is_whole_array(block, given.block) ? arena_format(editor->step, "%s[*]", block->name) : given.block,
        block->port  ? NULL
        : given.port ? given.port
        : is_origin  ? "out"
                     : "in",
        given.slot};
    return check_port(editor, end, is_origin);
}

/* The wires at the same port. Gives how many, and notes their slots. */
static size_t wires_at(Editor *editor, const DraftEnd *end, bool is_origin, Map *slots)
{
    size_t count = 0;
    for (size_t i = 0; i < editor->draft->wires.count; i++) {
        const DraftWire *wire = editor->draft->wires.items[i];
        const DraftEnd *own = is_origin ? &wire->from : &wire->to;
        if (own->block != end->block || (own->port && end->port && !same(own->port, end->port)))
            continue;
        count++;
        if (own->slot)
            map_put(editor->step, slots, own->slot, slots);
    }
    return count;
}

/* The first that is free; or one for each block of a stack at the other end, if those are free. */
static bool choose_slot(Editor *editor, DraftEnd *end, const DraftEnd *other, bool is_origin)
{
    const Port *port = port_at(end);
    if (!port || !port->is_bus || end->slot)
        return true;
    Map taken = {0};
    size_t wires = wires_at(editor, end, is_origin, &taken);
    if (!wires && ends_with(other->member, "[*]") && !ends_with(end->member, "[*]")) {
        end->slot = "*";
        return true;
    }
    if (ends_with(other->member, "[*]") && !ends_with(end->member, "[*]"))
        return refuse_edit(editor,
                           "'%s' of %s has wires already, so it cannot have a slot for each of %s; remove them first",
                           port->name, end->block->name, other->block->name);
    size_t number = map_get(&taken, "*") ? port->width : 0;
    while (map_get(&taken, end->slot = arena_format(editor->step, "%zu", number)))
        number++;
    return true;
}

/* A wire of a conditional block is as conditional. */
static const XmlElement *home_of_wire(const Draft *draft, const DraftEnd *from, const DraftEnd *to)
{
    const XmlElement *blocks[] = {from->block->element, to->block->element};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        if (same(blocks[i]->parent->name, "if") && !enclosing(blocks[i], "for"))
            return blocks[i]->parent;
    return draft->galaxy->element;
}

bool connect_ends(Editor *editor, const Edit *edit)
{
    Arena *arena = editor->step;
    DraftEnd from, to;
    if (!find_end(editor, edit->from, true, &from) || !find_end(editor, edit->to, false, &to) ||
        !choose_slot(editor, &from, &to, true) || !choose_slot(editor, &to, &from, false))
        return false;
    const char *origin = draft_end_text(arena, &from, true), *goal = draft_end_text(arena, &to, false);
    const char *id = draft_wire_id(arena, origin, goal);
    if (map_get(&editor->draft->wires_by_id, id))
        return refuse_edit(editor, "%s is wired to %s already", origin, goal);
    if (map_get(&editor->draft->bends, id)) /* of a wire that was deleted from the text */
        source_remove(editor->file, map_get(&editor->draft->bends, id));
    source_insert(editor->file, home_of_wire(editor->draft, &from, &to), "connect",
                  TAG(arena, "connect", "from", origin, "to", goal));
    return true;
}

/* ---- Removing ---- */

bool remove_wires(Editor *editor, Strings ids, const BlockSelection *leaving)
{
    const Draft *draft = editor->draft;
    Map chosen = {0}, elements = {0};
    for (size_t i = 0; i < ids.count; i++) {
        const DraftWire *wire = editor_wire(editor, ids.items[i]);
        if (!wire)
            return false;
        map_put(editor->step, &chosen, wire->id, &chosen);
        if (!selection_holds(leaving, wire->from.block->name) && !selection_holds(leaving, wire->to.block->name))
            map_put(editor->step, &elements, element_key(editor->step, wire->element), (void *)wire);
    }
    for (size_t i = 0; i < draft->wires.count; i++) {
        const DraftWire *wire = draft->wires.items[i];
        const DraftWire *asked = map_get(&elements, element_key(editor->step, wire->element));
        if (asked && !map_get(&chosen, wire->id) && !selection_holds(leaving, wire->from.block->name) &&
            !selection_holds(leaving, wire->to.block->name))
            return refuse_edit(editor,
                               "one <connect> lays the wire %s and others, such as %s; select them all, or change line "
                               "%u of the text",
                               asked->id, wire->id, wire->element->place.line);
        if (asked)
            source_remove(editor->file, wire->element);
        if (asked && wire->bends)
            source_remove(editor->file, wire->bends);
    }
    return true;
}

/* ---- Arrays ---- */

/* A bus that leads only to the block gets a slot for each of the array, and the reverse. */
static void rewire_bus(Editor *editor, const XmlElement *element, bool is_origin, bool is_array)
{
    const char *side = is_origin ? "from" : "to";
    WrittenEnd end = written_end(editor->step, xml_value(element, side));
    const DraftEnd at = {map_get(&editor->draft->blocks_by_name, end.stem), .port = end.port};
    if (!at.block || *end.subscript || !same(end.slot, is_array ? "[0]" : "[*]") ||
        (is_array && wires_at(editor, &at, is_origin, &(Map){0}) > 1))
        return;
    end.slot = is_array ? "[*]" : "[0]";
    source_set(editor->file, element, side, written_end_text(editor->step, end));
}

void rewire_for_count(Editor *editor, const DraftBlock *block, bool is_array)
{
    const XmlElement *galaxy = editor->draft->galaxy->element;
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        for (int is_origin = 0; is_origin < 2 && same(element->name, "connect"); is_origin++) {
            const char *side = is_origin ? "from" : "to";
            WrittenEnd end = written_end(editor->step, xml_value(element, side));
            if (!same(end.stem, xml_value(block->element, "name")) ||
                (is_array ? *end.subscript != '\0' : word_index("[*] [0]", end.subscript) < 0))
                continue;
            end.subscript = is_array ? "[*]" : "";
            source_set(editor->file, element, side, written_end_text(editor->step, end));
            rewire_bus(editor, element, !is_origin, is_array);
        }
    }
}

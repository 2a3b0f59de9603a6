#include "editing/grouping.h"

#include "editing/exports.h"
#include "editing/layout_edits.h"
#include "editing/references.h"
#include "editing/written.h"
#include "study/owned.h"
#include "study/study.h"

#include <math.h>

enum { PORT_DISTANCE = 180, PORT_SPACING = 80 };

typedef struct {
    const char *name;
    bool is_input, is_bus;
} NewPort;

typedef struct {
    Editor *editor;
    const char *name; /* of the new block */
    Map taken;        /* the names inside the galaxy */
    Map ports_by_end; /* from an inner end to the name of the plain port that leads there */
    VECTOR(NewPort) ports;
    Strings wires; /* of those plain ports */
} Grouping;

/* A wire with one end inside. */
typedef struct {
    const XmlElement *element;
    bool is_input;
    const char *inner_side, *outer_side;
    WrittenEnd inner, outer;
} Crossing;

/* ---- The wires that cross ---- */

static const char *new_port(Grouping *grouping, const Crossing *crossing, bool is_bus)
{
    Arena *arena = grouping->editor->step;
    const char *wish = written_port(crossing->inner, !crossing->is_input);
    if (map_get(&grouping->taken, wish) || !is_identifier(wish))
        wish = arena_format(arena, "%s_%s", crossing->inner.stem, wish);
    NewPort port = {free_name(arena, &grouping->taken, is_identifier(wish) ? wish : "port"), crossing->is_input,
                    is_bus};
    PUSH(arena, grouping->ports, port);
    return port.name;
}

static const char *wire_tag(Arena *arena, const Crossing *crossing, const char *inner, const char *outer)
{
    return TAG(arena, "connect", "from", crossing->is_input ? outer : inner, "to", crossing->is_input ? inner : outer);
}

static const char *outer_end(const Grouping *grouping, const Crossing *crossing, const char *port, const char *slot)
{
    bool is_usual = !*slot && same(port, crossing->is_input ? "in" : "out");
    return written_end_text(grouping->editor->step, (WrittenEnd){grouping->name, "", is_usual ? "" : port, slot});
}

static const char *inner_half(const Grouping *grouping, const Crossing *crossing, const char *port, const char *slot)
{
    Arena *arena = grouping->editor->step;
    return wire_tag(arena, crossing, xml_value(crossing->element, crossing->inner_side),
                    arena_format(arena, "%s%s", port, slot));
}

static void lead_to_port(const Grouping *grouping, const Crossing *crossing, const char *port, const char *slot)
{
    source_set(grouping->editor->file, crossing->element, crossing->inner_side,
               outer_end(grouping, crossing, port, slot));
}

static void cross_by_shared_port(Grouping *grouping, const Crossing *crossing)
{
    Arena *arena = grouping->editor->step;
    WrittenEnd end = crossing->inner;
    end.port = written_port(end, !crossing->is_input);
    const char *key = written_end_text(arena, end), *port = map_get(&grouping->ports_by_end, key);
    if (!port) {
        port = new_port(grouping, crossing, false);
        map_put(arena, &grouping->ports_by_end, key, (void *)port);
        PUSH(arena, grouping->wires, inner_half(grouping, crossing, port, ""));
    }
    lead_to_port(grouping, crossing, port, "");
}

/* The <star> of a plain block or of an array with a count, if it is in no loop or condition. */
static const XmlElement *plain_star(const Grouping *grouping, const char *stem)
{
    const Draft *draft = grouping->editor->draft;
    const DraftBlock *block = map_get(&draft->blocks_by_name, stem);
    if (!block)
        block = map_get(&draft->blocks_by_name, arena_format(draft->arena, "%s[0]", stem));
    return block && block->element->parent == draft->galaxy->element && same(xml_value(block->element, "name"), stem) &&
                   !block->port
               ? block->element
               : NULL;
}

/* From many to many, through a bus. NULL if its slots could not be matched up. */
static const char *cross_by_whole_bus(Grouping *grouping, const Crossing *crossing)
{
    Editor *editor = grouping->editor;
    const XmlElement *inner = plain_star(grouping, crossing->inner.stem);
    bool is_inner_array = same(crossing->inner.subscript, "[*]"), is_outer_bus = same(crossing->outer.slot, "[*]");
    const DraftBlock *outer = map_get(&editor->draft->blocks_by_name, crossing->outer.stem);
    bool is_outer_array = !is_outer_bus && !(outer && outer->port);
    if (enclosing(crossing->element, "for") || (is_outer_bus && !is_inner_array) ||
        (is_inner_array && (is_outer_bus || is_outer_array) && !(inner && xml_attribute(inner, "count"))) ||
        (is_inner_array && is_outer_array && !plain_star(grouping, crossing->outer.stem)))
        return NULL;
    const char *port = new_port(grouping, crossing, true);
    if (is_outer_bus) { /* it took its width from the array, which it can no longer see */
        WrittenEnd end = crossing->outer;
        end.slot = "[i]";
        const char *wire = wire_tag(editor->step, crossing, outer_end(grouping, crossing, port, "[i]"),
                                    written_end_text(editor->step, end));
        source_remove(editor->file, crossing->element);
        source_insert(editor->file, crossing->element->parent, "connect",
                      loop_over(editor->file, inner, (Strings){&wire, 1}));
    } else {
        lead_to_port(grouping, crossing, port, "[*]");
    }
    return inner_half(grouping, crossing, port, "[*]");
}

/* A slot for each turn of the loops around the wire; "" if there are none. */
static const char *slot_of_turn(Arena *arena, const XmlElement *element)
{
    const XmlElement *loop = enclosing(element, "for");
    if (!loop || !enclosing(loop, "for"))
        return loop ? arena_format(arena, "[%s]", xml_value(loop, "var")) : "";
    const char *label = arena_format(arena, "{%s}", xml_value(loop, "var"));
    while ((loop = enclosing(loop, "for")))
        label = arena_format(arena, "{%s}:%s", xml_value(loop, "var"), label);
    return arena_format(arena, "[%s]", label);
}

static bool is_many(WrittenEnd end)
{
    return same(end.subscript, "[*]") || same(end.slot, "[*]");
}

static const char *refuse_crossing(Excerpt *excerpt, const XmlElement *wire)
{
    excerpt->has_failed = !refuse_edit(excerpt->selection->editor,
                                       "the wires from %s to %s cannot be led through a port; select both ends, or "
                                       "neither",
                                       xml_value(wire, "from"), xml_value(wire, "to"));
    return NULL;
}

/* Leads the wire to a port, and gives its inner half if that must stay in the wire's loop or condition. */
static const char *cross(Excerpt *excerpt, const XmlElement *wire)
{
    Grouping *grouping = excerpt->context;
    Arena *arena = grouping->editor->step;
    SelectionSide from = selection_side(excerpt->selection, wire, true),
                  to = selection_side(excerpt->selection, wire, false);
    if (same(wire->name, "bends")) {
        source_remove(grouping->editor->file, wire);
        return NULL;
    }
    if (from == SIDE_BOTH || to == SIDE_BOTH)
        return refuse_crossing(excerpt, wire);
    bool is_input = to == SIDE_INSIDE;
    Crossing crossing = {wire, is_input, is_input ? "to" : "from", is_input ? "from" : "to"};
    const char *inner = xml_value(wire, crossing.inner_side);
    crossing.inner = written_end(arena, inner);
    crossing.outer = written_end(arena, xml_value(wire, crossing.outer_side));
    excerpt_use_path(excerpt, inner);
    if (is_many(crossing.inner) && is_many(crossing.outer)) {
        const char *half = cross_by_whole_bus(grouping, &crossing);
        return half ? half : refuse_crossing(excerpt, wire);
    }
    if (wire->parent == grouping->editor->draft->galaxy->element ||
        (plain_star(grouping, crossing.inner.stem) && !strpbrk(inner, "[{"))) {
        cross_by_shared_port(grouping, &crossing);
        return NULL;
    }
    const char *slot = slot_of_turn(arena, wire), *port = new_port(grouping, &crossing, *slot != '\0');
    lead_to_port(grouping, &crossing, port, slot);
    return inner_half(grouping, &crossing, port, slot);
}

/* ---- The galaxy, and the block that stands for it ---- */

static void append(Arena *arena, Strings *texts, Strings more)
{
    for (size_t i = 0; i < more.count; i++)
        PUSH(arena, *texts, more.items[i]);
}

/* Declares in `body` what the blocks use of the sheet's names, and hands each on in `attributes`. */
static bool hand_on_names(Editor *editor, const Excerpt *excerpt, Strings *body, Strings *attributes)
{
    Arena *arena = editor->step;
    const Galaxy *sheet = editor->draft->galaxy;
    for (size_t i = 0; i < sheet->params.count + sheet->ports.count; i++) {
        const Port *port = i < sheet->params.count ? NULL : &sheet->ports.items[i - sheet->params.count];
        const OrrParam param = port
                                   ? (OrrParam){arena_format(arena, "%s_width", port->name), {.type = ORR_TYPE_INTEGER}}
                                   : sheet->params.items[i];
        if (!map_get(&excerpt->used_names, param.name) ||
            (port && (!port->is_bus || map_get(&sheet->params_by_name, param.name))))
            continue;
        if (word_index(star_attribute_names, param.name) >= 0)
            return refuse_edit(editor,
                               "these blocks use '%s', which a galaxy cannot have as a parameter; rename it first",
                               param.name);
        PUSH(arena, *body, param_tag(arena, sheet, &param));
        PUSH(arena, *attributes, param.name);
        PUSH(arena, *attributes,
             param.field.type == ORR_TYPE_TEXT ? arena_format(arena, "{%s}", param.name) : param.name);
    }
    return true;
}

/* The new block goes to the middle of those that it replaces, and its ports stand on either side of them. */
static void place_parts(const Grouping *grouping, Excerpt *excerpt)
{
    Editor *editor = grouping->editor;
    LayoutPoint least = {INFINITY, INFINITY}, most = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < editor->draft->blocks.count; i++) {
        const DraftBlock *block = editor->draft->blocks.items[i];
        if (!block->is_placed || !selection_holds(excerpt->selection, block->name))
            continue;
        least = (LayoutPoint){fmin(least.x, block->place.x), fmin(least.y, block->place.y)};
        most = (LayoutPoint){fmax(most.x, block->place.x), fmax(most.y, block->place.y)};
    }
    if (isinf(least.x))
        return;
    LayoutPoint middle = {round((least.x + most.x) / 2), round((least.y + most.y) / 2)};
    note_place(editor, grouping->name, middle);
    double rows[2] = {0};
    for (size_t i = 0; i < grouping->ports.count; i++) {
        const NewPort *port = &grouping->ports.items[i];
        LayoutPoint point = {port->is_input ? least.x - PORT_DISTANCE : most.x + PORT_DISTANCE,
                             middle.y + PORT_SPACING * rows[port->is_input]++};
        PUSH(editor->step, excerpt->layout, place_tag(editor->step, port->name, point));
    }
}

static void declare_ports(const Grouping *grouping, Strings *body)
{
    Arena *arena = grouping->editor->step;
    for (int is_input = 1; is_input >= 0; is_input--)
        for (const NewPort *port = grouping->ports.items; port && port < grouping->ports.items + grouping->ports.count;
             port++)
            if (port->is_input == is_input)
                PUSH(
                    arena, *body,
                    TAG(arena, is_input ? "input" : "output", "name", port->name, "bus", port->is_bus ? "true" : NULL));
}

static bool write_galaxy(Grouping *grouping, Excerpt *excerpt)
{
    Editor *editor = grouping->editor;
    Arena *arena = editor->step;
    const char *class_name = free_class_name(editor, grouping->name);
    Strings body = {0}, attributes = {0};
    append(arena, &attributes, (Strings){(const char *[]){"name", grouping->name, "class", class_name}, 4});
    if (!hand_on_names(editor, excerpt, &body, &attributes))
        return false;
    declare_ports(grouping, &body);
    append(arena, &body, excerpt->body);
    append(arena, &body, grouping->wires);
    append(arena, &body, exports_of(excerpt));
    place_parts(grouping, excerpt);
    if (excerpt->layout.count)
        PUSH(arena, body, source_wrap(editor->file, "<layout>", excerpt->layout));
    source_insert(editor->file, editor_root(editor), "galaxy",
                  source_wrap(editor->file, TAG(arena, "galaxy", "name", class_name), body));
    source_insert(editor->file, editor->draft->galaxy->element, "star",
                  tag_text(arena, "star", attributes.items, attributes.count));
    return true;
}

static void redirect_metrics(const Grouping *grouping, const BlockSelection *selection)
{
    Arena *arena = grouping->editor->step;
    Map paths = {0};
    for (size_t i = 0; i < selection->names.capacity; i++) {
        const char *name = selection->names.entries[i].key;
        if (name)
            map_put(arena, &paths, name, arena_format(arena, "%s.%s", grouping->name, name));
    }
    rename_in_formulas(grouping->editor, &paths);
}

/* How far `check` gets: 1 if the model loads, and 2 if its stars and metrics are set up too. */
static int soundness(const Editor *editor, Diagnostics *faults)
{
    SCRATCH_ARENA(scratch);
    const Model *model = model_load_into(&scratch, &editor->options, faults);
    int stage = !model ? 0 : study_catalog(model, &scratch, faults) ? 2 : 1;
    escape_if_out_of_memory(faults);
    return stage;
}

/* Some blocks find others by their paths, as a summary of a network does, and no rule here can know that. */
static bool check_result(Editor *editor, int before)
{
    write_layout_changes(editor);
    editor_commit(editor);
    SCRATCH_DIAGNOSTICS(faults);
    return !before || soundness(editor, &faults) >= before ||
           refuse_edit(editor, "the model would no longer work with these blocks in a galaxy: %s",
                       first_error(&faults)->text);
}

bool group_blocks(Editor *editor, const Edit *edit)
{
    BlockSelection selection;
    if (!selection_create(editor, edit->blocks, true, &selection))
        return false;
    if (!selection.has_blocks)
        return refuse_edit(editor, "there is no block to group; select some first");
    Map taken = editor_taken_names(editor);
    if (edit->name && !check_new_name(editor, &taken, edit->name))
        return false;
    Grouping grouping = {
        editor, arena_string(editor->arena, edit->name ? edit->name : free_name(editor->step, &taken, "group"))};
    for (size_t i = 0; i < selection.names.capacity; i++)
        if (selection.names.entries[i].key)
            map_put(editor->step, &grouping.taken, selection.names.entries[i].key, &grouping);
    int before = soundness(editor, diagnostics_in(editor->step));
    Excerpt excerpt = {&selection, cross, &grouping};
    excerpt_create(&excerpt);
    if (excerpt.has_failed || !write_galaxy(&grouping, &excerpt))
        return false;
    for (size_t i = 0; i < excerpt.elements.count; i++)
        source_remove(editor->file, excerpt.elements.items[i]);
    redirect_metrics(&grouping, &selection);
    PUSH(editor->arena, editor->edited->added, grouping.name);
    return check_result(editor, before);
}

/* A draft as parts and the lines between their pins, before anything has been given a place. */
#include "captions.h"
#include "figure.h"
#include "stages.h"
#include "ties.h"

#include <orrery/roles.h>

#include <stdlib.h>

/* Of a transition's words that take one line. */
enum { SHORT_WORDS = 22, LONGEST_LABEL = 24 };

typedef struct {
    Scene *scene;
    const SceneOptions *options;
    Map parts; /* by name */
} Planner;

static bool is_usual(const char *port)
{
    return word_index("in out", port) >= 0;
}

/* ---- Parts ---- */

/* A class shows the ports that it wires, and a block those that its surroundings wire. */
static bool is_unused_port(const Draft *draft, const DraftBlock *symbol, bool is_class)
{
    const Instance *galaxy = draft->instance;
    if (!symbol->port || is_usual(symbol->name))
        return false;
    for (size_t i = 0; is_class && i < draft->wires.count; i++)
        if (draft->wires.items[i]->from.block == symbol || draft->wires.items[i]->to.block == symbol)
            return false;
    return is_class || (galaxy->wired && !galaxy->wired[symbol->port - galaxy->block.ports]);
}

/* That is the order of the Tab key, and it settles ties in the placing. */
static int as_written(const void *a, const void *b)
{
    const ScenePart *first = *(ScenePart *const *)a, *second = *(ScenePart *const *)b;
    size_t one = first->symbol->element->span.start, other = second->symbol->element->span.start;
    return one != other ? (one < other ? -1 : 1) : natural_compare(first->name, second->name);
}

static void add_part(Planner *planner, const DraftBlock *symbol)
{
    Arena *arena = planner->scene->arena;
    ScenePart *part = ARENA_NEW(arena, ScenePart, 1);
    const Spot *given = map_get(&planner->options->places, symbol->name);
    *part = (ScenePart){symbol->name, symbol, .facing = {1, 0}};
    part->is_placed = given || (symbol->is_placed && !planner->options->is_afresh);
    if (part->is_placed)
        part->at = snapped(given ? *given : (Spot){symbol->place.x, symbol->place.y});
    figure_add_pins(arena, part);
    PUSH(arena, planner->scene->parts, part);
    map_put(arena, &planner->parts, part->name, part);
}

/* A faulty wire may name a port that the class lacks, and is drawn all the same. */
static void note_wire(Planner *planner, const DraftEnd *end, bool is_input)
{
    ScenePart *part = map_get(&planner->parts, end->block->name);
    if (!figure_pin(part, end->port, is_input) && end->port)
        PUSH(planner->scene->arena, part->pins, (Pin){end->port, is_input, .is_optional = true});
    Pin *pin = figure_pin(part, end->port, is_input);
    if (pin)
        pin->wires++;
}

/* ---- Chances ---- */

static bool is_branch(const DraftBlock *symbol)
{
    return symbol->count && symbol->blocks[0]->class_name && same(symbol->blocks[0]->class_name, "Branch") &&
           ((const Instance *)symbol->blocks[0])->class && ((const Instance *)symbol->blocks[0])->class->star;
}

/* The chance of a slot, or of each for "*"; NaN if it is not one number. */
static double chance_of(const DraftBlock *symbol, const char *slot)
{
    const Block *block = symbol->blocks[0];
    const Port *out = block_port(block, ORR_MAIN_OUTPUT);
    const Setting *setting = block_setting(block, "weights");
    if (!out || !out->width || !setting || setting_varies(symbol->blocks, symbol->count, setting))
        return NAN;
    const Value *weights = &setting->value;
    if (weights->kind == VALUE_NONE || (weights->kind == VALUE_LIST && !weights->count))
        return 1 / (double)out->width;
    if (weights->kind != VALUE_LIST || weights->labels || weights->count != out->width)
        return NAN;
    double sum = 0, own = NAN;
    for (size_t i = 0; i < out->width; i++) {
        const Value *weight = &weights->items[i];
        bool is_each = same(slot, "*");
        if (weight->kind != VALUE_NUMBER || (is_each && weight->number != weights->items[0].number))
            return NAN;
        sum += weight->number;
        if (is_each || same(slot, out->labels && out->labels[i] ? out->labels[i] : number_text((double)i).text))
            own = weight->number;
    }
    return own / sum;
}

/* ---- Lines ---- */

static const char *slot_label(Arena *arena, const DraftEnd *end)
{
    double chance = is_branch(end->block) ? chance_of(end->block, end->slot) : NAN;
    if (isfinite(chance))
        return arena_format(arena, "%.3g%%%s", 100 * chance, same(end->slot, "*") ? " each" : "");
    const Port *port = end->port ? block_port(end->block->blocks[0], end->port) : end->block->port;
    bool is_evident = same(end->slot, "*") || (port && port->width == 1 && same(end->slot, "0"));
    if (end->port && !is_usual(end->port))
        return is_evident ? end->port : arena_format(arena, "%s[%s]", end->port, end->slot);
    return is_evident ? NULL : is_identifier(end->slot) ? end->slot : arena_format(arena, "[%s]", end->slot);
}

static LineEnd end_of(const Planner *planner, const DraftEnd *end, const DraftEnd *other, bool is_input)
{
    Arena *arena = planner->scene->arena;
    ScenePart *part = map_get(&planner->parts, end->block->name);
    bool is_evident = !end->port || is_usual(end->port) || (!other->port && same(other->block->name, end->port));
    const char *label = end->slot ? slot_label(arena, end) : is_evident ? NULL : end->port;
    return (LineEnd){part, figure_pin(part, end->port, is_input), end->slot,
                     label ? shortened(arena, label, LONGEST_LABEL) : NULL};
}

static bool carries_flow(const LineEnd *end)
{
    return end->pin->port ? end->pin->is_main : is_usual(end->part->name);
}

static Spots bends_of(const Planner *planner, const DraftWire *wire)
{
    Arena *arena = planner->scene->arena;
    const Spots *given = map_get(&planner->options->bends, wire->id);
    LayoutPoints stored =
        wire->bends && !given && !planner->options->is_afresh ? layout_bends(arena, wire->bends) : (LayoutPoints){0};
    Spots bends = {0};
    for (size_t i = 0; i < (given ? given->count : stored.count); i++)
        PUSH(arena, bends, snapped(given ? given->items[i] : (Spot){stored.items[i].x, stored.items[i].y}));
    return bends;
}

static void word_transition(Arena *arena, SceneLine *line)
{
    const char *goal = xml_value(line->element, "goto");
    line->kind = LINE_TRANSITION;
    line->is_signal = !goal || !same(goal, line->to.part->name);
    line->words = machine_captions(arena, line->element);
    const char *all = listed(arena, line->words, " ");
    if (strlen(all) <= SHORT_WORDS)
        line->words = strings_copy(arena, (Strings){&all, 1});
}

static void add_line(Planner *planner, const DraftWire *wire)
{
    Arena *arena = planner->scene->arena;
    SceneLine line = {wire->id, LINE_WIRE, end_of(planner, &wire->from, &wire->to, false),
                      end_of(planner, &wire->to, &wire->from, true), wire->element};
    if (!line.from.pin || !line.to.pin)
        return;
    const Block *goal = wire->to.block->count ? wire->to.block->blocks[0] : NULL;
    line.is_inhibitor =
        goal && shape_of_symbol(goal->symbol, false) == SHAPE_TRANSITION && same(wire->to.port, "inhibit");
    if (line.is_inhibitor || (line.from.label && line.to.label && same(line.from.label, line.to.label)))
        line.to.label = NULL;
    line.bends = bends_of(planner, wire);
    if (planner->scene->draft->is_machine)
        word_transition(arena, &line);
    PUSH(arena, planner->scene->lines, arena_copy(arena, &line, 1, sizeof line));
}

static bool is_shown(const Planner *planner, const DraftWire *wire)
{
    return map_get(&planner->parts, wire->from.block->name) && map_get(&planner->parts, wire->to.block->name);
}

/* ---- The whole ---- */

static void draw_figures(Planner *planner, Draft *draft)
{
    Arena *arena = draft->arena;
    Map ties = ties_of(draft, planner->options->model);
    const char *start = xml_value(draft->galaxy->element, "start");
    for (size_t i = 0; i < planner->scene->parts.count; i++) {
        ScenePart *part = planner->scene->parts.items[i];
        part->captions = symbol_captions(arena, draft, part->symbol, &ties,
                                         planner->options->is_class ? CAPTIONS_OF_CLASS : CAPTIONS_DRAWN);
        part->is_start = draft->is_machine && start && same(start, part->name);
        (draft->is_machine ? figure_draw_state : figure_draw)(arena, part);
    }
}

/* A branch whose wires all tell their chances need not list its weights. */
static void drop_weights(Scene *scene)
{
    number_parts(scene);
    bool *lacks_chance = ARENA_NEW(scene->arena, bool, scene->parts.count);
    for (size_t i = 0; i < scene->lines.count; i++) {
        const LineEnd *from = &scene->lines.items[i]->from;
        lacks_chance[from->part->number] |= !from->label || !strchr(from->label, '%');
    }
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        const Pin *out = figure_pin(part, ORR_MAIN_OUTPUT, false);
        if (is_branch(part->symbol) && out && out->wires > 0 && !lacks_chance[i]) {
            part->captions.count = 0;
            part->heading = figure_heading(scene->arena, part, false);
        }
    }
}

Scene *scene_plan(Draft *draft, const SceneOptions *options, bool hides_ports)
{
    Scene *scene = arena_copy(draft->arena, &(Scene){draft->arena, draft}, 1, sizeof *scene);
    Planner planner = {scene, options};
    for (size_t i = 0; i < draft->blocks.count; i++)
        if (!hides_ports || !is_unused_port(draft, draft->blocks.items[i], options->is_class))
            add_part(&planner, draft->blocks.items[i]);
    sort(scene->parts.items, scene->parts.count, sizeof(ScenePart *), as_written);
    for (size_t i = 0; i < draft->wires.count; i++) {
        if (is_shown(&planner, draft->wires.items[i])) {
            note_wire(&planner, &draft->wires.items[i]->from, false);
            note_wire(&planner, &draft->wires.items[i]->to, true);
        }
    }
    draw_figures(&planner, draft);
    for (size_t i = 0; i < draft->wires.count; i++)
        if (is_shown(&planner, draft->wires.items[i]))
            add_line(&planner, draft->wires.items[i]);
    for (size_t i = 0; !draft->is_machine && i < scene->lines.count; i++) {
        SceneLine *line = scene->lines.items[i];
        line->is_signal = !line->is_inhibitor && !carries_flow(&line->from) && !carries_flow(&line->to);
    }
    drop_weights(scene);
    return scene;
}

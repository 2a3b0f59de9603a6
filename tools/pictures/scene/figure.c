#include "figure.h"

#include "editing/elements.h"
#include "expr/formula.h"
#include "graph/network_parts.h"

#include <orrery/roles.h>

enum { LONGEST_NAME = 30, GAP = 6 };

/* ---- Pins ---- */

Pin *figure_pin(const ScenePart *part, const char *port, bool is_input)
{
    for (size_t i = 0; i < part->pins.count; i++) {
        Pin *pin = &part->pins.items[i];
        if (pin->is_input == is_input && (port && pin->port ? same(port, pin->port) : port == pin->port))
            return pin;
    }
    return NULL;
}

/* Outputs come first, so that what a station drops leaves its queue, and a signal to an earlier block runs short. */
void figure_add_pins(Arena *arena, ScenePart *part)
{
    const DraftBlock *symbol = part->symbol;
    const Block *block = symbol->count ? symbol->blocks[0] : NULL;
    for (int is_input = 0; is_input <= 1; is_input++) {
        if (!block && (!symbol->port || symbol->port->is_input != is_input))
            PUSH(arena, part->pins, (Pin){NULL, is_input});
        for (size_t i = 0; block && i < block->port_count; i++) {
            const Port *port = &block->ports[i];
            if (port->is_input == is_input)
                PUSH(arena, part->pins, (Pin){port->name, is_input, port->is_bus, port->optional});
        }
    }
}

static void choose_main_pins(ScenePart *part)
{
    for (int is_input = 0; is_input <= 1; is_input++) {
        Pin *chosen = figure_pin(part, is_input ? "in" : "out", is_input);
        for (size_t i = 0; !chosen && i < part->pins.count; i++)
            chosen = part->pins.items[i].is_input == is_input ? &part->pins.items[i] : NULL;
        if (chosen)
            chosen->is_main = true;
    }
}

typedef struct {
    int inputs, outputs, wired;
} SidePins;

static SidePins count_side_pins(const ScenePart *part)
{
    SidePins count = {0};
    for (size_t i = 0; i < part->pins.count; i++) {
        const Pin *pin = &part->pins.items[i];
        count.inputs += !pin->is_main && pin->is_input;
        count.outputs += !pin->is_main && !pin->is_input;
        count.wired += pin->is_main ? 0 : pin->is_bus && pin->wires > 1 ? 2 : pin->wires > 0;
    }
    return count;
}

static void spread_pins(ScenePart *part, SidePins count)
{
    const Shape *shape = &part->shape;
    int all = count.inputs + count.outputs, pitch = all * 2 * GRID <= shape->box.width ? 2 * GRID : GRID, index = 0;
    bool is_split = shape->slots.width > 0 && shape->outline.count && count.outputs <= 3 && count.inputs <= 1;
    for (size_t i = 0; i < part->pins.count; i++) {
        Pin *pin = &part->pins.items[i];
        if (pin->is_main)
            pin->x = (pin->is_input ? -0.5 : 0.5) * shape->box.width;
        else if (is_split && pin->is_input)
            pin->x = shape->seats.items[0].x;
        else if (is_split)
            pin->x = shape->slots.x + (3 + 2 * index++ + 1 - count.outputs) * GRID;
        else
            pin->x = index++ * pitch - snap_up((all - 1) * pitch / 2.0);
    }
}

/* ---- Shapes ---- */

static bool is_zero(const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        if (!is_zero(&value->items[i]))
            return false;
    return value->kind == VALUE_LIST ||
           (value->kind == VALUE_FORMULA && value->formula->kind == FORMULA_CONSTANT && value->formula->number == 0);
}

/* Of a number, or of the numbers of a list; 0 if the block has no such setting. */
static double combined(const Block *block, const char *name, bool is_sum)
{
    const Setting *setting = block_setting(block, name);
    const Value *value = setting ? &setting->value : &(Value){0};
    double result = value->kind == VALUE_NUMBER ? value->number : 0;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++) {
        double item = value->items[i].kind == VALUE_NUMBER ? value->items[i].number : 0;
        result = is_sum ? result + item : fmax(result, item);
    }
    return result;
}

static double servers_of(const Block *block)
{
    const Setting *speeds = block_setting(block, "server_speeds");
    double by_speeds = speeds && speeds->value.kind == VALUE_LIST ? speeds->value.count : 0;
    return fmax(fmax(combined(block, "servers", false), combined(block, "shift_servers", false)), by_speeds);
}

static ShapeKind kind_of(const Block *block)
{
    const BlockClass *class = ((const Instance *)block)->class;
    if (!class)
        return SHAPE_UNKNOWN;
    ShapeKind kind = block_is_router(block) ? SHAPE_ROUTER : shape_of_symbol(block->symbol, class->galaxy != NULL);
    const Setting *time = block_setting(block, "time");
    if (kind == SHAPE_TRANSITION && time && is_zero(&time->value))
        return SHAPE_BAR;
    return kind == SHAPE_QUEUE && block_setting(block, "servers") ? SHAPE_STATION : kind;
}

/* ---- Words ---- */

static const char *subtitle_of(Arena *arena, const DraftBlock *symbol)
{
    const char *class = symbol->blocks[0]->class_name ? symbol->blocks[0]->class_name : written_class(symbol->element);
    return shortened(arena, class ? class : "", LONGEST_NAME);
}

Letterings figure_heading(Arena *arena, const ScenePart *part, bool has_captions)
{
    size_t captions = has_captions ? part->captions.count : 0;
    double gap = GAP + (part_is_stack(part) || part->shape.is_tall ? 2 * CARD_STEP - 1 : 0);
    double y = part->shape.box.y - gap - (double)captions * LINE_HEIGHT;
    Letterings lines = {0};
    PUSH(arena, lines, (Lettering){part->subtitle, LETTERS_CLASS, {0, y - LINE_HEIGHT - 1}});
    PUSH(arena, lines, (Lettering){part->title, LETTERS_NAME, {0, y}});
    for (size_t i = 0; i < captions; i++)
        PUSH(arena, lines, (Lettering){part->captions.items[i], LETTERS_CAPTION, {0, y += LINE_HEIGHT}});
    Box bounds = bounds_of_letterings(lines);
    if (part->has_top_exit)
        centre_letterings(lines, (Spot){-GAP - 2 - bounds.width / 2, box_centre(bounds).y});
    return lines;
}

static void draw_port(Arena *arena, ScenePart *part)
{
    part->shape = shape_create(arena, SHAPE_PORT, (ShapeNeeds){text_width(part->title, LETTERS_PORT) + 18});
    PUSH(arena, part->heading, lettering_around(part->title, LETTERS_PORT, (Spot){0, 0}));
}

/* Whether wires leave its underside, and so would cross its captions. */
static bool needs_underside(const ScenePart *part)
{
    for (const Pin *pin = part->pins.items; pin && pin < part->pins.items + part->pins.count; pin++)
        if (pin->wires > 0 && (!pin->is_main || pin->is_bus || part->shape.kind == SHAPE_PLACE))
            return true;
    return false;
}

static void draw_block(Arena *arena, ScenePart *part, SidePins count)
{
    const Block *block = part->symbol->blocks[0];
    ShapeKind kind = kind_of(block);
    ShapeNeeds needs = {(count.inputs + count.outputs) * 2 * GRID, servers_of(block),
                        count.wired >= (kind == SHAPE_ROUTER ? 3 : 2)};
    needs.is_tall |= kind == SHAPE_SWITCH && count.wired && count.inputs + count.outputs >= 4;
    /* A queue's server has its signals beneath it; web servers call others. */
    needs.is_tall &= kind != SHAPE_SERVER || (block->role && same(block->role, ORR_ROLE_WEB_SERVERS));
    part->shape = shape_create(arena, kind, needs);
    part->tokens = kind == SHAPE_PLACE ? combined(block, "tokens", true) : 0;
    part->subtitle = subtitle_of(arena, part->symbol);
    if (part_is_stack(part) || part_is_absent(part))
        part->title = arena_format(arena, "%s × %zu", part->title, part_is_absent(part) ? 0 : part->symbol->count);

    bool is_all_above = needs_underside(part);
    part->heading = figure_heading(arena, part, is_all_above);
    double y = part->shape.box.height / 2 + 2;
    for (size_t i = 0; !is_all_above && i < part->captions.count; i++)
        PUSH(arena, part->footing, (Lettering){part->captions.items[i], LETTERS_CAPTION, {0, y += LINE_HEIGHT}});
    bool is_narrow = part->shape.seats.count > 1 || kind == SHAPE_TRANSITION;
    part->load = lettering_around(NULL, is_narrow ? LETTERS_SMALL_LOAD : LETTERS_LOAD, part->shape.seats.items[0]);
}

void figure_draw(Arena *arena, ScenePart *part)
{
    choose_main_pins(part);
    SidePins count = count_side_pins(part);
    part->title = shortened(arena, part->name, LONGEST_NAME);
    part->subtitle = "";
    if (part->symbol->count)
        draw_block(arena, part, count);
    else
        draw_port(arena, part);
    spread_pins(part, count);
}

/* Its words stand inside it, and leave room for its share of the time: beneath its name, or else beside that. */
void figure_draw_state(Arena *arena, ScenePart *part)
{
    choose_main_pins(part);
    part->title = shortened(arena, part->name, LONGEST_NAME);
    part->subtitle = part->is_start ? "start state" : "state";
    double first = text_width(part->title, LETTERS_NAME) + (part->captions.count ? 40 : 0);
    double width = fmax(fmax(first, widest_text(part->captions, LETTERS_CAPTION)), 40) + 24;
    part->shape = shape_create(arena, SHAPE_STATE, (ShapeNeeds){width});
    spread_pins(part, (SidePins){0});
}

size_t part_boxes(const ScenePart *part, Box boxes[MOST_BOXES])
{
    size_t count = 0;
    Box symbol = part->shape.box;
    boxes[count++] = symbol;
    if (part->is_start)
        boxes[count++] = (Box){symbol.x - START_MARK, -4, START_MARK - 4, 8};
    if (part->heading.count && part->shape.kind != SHAPE_PORT)
        boxes[count++] = bounds_of_letterings(part->heading);
    if (part->footing.count)
        boxes[count++] = bounds_of_letterings(part->footing);
    for (size_t i = 0; i < count; i++)
        boxes[i] = box_moved(boxes[i], part->at);
    return count;
}

Box part_extent(const ScenePart *part)
{
    Box boxes[MOST_BOXES], extent = NO_BOX;
    for (size_t i = 0, count = part_boxes(part, boxes); i < count; i++)
        extent = box_union(extent, boxes[i]);
    return extent;
}

/* The node's own shape is the symbol, and its label is a table that is laid round it. Graphviz centres a label on the
 * shape, so whatever the table has on one side is balanced by as much room on the other. Sizes are in points. */
#include "symbols.h"

#include "expr/formula.h"

#include <math.h>

#define TABLE "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\">"
/* The report's script finds a queue's slots by this colour. */
#define SLOT_COLOUR "#fbfcfd"

enum {
    SLOTS = 6,
    SLOT_WIDTH = 9,
    SLOT_HEIGHT = 28,
    LINE_HEIGHT = 13,
    NAME_HEIGHT = 19,
    CARD_STEP = 4,
    MARGIN = 8,
    PIN_STEP = 10
};

typedef struct {
    const char *name, *shape;
    int width, height, orientation;
    bool has_slots;
    const char *style;
    double left_inset, right_inset; /* as in Anchors */
    const char *fill;               /* NULL for the paper's, or the load's */
} Symbol;

static const Symbol symbols[] = {
    {"block", "box", 48, 34},
    {"galaxy", "component", 56, 40},
    {"machine", "doublecircle", 40, 40, .left_inset = 3, .right_inset = 3},
    {"station", "circle", 40, 40, .has_slots = true, .right_inset = 3},
    {"queue", "none", 0, SLOT_HEIGHT, .has_slots = true},
    {"server", "circle", 40, 40, .left_inset = 3, .right_inset = 3},
    {"source", "house", 40, 40, .orientation = 270, .right_inset = 7},
    {"sink", "invtrapezium", 44, 32, .left_inset = 3},
    {"router", "octagon", 44, 44, .left_inset = 1, .right_inset = 1},
    {"switch", "diamond", 42, 42, .left_inset = 10, .right_inset = 10},
    {"activity", "box", 44, 34, .has_slots = true, .style = "rounded,filled"},
    {"resource", "cylinder", 40, 36},
    {"delay", "box", 60, 24, .style = "rounded,filled", .left_inset = 2, .right_inset = 2},
    {"place", "circle", 36, 36, .left_inset = 3, .right_inset = 3},
    {"transition", "box", 14, 40},
    {"immediate", "box", 6, 40, .fill = INK},
};

static bool is_zero(const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        if (!is_zero(&value->items[i]))
            return false;
    return value->kind == VALUE_LIST ||
           (value->kind == VALUE_FORMULA && value->formula->kind == FORMULA_CONSTANT && value->formula->number == 0);
}

double initial_tokens(const Block *block)
{
    const Setting *setting = block->symbol && same(block->symbol, "place") ? block_setting(block, "tokens") : NULL;
    if (!setting)
        return 0;
    const Value *value = &setting->value;
    double tokens = value->kind == VALUE_NUMBER ? value->number : 0;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        tokens += value->items[i].kind == VALUE_NUMBER ? value->items[i].number : 0;
    return tokens;
}

static const Symbol *symbol_of(const Block *block)
{
    bool is_galaxy = block->child_count > 0 || !block->star || block->has_twin;
    const char *name = block->symbol ? block->symbol : is_galaxy ? "galaxy" : "block";
    if (same(name, "queue") && (block_setting(block, "servers") || is_galaxy))
        name = "station";
    if (same(name, "transition") && block_setting(block, "time") && is_zero(&block_setting(block, "time")->value))
        name = "immediate";
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (same(symbols[i].name, name))
            return &symbols[i];
    return &symbols[0];
}

static void add_room(Text *label, int width, int height)
{
    text_format(label, "<TD WIDTH=\"%d\" HEIGHT=\"%d\"></TD>", width, height);
}

static void add_slots(Text *label)
{
    text_format(label,
                "<TD><TABLE PORT=\"slots\" BORDER=\"1\" COLOR=\"" INK "\" CELLBORDER=\"0\" CELLSPACING=\"0\" "
                "CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%d\" HEIGHT=\"%d\"><TR>",
                SLOTS * SLOT_WIDTH + 2, SLOT_HEIGHT + 2);
    for (int i = 0; i < SLOTS; i++)
        text_format(label, "<TD BGCOLOR=\"" SLOT_COLOUR "\" %s WIDTH=\"%d\" HEIGHT=\"%d\"></TD>",
                    i ? "BORDER=\"1\" SIDES=\"L\"" : "", SLOT_WIDTH, SLOT_HEIGHT);
    text_add(label, "</TR></TABLE></TD>");
}

static int slots_width(const Symbol *symbol)
{
    return symbol->has_slots ? SLOTS * SLOT_WIDTH + 2 : 0;
}

/* How far the symbol reaches to the left of the shape. */
static int overhang(const Symbol *symbol)
{
    return symbol->width ? slots_width(symbol) : 0;
}

/* What stands inside the shape: the load, or a place's tokens. NULL for nothing. */
static const char *inscription(Arena *arena, const Block *block, double load)
{
    static const char *const dots[] = {NULL, "●", "●●", "●<BR/>●●"};
    double tokens = initial_tokens(block);
    if (!isnan(load))
        return arena_format(arena, "<FONT POINT-SIZE=\"12\" COLOR=\"%s\"><B>%.0f%%</B></FONT>", load_band(load)->ink,
                            100 * load);
    if (tokens < 1 || tokens >= 1e4)
        return tokens < 1 ? NULL : "…";
    return arena_format(arena, "<FONT POINT-SIZE=\"13\">%s</FONT>",
                        (size_t)tokens < COUNT_OF(dots) ? dots[(size_t)tokens] : arena_format(arena, "%.0f", tokens));
}

static void add_figure(Text *label, const Symbol *symbol, const char *inside)
{
    text_format(label,
                "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%d\" "
                "HEIGHT=\"%d\"><TR>",
                slots_width(symbol) + symbol->width, symbol->height + 2);
    if (symbol->has_slots)
        add_slots(label);
    if (symbol->width && !inside)
        add_room(label, symbol->width, symbol->height);
    else if (symbol->width)
        text_format(label, "<TD WIDTH=\"%d\" HEIGHT=\"%d\">%s</TD>", symbol->width, symbol->height + 2, inside);
    text_add(label, "</TR></TABLE>");
}

static void add_edge(Text *label, const char *sides, int width, int height)
{
    text_format(label, "<TD BORDER=\"1\" COLOR=\"" FAINT_INK "\" SIDES=\"%s\" WIDTH=\"%d\" HEIGHT=\"%d\"></TD>", sides,
                width, height);
}

/* The figure on a card, with the edges of two more showing above it and to its right. */
static void add_stack(Text *label, const Symbol *symbol, const char *inside)
{
    const int step = CARD_STEP;
    int width = slots_width(symbol) + symbol->width + 2 * MARGIN, height = symbol->height + 2 * MARGIN;
    text_format(label,
                "<TABLE PORT=\"stack\" BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" "
                "WIDTH=\"%d\" HEIGHT=\"%d\"><TR>",
                width + 2 * step, height + 4 * step);
    add_room(label, step, step);
    add_room(label, step, step);
    add_edge(label, "LT", width - 2 * step, step);
    add_edge(label, "T", step, step);
    add_edge(label, "TR", step, step);
    text_add(label, "</TR><TR>");
    add_room(label, step, step);
    add_edge(label, "LT", step, step);
    add_edge(label, "T", width - 2 * step, step);
    add_edge(label, "TR", step, step);
    add_edge(label, "R", step, step);
    text_add(label, "</TR><TR><TD COLSPAN=\"3\" ROWSPAN=\"3\" BORDER=\"1\" COLOR=\"" FAINT_INK "\">");
    add_figure(label, symbol, inside);
    text_add(label, "</TD>");
    add_edge(label, "R", step, height - 2 * step);
    add_edge(label, "RB", step, height - 2 * step);
    text_add(label, "</TR><TR>");
    add_edge(label, "RB", step, step);
    text_add(label, "</TR><TR>");
    add_room(label, step, step);
    text_add(label, "</TR><TR>");
    add_room(label, step, 2 * step);
    text_add(label, "</TR></TABLE>");
}

/* A row of the label, whose content is moved to the left by half of `shift`. */
static void add_row(Text *label, const char *content, int height, const char *alignment, int shift)
{
    text_format(label, "<TR><TD HEIGHT=\"%d\" VALIGN=\"%s\">%s</TD><TD WIDTH=\"%d\"></TD></TR>", height, alignment,
                content, shift);
}

static const char *heading(const Diagram *diagram, const Block *block, size_t count)
{
    Arena *arena = diagram->arena;
    const char *name = draw_escaped(arena, shortened(arena, count > 1 ? block->array : block->name, 30));
    return arena_format(arena,
                        "<FONT POINT-SIZE=\"10\" COLOR=\"" FAINT_INK "\">%s</FONT><BR/><FONT POINT-SIZE=\"14\"><B>%s%s"
                        "</B></FONT>",
                        draw_escaped(arena, block->class_name), name,
                        count > 1 ? arena_format(arena, " × %zu", count) : "");
}

static const char *caption(Arena *arena, Strings lines)
{
    Text text = {arena};
    for (size_t i = 0; i < lines.count; i++)
        text_format(&text, "%s%s", i ? "<BR/>" : "", draw_escaped(arena, lines.items[i]));
    return lines.count ? arena_format(arena, "<FONT POINT-SIZE=\"11\">%s</FONT>", text_string(&text)) : "";
}

static void set_shape(Agnode_t *node, const Symbol *symbol, double load)
{
    draw_set(node, "shape", symbol->width ? symbol->shape : "plain");
    if (!symbol->width)
        return;
    draw_set(node, "fixedsize", "shape");
    int ring = same(symbol->shape, "doublecircle") ? 8 : 0; /* which Graphviz adds outside */
    draw_number(node, "width", (symbol->width - ring) / 72.0);
    draw_number(node, "height", (symbol->height - ring) / 72.0);
    if (symbol->orientation)
        draw_number(node, "orientation", symbol->orientation);
    draw_set(node, "style", symbol->style ? symbol->style : "filled");
    draw_set(node, "fillcolor", symbol->fill ? symbol->fill : isnan(load) ? PAPER : load_band(load)->colour);
}

/* The ends of the wires, one on the middle line and one below it. See leads.c. */
static void add_pins(Text *label, const char *side)
{
    text_format(
        label,
        "<TD><TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"2\" HEIGHT=\"%d\">",
        3 * PIN_STEP);
    const char *const ports[] = {"above_", "", "return_"};
    for (size_t i = 0; i < COUNT_OF(ports); i++)
        text_format(label, "<TR><TD PORT=\"%s%s\" WIDTH=\"2\" HEIGHT=\"%d\"></TD></TR>", ports[i], side, PIN_STEP);
    text_add(label, "</TABLE></TD>");
}

/* A thin row with a pin in each corner of the label, for wires that go round it. */
static void add_corner_pins(Text *label, const char *edge)
{
    text_format(label, "<TR><TD PORT=\"%s_left\" HEIGHT=\"2\"></TD><TD></TD><TD PORT=\"%s_right\"></TD></TR>", edge,
                edge);
}

static Anchors anchors_of(const Symbol *symbol, bool is_stack)
{
    double right = (symbol->width ? symbol->width : slots_width(symbol)) / 2.0, left = right + overhang(symbol);
    if (is_stack)
        return (Anchors){"stack", "stack", true, left + MARGIN, right + MARGIN + 2 * CARD_STEP};
    /* Graphviz draws a house and a trapezium narrower than their boxes, on the line of the wires. */
    left -= symbol->orientation ? 4 : same(symbol->name, "sink") ? 5 : 0;
    return (Anchors){symbol->has_slots ? "slots" : "",
                     symbol->width ? "" : "slots",
                     true,
                     left,
                     right,
                     symbol->left_inset,
                     symbol->right_inset};
}

Anchors draw_symbol(const Diagram *diagram, Agnode_t *node, const Block *const *blocks, size_t count, double load)
{
    const Symbol *symbol = symbol_of(blocks[0]);
    Text figure = {diagram->arena}, label = {diagram->arena};
    (count > 1 ? add_stack : add_figure)(&figure, symbol, inscription(diagram->arena, blocks[0], load));
    Strings lines = caption_lines(diagram, blocks, count);
    int text_height = (int)fmax(NAME_HEIGHT + LINE_HEIGHT, (double)lines.count * LINE_HEIGHT + 4);
    int shift = overhang(symbol), stack_shift = count > 1 ? 2 * CARD_STEP : 0;

    text_add(&label, TABLE);
    add_corner_pins(&label, "top");
    text_add(&label, "<TR>");
    add_pins(&label, "left");
    text_add(&label, "<TD PORT=\"middle\">" TABLE);
    add_row(&label, heading(diagram, blocks[0], count), text_height, "BOTTOM", shift);
    if (stack_shift) /* of a fixed size, or long words would widen the shift */
        text_format(&label,
                    "<TR><TD><TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%d\" "
                    "HEIGHT=\"%d\"><TR><TD WIDTH=\"%d\"></TD>",
                    slots_width(symbol) + symbol->width + 2 * MARGIN + 2 * stack_shift,
                    symbol->height + 2 * MARGIN + 2 * stack_shift, stack_shift);
    else
        text_add(&label, "<TR><TD>" TABLE "<TR>");
    text_format(&label, "<TD HEIGHT=\"%d\">%s</TD></TR></TABLE></TD></TR>", symbol->height + MARGIN,
                text_string(&figure));
    add_row(&label, caption(diagram->arena, lines), text_height, "TOP", shift);
    text_add(&label, "</TABLE></TD>");
    add_pins(&label, "right");
    text_add(&label, "</TR>");
    add_corner_pins(&label, "bottom");
    text_add(&label, "</TABLE>");
    draw_markup(node, "label", text_string(&label));
    set_shape(node, symbol, load);
    return anchors_of(symbol, count > 1);
}

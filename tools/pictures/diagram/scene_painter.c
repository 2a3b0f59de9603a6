/* A scene in ink, with the loads of its blocks and the shares of its states. */
#include "load_scale.h"
#include "painters.h"

#define SLOT_COLOUR "#fbfcfd"
#define FRAME_INK "#9aa5b1"

enum { RING = 8, MOST_TOKENS = 6, LINK_SLOTS = 4 };

static const double outline_width = 1.4, wire_width = 1.3;

typedef struct {
    Diagram *diagram;
    Drawing *drawing;
    const Scene *scene;
    Spot origin;             /* of the scene */
    DrawnElement **elements; /* by part */
} Painter;

/* The same block in the model, which unlike the draft's knows all that is in it; or NULL. */
static const Block *loaded(const Painter *painter, const Block *block)
{
    return block_at(painter->diagram->source->model->graph.universe, block->path);
}

/* A stack has that of its busiest member. */
static double load_of(const Painter *painter, const ScenePart *part)
{
    double load = NAN;
    for (size_t i = 0; i < part->symbol->count; i++)
        load = fmax(load, diagram_metric(painter->diagram->source, part->symbol->blocks[i], "utilization"));
    painter->diagram->has_loads |= !isnan(load);
    return load;
}

static DrawnElement *add_element(const Painter *painter, const ScenePart *part, ElementKind kind)
{
    Arena *arena = painter->drawing->arena;
    const DraftBlock *symbol = part->symbol;
    const Block *block = symbol->count ? loaded(painter, symbol->blocks[0]) : NULL;
    const char *doc = xml_value(symbol->element, "doc");
    const char *name =
        symbol->count  ? symbol->blocks[0]->path
        : symbol->port ? arena_format(arena, "port %s", part->name)
                       : arena_format(arena, "%s state %s", painter->scene->draft->instance->block.path, part->name);
    DrawnElement *element =
        draw_element(painter->drawing, kind, name, block ? block_tooltip(painter->diagram, block) : doc);
    element->box = box_moved(part->shape.box, plus(part->at, painter->origin));
    if (block)
        PUSH(arena, painter->diagram->parts, (DiagramPart){element->id, block, symbol->count});
    return element;
}

static void paint_words(const Painter *painter, DrawnElement *element, Letterings words, Spot shift)
{
    for (size_t i = 0; i < words.count; i++)
        draw_words(painter->drawing, element, words.items[i], plus(shift, painter->origin), NULL);
}

static void paint_load(const Painter *painter, DrawnElement *element, const ScenePart *part, double load,
                       bool is_inside)
{
    Lettering figure = part->load;
    figure.text = load_text(painter->drawing->arena, load);
    figure.at.x *= is_inside ? part->facing.x : 1;
    if (!isnan(load))
        draw_words(painter->drawing, element, figure, part->at, is_inside ? load_band(load)->ink : NULL);
}

/* ---- Blocks ---- */

static Contour placed_box(Arena *arena, Box box, Spot facing, Spot at)
{
    Contour corners = {0};
    contour_box(arena, &corners, box, (Spot){0, 0});
    return contour_placed(arena, corners, facing, at);
}

static const char *fill_of(ShapeKind kind, double load)
{
    if (kind == SHAPE_BAR)
        return INK;
    bool is_hollow = kind == SHAPE_PLACE || kind == SHAPE_TRANSITION || kind == SHAPE_PORT;
    return !isnan(load) ? load_band(load)->colour : is_hollow ? WHITE : PAPER;
}

/* Those behind it in a stack come without slots of their own. A bare queue is all covered by its load. */
static void paint_symbol(const Painter *painter, DrawnElement *element, const ScenePart *part, Spot at, double load)
{
    const Drawing *drawing = painter->drawing;
    Arena *arena = drawing->arena;
    const Shape *shape = &part->shape;
    bool is_port = shape->kind == SHAPE_PORT, is_front = is_at(at, part->at);
    Paint body = {fill_of(shape->kind, load), is_port ? FAINT_INK : INK, is_port ? 1 : outline_width};
    bool is_covered = !shape->outline.count && !isnan(load);
    draw_contour(drawing, element, contour_placed(arena, shape->outline, part->facing, at), body);
    for (int i = 0; is_front && !is_covered && i * SLOT_WIDTH < shape->slots.width; i++) {
        Box slot = {shape->slots.x + i * SLOT_WIDTH, shape->slots.y, SLOT_WIDTH, shape->slots.height};
        draw_polygon(drawing, element, placed_box(arena, slot, part->facing, at), (Paint){SLOT_COLOUR, INK, 1});
    }
    if (shape->slots.width > 0)
        draw_contour(drawing, element, placed_box(arena, shape->slots, part->facing, at),
                     (Paint){is_covered ? body.fill
                             : is_front ? NULL
                                        : WHITE,
                             INK, outline_width});
    draw_contour(drawing, element, contour_placed(arena, shape->detail, part->facing, at),
                 (Paint){shape->kind == SHAPE_MACHINE ? WHITE : NULL, INK, 1.1});
}

static void paint_tokens(const Painter *painter, DrawnElement *element, const ScenePart *place)
{
    int count = place->tokens > MOST_TOKENS ? 0 : (int)place->tokens;
    if (place->tokens > MOST_TOKENS) {
        const char *text = arena_string(painter->drawing->arena, quantity_text(place->tokens, NULL, 4).text);
        draw_words(painter->drawing, element, lettering_around(text, LETTERS_CAPTION, place->at), painter->origin,
                   NULL);
    }
    for (int i = 0; i < count; i++) {
        double angle = 2 * M_PI * i / count + M_PI, reach = count == 1 ? 0 : 5 + count;
        draw_disc(painter->drawing, element,
                  box_around(plus(place->at, scaled((Spot){cos(angle), sin(angle)}, reach)), 8, 8), (Paint){INK});
    }
}

static DrawnElement *paint_block(const Painter *painter, const ScenePart *part)
{
    double load = load_of(painter, part);
    if (part_is_stack(part)) {
        DrawnElement *cards = draw_element(painter->drawing, ELEMENT_CLUSTER, NULL, NULL);
        for (int card = 2; card > 0; card--)
            paint_symbol(painter, cards, part, plus(part->at, (Spot){card * CARD_STEP, -card * CARD_STEP}), NAN);
    }
    DrawnElement *element = add_element(painter, part, ELEMENT_NODE);
    ScenePart plain = *part;
    /* A load needs the room of a machine's emblem. */
    if (part->shape.kind == SHAPE_MACHINE && !isnan(load))
        plain.shape.detail.count = 0;
    paint_symbol(painter, element, &plain, part->at, load);
    paint_load(painter, element, part, load, true);
    if (isnan(load))
        paint_tokens(painter, element, part);
    paint_words(painter, element, part->heading, part->at);
    paint_words(painter, element, part->footing, part->at);
    return element;
}

/* With its lane, as a link of a map is one element. */
static DrawnElement *paint_link(const Painter *painter, const ScenePart *link)
{
    Arena *arena = painter->drawing->arena;
    double load = load_of(painter, link), length = 24;
    DrawnElement *element = add_element(painter, link, ELEMENT_EDGE);
    Spot ends[] = {link->lane[0]->points.items[0], link->lane[1]->points.items[1]};
    draw_arrow(painter->drawing, element, (Spots){ends, 2},
               isnan(load) ? (Paint){NULL, INK, wire_width}
                           : (Paint){NULL, load_band(load)->colour, load_band(load)->width});
    for (int i = 0; i < LINK_SLOTS; i++) {
        Box slot = {length * i / LINK_SLOTS - length / 2, -5, length / LINK_SLOTS, 10};
        draw_polygon(painter->drawing, element, placed_box(arena, slot, link->facing, link->at),
                     (Paint){WHITE, INK, 1.1});
    }
    paint_load(painter, element, link, load, false);
    paint_words(painter, element, link->heading, link->at);
    return element;
}

static DrawnElement *paint_frame(const Painter *painter, const ScenePart *frame)
{
    DrawnElement *element = add_element(painter, frame, ELEMENT_CLUSTER);
    draw_contour(painter->drawing, element,
                 contour_placed(painter->drawing->arena, frame->shape.outline, frame->facing, frame->at),
                 (Paint){NULL, FRAME_INK, 1});
    paint_load(painter, element, frame, load_of(painter, frame), false);
    paint_words(painter, element, frame->heading, frame->at);
    return element;
}

/* ---- States ---- */

/* From near white to a blue on which dark text can still be read. */
static const char *share_colour(Arena *arena, double share)
{
    double depth = fmin(fmax(share, 0), 1);
    return arena_format(arena, "#%02x%02x%02x", (unsigned)(248 - 80 * depth), (unsigned)(251 - 45 * depth),
                        (unsigned)(255 - 10 * depth));
}

static DrawnElement *paint_state(const Painter *painter, const ScenePart *state)
{
    const Drawing *drawing = painter->drawing;
    Arena *arena = drawing->arena;
    double share = diagram_metric(painter->diagram->source, &painter->scene->draft->instance->block,
                                  arena_format(arena, "share[%s]", state->name));
    painter->diagram->has_shares |= !isnan(share);
    DrawnElement *element = add_element(painter, state, ELEMENT_NODE);
    Spot at = plus(state->at, painter->origin),
         ends[] = {{element->box.x - START_MARK + 4, at.y}, {element->box.x, at.y}};
    draw_contour(drawing, element, contour_placed(arena, state->shape.outline, state->facing, at),
                 (Paint){isnan(share) ? PAPER : share_colour(arena, share), INK, outline_width});
    if (state->is_start) {
        draw_disc(drawing, element, box_around(ends[0], 8, 8), (Paint){INK});
        draw_arrow(drawing, element, (Spots){ends, 2}, (Paint){NULL, INK, wire_width});
    }
    const char *percent = isnan(share) ? "" : arena_string(arena, quantity_text(share, "%", share < 0.1 ? 2 : 3).text);
    const char *second = state->captions.count ? state->captions.items[0] : percent;
    double beside = second == percent || !*percent ? 0 : text_width(percent, LETTERS_CAPTION) + 6;
    draw_words(drawing, element, (Lettering){state->title, LETTERS_NAME, {-beside / 2, *second ? -2 : 4.5}}, at, NULL);
    if (beside > 0)
        draw_words(drawing, element,
                   (Lettering){percent, LETTERS_CAPTION, {text_width(state->title, LETTERS_NAME) / 2 + 3, -2}}, at,
                   NULL);
    draw_words(drawing, element, (Lettering){second, LETTERS_CAPTION, {0, 12}}, at, NULL);
    return element;
}

/* ---- Lines ---- */

static void paint_line(const Painter *painter, const SceneLine *line)
{
    Drawing *drawing = painter->drawing;
    const char *doc = line->kind == LINE_TRANSITION ? xml_value(line->element, "doc") : NULL;
    DrawnElement *element = draw_element(drawing, ELEMENT_EDGE, NULL, doc ? doc : line->id);
    element->from = painter->elements[line->from.part->number];
    element->to = painter->elements[line->to.part->number];
    for (size_t i = 0; i < line->points.count; i++)
        PUSH(drawing->arena, element->points, plus(line->points.items[i], painter->origin));
    Spots points = element->points;
    Paint paint = line->is_signal ? (Paint){NULL, FAINT_INK, 1, true} : (Paint){NULL, INK, wire_width};
    if (line->kind == LINE_LANE || line->is_inhibitor)
        draw_line(drawing, element, points, line->is_inhibitor ? paint : (Paint){0});
    else
        draw_arrow(drawing, element, points, paint);
    Spot ring = towards(points.items[points.count - 1], points.items[points.count - 2], RING / 2.0);
    if (line->is_inhibitor)
        draw_disc(drawing, element, box_around(ring, RING, RING), (Paint){WHITE, INK, wire_width});
    paint_words(painter, element, line->labels, (Spot){0, 0});
}

/* Only a machine's scene has an origin of its own. */
static void paint_at(Diagram *diagram, Drawing *drawing, const Scene *scene, Spot origin)
{
    Painter painter = {diagram, drawing, scene, origin, ARENA_NEW(drawing->arena, DrawnElement *, scene->parts.count)};
    for (size_t i = 0; i < scene->frames.count; i++)
        paint_frame(&painter, scene->frames.items[i]);
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        part->number = i;
        painter.elements[i] = (scene->draft->is_machine ? paint_state
                               : part->inside           ? paint_frame
                               : part_is_carried(part)  ? paint_link
                                                        : paint_block)(&painter, part);
        if (part->inside)
            paint_at(diagram, drawing, part->inside, part->at);
    }
    for (size_t i = 0; i < scene->lines.count; i++)
        paint_line(&painter, scene->lines.items[i]);
}

void paint_scene(Diagram *diagram, Drawing *drawing, const Scene *scene)
{
    diagram->scene = scene;
    paint_at(diagram, drawing, scene, (Spot){0, 0});
}

#include "scene_json.h"

#include "vocabulary.h"

static void write_length(Writer *writer, const char *key, double length)
{
    number_field(writer, key, round(1000 * length) / 1000 + 0.0);
}

static void write_coordinates(Writer *writer, Spot spot)
{
    write_length(writer, "x", spot.x);
    write_length(writer, "y", spot.y);
}

static void write_spot(Writer *writer, const char *key, Spot spot)
{
    open_object(writer, key, 0);
    write_coordinates(writer, spot);
    close_nested(writer);
}

static void write_spots(Writer *writer, const char *key, Spots spots)
{
    open_list(writer, key, 0);
    for (size_t i = 0; i < spots.count; i++)
        write_spot(writer, NULL, spots.items[i]);
    close_nested(writer);
}

static void write_box_members(Writer *writer, Box box)
{
    write_coordinates(writer, (Spot){box.x, box.y});
    write_length(writer, "width", box.width);
    write_length(writer, "height", box.height);
}

static void write_box(Writer *writer, const char *key, Box box)
{
    open_object(writer, key, 0);
    write_box_members(writer, box);
    close_nested(writer);
}

static void write_letterings(Writer *writer, const char *key, Letterings letterings)
{
    open_list(writer, key, 0);
    for (size_t i = 0; i < letterings.count; i++) {
        open_object(writer, NULL, 0);
        text_field(writer, "text", letterings.items[i].text);
        text_field(writer, "style", typefaces[letterings.items[i].style].name);
        write_spot(writer, "at", letterings.items[i].at);
        write_box_members(writer, lettering_box(letterings.items[i]));
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_shape(Writer *writer, const char *key, const Shape *shape)
{
    open_object(writer, key, 0);
    text_field(writer, "name", shape_names[shape->kind]);
    write_box(writer, "box", shape->box);
    text_field(writer, "outline", contour_text(writer_arena(writer), shape->outline));
    text_field(writer, "detail", contour_text(writer_arena(writer), shape->detail));
    if (shape->slots.width > 0)
        write_box(writer, "slots", shape->slots);
    else
        text_field(writer, "slots", NULL);
    write_spots(writer, "seats", shape->seats);
    close_nested(writer);
}

void write_shapes(Writer *writer)
{
    open_object(writer, "shapes", 2);
    for (ShapeKind kind = SHAPE_BLOCK; kind <= SHAPE_STATE; kind++) {
        Shape shape = shape_create(writer_arena(writer), kind, (ShapeNeeds){0});
        write_shape(writer, shape_names[kind], &shape);
    }
    close_nested(writer);
}

static void write_pins(Writer *writer, const ScenePart *part)
{
    open_list(writer, "pins", 0);
    for (const Pin *pin = part->pins.items; pin && pin < part->pins.items + part->pins.count; pin++) {
        open_object(writer, NULL, 0);
        text_field(writer, "port", pin->port);
        flag_field(writer, "is_input", pin->is_input);
        flag_field(writer, "is_bus", pin->is_bus);
        flag_field(writer, "is_main", pin->is_main);
        flag_field(writer, "is_wired", pin->wires > 0);
        flag_field(writer, "is_optional", pin->is_optional);
        write_coordinates(writer,
                          pin->is_main ? (Spot){pin->x, 0} : shape_rim(&part->shape, (Spot){pin->x, 0}, (Spot){0, 1}));
        close_nested(writer);
    }
    close_nested(writer);
}

/* All that is about its centre, and so stays the same when it moves. */
static void write_figure(Writer *writer, ScenePart part)
{
    part.at = (Spot){0, 0};
    open_object(writer, "figure", 0);
    text_field(writer, "title", part.title);
    text_field(writer, "subtitle", part.subtitle);
    write_names(writer, "captions", part.captions);
    write_shape(writer, "shape", &part.shape);
    flag_field(writer, "is_stack", part_is_stack(&part));
    flag_field(writer, "is_start", part.is_start);
    number_field(writer, "tokens", part.tokens);
    write_pins(writer, &part);
    write_letterings(writer, "heading", part.heading);
    write_letterings(writer, "footing", part.footing);
    open_object(writer, "load", 0);
    text_field(writer, "style", typefaces[part.load.style].name);
    write_spot(writer, "at", part.load.at);
    close_nested(writer);
    Box boxes[MOST_BOXES];
    open_list(writer, "boxes", 0);
    for (size_t i = 0, count = part_boxes(&part, boxes); i < count; i++)
        write_box(writer, NULL, boxes[i]);
    close_nested(writer);
    close_nested(writer);
}

static void write_end(Writer *writer, const char *key, const LineEnd *end)
{
    open_object(writer, key, 0);
    text_field(writer, "block", end->part->name);
    text_field(writer, "port", end->pin->port);
    text_field(writer, "slot", end->slot);
    flag_field(writer, "is_main", end->pin->is_main);
    write_spot(writer, "outward", end->anchor.outward);
    write_spot(writer, "lead", end->anchor.lead);
    close_nested(writer);
}

static void write_line(Writer *writer, const SceneLine *line)
{
    static const char *const kinds[] = {"wire", "lane", "stub", "transition"};
    open_object(writer, NULL, 0);
    text_field(writer, "id", line->id);
    text_field(writer, "kind", kinds[line->kind]);
    write_end(writer, "from", &line->from);
    write_end(writer, "to", &line->to);
    flag_field(writer, "is_signal", line->is_signal);
    flag_field(writer, "is_inhibitor", line->is_inhibitor);
    write_names(writer, "words", line->words);
    write_spots(writer, "bends", line->bends);
    write_spots(writer, "points", line->points);
    write_letterings(writer, "labels", line->labels);
    close_nested(writer);
}

void write_scene(Writer *writer, const void *scene)
{
    static const SheetColumn columns[] = {{"name"}, {"x", ""}, {"y", ""}};
    const Scene *self = scene;
    open_sheet(writer, &(Sheet){"parts", columns, COUNT_OF(columns)});
    for (size_t i = 0; i < self->parts.count; i++) {
        const ScenePart *part = self->parts.items[i];
        open_row(writer);
        text_cell(writer, part->name);
        number_cell(writer, round(10 * part->at.x) / 10 + 0.0);
        number_cell(writer, round(10 * part->at.y) / 10 + 0.0);
        write_spot(writer, "facing", part->facing);
        flag_field(writer, "is_carried", part_is_carried(part));
        write_figure(writer, *part);
        close_row(writer);
    }
    close_sheet(writer);
    open_list(writer, "lines", 2);
    for (size_t i = 0; i < self->lines.count; i++)
        write_line(writer, self->lines.items[i]);
    close_nested(writer);
}

/* Opened galaxies and machines. Each is laid out on its own, and then placed as one large part. */
#include "stages.h"

enum { PADDING = 30, TITLE_HEIGHT = 10, ROOM_OF_A_LOAD = 60 };

static bool is_port(const ScenePart *part)
{
    return part->shape.kind == SHAPE_PORT;
}

static void move_spots(Spots spots, Spot shift)
{
    for (size_t i = 0; i < spots.count; i++)
        spots.items[i] = plus(spots.items[i], shift);
}

static void move_scene(const Scene *scene, Spot shift)
{
    for (size_t i = 0; i < scene->parts.count; i++)
        scene->parts.items[i]->at = plus(scene->parts.items[i]->at, shift);
    for (size_t i = 0; i < scene->frames.count; i++)
        scene->frames.items[i]->at = plus(scene->frames.items[i]->at, shift);
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        move_spots(line->points, shift);
        move_spots(line->bends, shift);
        for (size_t k = 0; k < line->labels.count; k++)
            line->labels.items[k].at = plus(line->labels.items[k].at, shift);
    }
}

/* Without its own ports, which will be gone. */
static Box content_of(const Scene *inside)
{
    Scene kept = {.frames = inside->frames};
    for (size_t i = 0; i < inside->parts.count; i++)
        if (!is_port(inside->parts.items[i]))
            PUSH(inside->arena, kept.parts, inside->parts.items[i]);
    for (size_t i = 0; i < inside->lines.count; i++)
        if (!is_port(inside->lines.items[i]->from.part) && !is_port(inside->lines.items[i]->to.part))
            PUSH(inside->arena, kept.lines, inside->lines.items[i]);
    return scene_extent(&kept);
}

/* The height at which the flow comes in, or else goes out. */
static double level_of(const Scene *inside, Box content)
{
    double level = box_centre(content).y;
    for (size_t i = 0; i < inside->lines.count; i++) {
        const ScenePart *from = inside->lines.items[i]->from.part, *to = inside->lines.items[i]->to.part;
        if (is_port(from) && !is_port(to) && same(from->name, "in"))
            return to->at.y;
        if (is_port(to) && !is_port(from) && same(to->name, "out"))
            level = from->at.y;
    }
    return level;
}

void frame_part(Scene *scene, ScenePart *part, Scene *inside)
{
    Box content = content_of(inside);
    Spot origin = snapped((Spot){box_centre(content).x, level_of(inside, content)});
    move_scene(inside, scaled(origin, -1));
    content = box_grown(box_moved(content, scaled(origin, -1)), PADDING);
    double name = text_width(part->title, LETTERS_NAME), class = text_width(part->subtitle, LETTERS_CLASS);
    double half = snap(fmax(content.width, name + class + 3 * GRID + ROOM_OF_A_LOAD) / 2);
    double top = snap(content.y - TITLE_HEIGHT), baseline = top + 18;
    part->inside = inside;
    part->shape = (Shape){SHAPE_FRAME, {-half, top, 2 * half, snap(content.y + content.height) - top}, .is_tall = true};
    contour_box(scene->arena, &part->shape.outline, part->shape.box, (Spot){GRID, GRID});
    part->heading = part->footing = (Letterings){0};
    PUSH(scene->arena, part->heading, (Lettering){part->title, LETTERS_NAME, {GRID - half + name / 2, baseline}});
    PUSH(scene->arena, part->heading,
         (Lettering){part->subtitle, LETTERS_CLASS, {GRID - half + name + 6 + class / 2, baseline}});
    part->load = (Lettering){NULL, LETTERS_LOAD, {half - ROOM_OF_A_LOAD / 2.0, baseline}};
    part->tokens = 0;
}

/* ---- Moving out ---- */

static bool slots_agree(const char *one, const char *other)
{
    return !one || !other || same(one, "*") || same(other, "*") || same(one, other);
}

static bool is_at_port(const LineEnd *end, const ScenePart *frame, const ScenePart *port)
{
    return end->part == port || (end->part == frame && end->pin->port && same(end->pin->port, port->name));
}

static SceneLine *joined(Arena *arena, const SceneLine *first, const SceneLine *second)
{
    SceneLine line = {arena_format(arena, "%s, %s", first->id, second->id),
                      LINE_WIRE,
                      first->from,
                      second->to,
                      first->element,
                      first->is_signal && second->is_signal,
                      second->is_inhibitor};
    if (!line.from.label)
        line.from.label = second->from.label;
    if (!line.to.label && !line.is_inhibitor)
        line.to.label = first->to.label;
    return arena_copy(arena, &line, 1, sizeof line);
}

/* Each line that comes to the port goes on as each that leaves it. */
static void pass_through(Scene *scene, const ScenePart *frame, const ScenePart *port)
{
    SceneLines kept = {0}, coming = {0}, going = {0};
    for (size_t i = 0; i < scene->lines.count; i++) {
        SceneLine *line = scene->lines.items[i];
        SceneLines *list = is_at_port(&line->to, frame, port)     ? &coming
                           : is_at_port(&line->from, frame, port) ? &going
                                                                  : &kept;
        PUSH(scene->arena, *list, line);
    }
    for (size_t i = 0; i < coming.count; i++)
        for (size_t k = 0; k < going.count; k++)
            if (slots_agree(coming.items[i]->to.slot, going.items[k]->from.slot))
                PUSH(scene->arena, kept, joined(scene->arena, coming.items[i], going.items[k]));
    scene->lines = kept;
}

static void adopt(Arena *arena, SceneParts *parts, ScenePart *part, const ScenePart *frame)
{
    part->enclosed = part->enclosed ? part->enclosed : frame;
    PUSH(arena, *parts, part);
}

static void dissolve(Scene *scene, ScenePart *frame, SceneParts *parts)
{
    const Scene *inside = frame->inside;
    frame->inside = NULL;
    move_scene(inside, frame->at);
    PUSH(scene->arena, scene->frames, frame);
    for (size_t i = 0; i < inside->frames.count; i++)
        adopt(scene->arena, &scene->frames, inside->frames.items[i], frame);
    for (size_t i = 0; i < inside->lines.count; i++)
        PUSH(scene->arena, scene->lines, inside->lines.items[i]);
    for (size_t i = 0; i < inside->parts.count; i++)
        if (is_port(inside->parts.items[i]))
            pass_through(scene, frame, inside->parts.items[i]);
        else
            adopt(scene->arena, parts, inside->parts.items[i], frame);
    size_t kept = 0;
    for (size_t i = 0; i < scene->lines.count; i++)
        if (scene->lines.items[i]->from.part != frame && scene->lines.items[i]->to.part != frame)
            scene->lines.items[kept++] = scene->lines.items[i];
    scene->lines.count = kept;
}

void dissolve_frames(Scene *scene)
{
    SceneParts parts = {0};
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        if (part->inside && !part->inside->draft->is_machine)
            dissolve(scene, part, &parts);
        else
            PUSH(scene->arena, parts, part);
    }
    scene->parts = parts;
}

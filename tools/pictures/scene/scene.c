#include "anchors.h"
#include "figure.h"
#include "graph/network_parts.h"
#include "stages.h"

/* A flow that shifts sideways by no more than this says nothing of which way its blocks face. */
enum { LEAST_SHIFT = 4 * GRID };

void number_parts(const Scene *scene)
{
    for (size_t i = 0; i < scene->parts.count; i++)
        scene->parts.items[i]->number = i;
}

double page_excess(double width, double height)
{
    return fmax(1, fmax(width / PAGE_WIDTH, height / PAGE_HEIGHT));
}

Box scene_extent(const Scene *scene)
{
    Box extent = NO_BOX;
    for (size_t i = 0; i < scene->parts.count; i++)
        extent = box_union(extent, part_extent(scene->parts.items[i]));
    for (size_t i = 0; i < scene->frames.count; i++)
        extent = box_union(extent, part_extent(scene->frames.items[i]));
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        extent = box_union(extent, box_union(bounds_of_spots(line->points), bounds_of_letterings(line->labels)));
    }
    return extent.width < 0 ? (Box){0} : extent;
}

size_t count_crossings(const SceneLine *one, const SceneLine *other)
{
    size_t count = 0;
    for (size_t i = 1; i < one->points.count; i++)
        for (size_t k = 1; k < other->points.count; k++)
            count += segments_cross(one->points.items[i - 1], one->points.items[i], other->points.items[k - 1],
                                    other->points.items[k]);
    return count;
}

Boxes scene_obstacles(const Scene *scene, Arena *arena)
{
    Boxes all = {0};
    Box boxes[MOST_BOXES];
    for (size_t i = 0; i < scene->parts.count; i++)
        for (size_t k = 0, count = part_boxes(scene->parts.items[i], boxes); k < count; k++)
            PUSH(arena, all, boxes[k]);
    for (size_t i = 0; i < scene->frames.count; i++)
        for (size_t k = 1, count = part_boxes(scene->frames.items[i], boxes); k < count; k++)
            PUSH(arena, all, boxes[k]);
    return all;
}

/* A block whose flow comes only from the right and goes only to the left, as on a way back, faces left. */
static void turn_parts(const Scene *scene)
{
    enum { LEFTWARD = 1, RIGHTWARD = 2 };
    SCRATCH_ARENA(scratch);
    number_parts(scene);
    int *flows = ARENA_NEW(&scratch, int, scene->parts.count);
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        if (line->kind != LINE_WIRE)
            continue;
        double shift = line->to.part->at.x - line->from.part->at.x;
        int flow = shift < -LEAST_SHIFT ? LEFTWARD : shift > LEAST_SHIFT ? RIGHTWARD : 0;
        flows[line->from.part->number] |= line->from.pin->is_main ? flow : 0;
        /* What hangs on a router points at it. */
        flows[line->to.part->number] |= line->to.pin->is_main && !line->to.part->is_attached ? flow : 0;
    }
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        part->facing = (Spot){flows[i] == LEFTWARD && part_can_turn(part) ? -1 : 1, 0};
    }
}

/* A branching needs its top if one of its ways leads up, or if it has three. */
static void open_tops(const Scene *scene)
{
    for (int is_open = 0; is_open <= 1; is_open++) {
        for (size_t i = 0; i < scene->lines.count; i++) {
            const SceneLine *line = scene->lines.items[i];
            ScenePart *part = line->from.part;
            bool is_due = !is_open || line->from.pin->wires >= 3 || line->to.part->at.y < part->at.y - LEAST_SHIFT;
            if (line->kind == LINE_WIRE && end_branches(&line->from) && is_due && part->has_top_exit != is_open) {
                part->has_top_exit = is_open;
                part->heading = figure_heading(scene->arena, part, true);
            }
        }
    }
}

double draw_lines(Scene *scene)
{
    if (scene->draft->is_machine)
        return draw_transitions(scene);
    turn_parts(scene);
    open_tops(scene);
    draw_lanes(scene);
    double cost = route_wires(scene);
    return cost + label_wires(scene);
}

/* An array's members stay shut, since they would fill the page with copies. */
static bool can_open(const ScenePart *part)
{
    const Block *block = part->symbol->count == 1 && !part_is_absent(part) ? part->symbol->blocks[0] : NULL;
    const BlockClass *class = block ? ((const Instance *)block)->class : NULL;
    size_t first = 0;
    while (block && block->array && !block_is_in(block->parent->children[first], block->array))
        first++;
    return class && class->galaxy && (!block->array || stack_height(block->parent, first) == 1);
}

static Scene *compose(Draft *draft, const SceneOptions *options, bool hides_ports)
{
    Scene *scene = scene_plan(draft, options, hides_ports);
    for (size_t i = 0; options->depth > 1 && i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        Draft *inner = can_open(part) ? draft_open(draft, part->symbol->blocks[0]) : NULL;
        if (inner && inner->blocks.count)
            frame_part(scene, part, compose(inner, &(SceneOptions){options->model, options->depth - 1}, true));
    }
    if (draft->is_machine) {
        place_states(scene);
    } else {
        find_lanes(scene);
        place_parts(scene);
        dissolve_frames(scene);
    }
    draw_lines(scene);
    return scene;
}

Scene *scene_create(Draft *draft, const SceneOptions *options)
{
    /* What cannot be edited needs no ports to draw wires from. */
    return compose(draft, options, draft->is_built_in);
}

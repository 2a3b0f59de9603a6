/* A network that is wired by hand, as its topology: a link that has no place of its own stands on a straight line from
 * one router to the next, keeping to the right, with its queue near the sender. */
#include "captions.h"
#include "figure.h"
#include "graph/network_parts.h"
#include "sites.h"
#include "stages.h"

#include <orrery/roles.h>

enum { LANE_OFFSET = 7, QUEUE_OFFSET = 26, QUEUE_LENGTH = 24, MOST_WORDED_LINKS = 40, FEWEST_STUBS = 4 };

enum { COST_COVERED = 10, COST_OF_LOAD = 5, COST_OF_WIRE = 2 };

typedef struct {
    SceneLine *in, *out;
    size_t lines, served; /* all its lines, and those from a slot of its own to a side port */
} Surroundings;

static bool is_router_end(const LineEnd *end)
{
    return end->part->shape.kind == SHAPE_ROUTER && !part_is_stack(end->part) && end->pin->is_main;
}

static bool can_be_carried(const ScenePart *part, const Surroundings *own)
{
    const Block *block = part->symbol->count == 1 ? part->symbol->blocks[0] : NULL;
    return block && (block_is_link(block) || (block->role && same(block->role, ORR_ROLE_DELAY))) && !part->is_placed &&
           !part->inside && own->lines == 2 && own->in && own->out && own->out->from.pin->is_main &&
           is_router_end(&own->in->from) && is_router_end(&own->out->to) && own->in->from.part != own->out->to.part;
}

static void carry(Arena *arena, ScenePart *link, const Surroundings *own)
{
    link->lane[0] = own->in;
    link->lane[1] = own->out;
    own->in->kind = own->out->kind = LINE_LANE;
    own->in->from.part->has_lanes = own->out->to.part->has_lanes = true;
    link->shape = shape_create(arena, SHAPE_LINK, (ShapeNeeds){0});
    link->footing = link->heading = (Letterings){0};
    for (size_t i = 0; i < link->pins.count; i++)
        link->pins.items[i].x = !link->pins.items[i].is_main ? 0 : link->pins.items[i].is_input ? -GRID : GRID;
}

static bool serves(const LineEnd *end, const LineEnd *other)
{
    return end->slot && end->part->shape.kind != SHAPE_ROUTER && !other->pin->is_main && other->label;
}

static void cut_short(Arena *arena, SceneLine *line, LineEnd *hub, LineEnd *own)
{
    line->kind = LINE_STUB;
    line->is_signal = true;
    own->label = arena_format(arena, "%s %s %s", own->label, own == &line->from ? "to" : "from", hub->part->title);
    hub->label = NULL;
}

/* A queue keeps its two ends. */
static void find_attached(const Scene *scene)
{
    const ScenePart **partners = ARENA_NEW(scene->arena, const ScenePart *, scene->parts.count);
    for (size_t i = 0; i < 2 * scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i / 2];
        ScenePart *own = i % 2 ? line->to.part : line->from.part, *other = i % 2 ? line->from.part : line->to.part;
        if (line->kind == LINE_STUB)
            continue;
        bool is_first = !partners[own->number];
        own->is_attached = (is_first || (own->is_attached && partners[own->number] == other)) && other->has_lanes &&
                           line->kind == LINE_WIRE && own->shape.slots.width == 0 && !own->inside &&
                           own->symbol->count == 1 && own->shape.kind != SHAPE_ROUTER && own->shape.seats.count == 1;
        partners[own->number] = other;
    }
}

void find_lanes(Scene *scene)
{
    number_parts(scene);
    Surroundings *all = ARENA_NEW(scene->arena, Surroundings, scene->parts.count);
    for (size_t i = 0; i < scene->lines.count; i++) {
        SceneLine *line = scene->lines.items[i];
        Surroundings *from = &all[line->from.part->number], *to = &all[line->to.part->number];
        from->out = to->in = line;
        from->lines++;
        to->lines++;
        from->served += serves(&line->from, &line->to);
        to->served += serves(&line->to, &line->from);
    }
    bool is_network = false;
    for (size_t i = 0; i < scene->parts.count; i++) {
        if (can_be_carried(scene->parts.items[i], &all[i]))
            carry(scene->arena, scene->parts.items[i], &all[i]);
        is_network |= part_is_carried(scene->parts.items[i]);
    }
    for (size_t i = 0; is_network && i < scene->lines.count; i++) {
        SceneLine *line = scene->lines.items[i];
        if (serves(&line->from, &line->to) && all[line->from.part->number].served >= FEWEST_STUBS)
            cut_short(scene->arena, line, &line->from, &line->to);
        else if (serves(&line->to, &line->from) && all[line->to.part->number].served >= FEWEST_STUBS)
            cut_short(scene->arena, line, &line->to, &line->from);
    }
    find_attached(scene);
}

/* ---- Drawing ---- */

static Spot right_of(const ScenePart *link)
{
    return scaled(left_of(link->facing), -1);
}

static Spot rim_of(const ScenePart *router, Spot aside, Spot heading)
{
    double reach = contour_reach(router->shape.outline, aside, heading);
    return plus(plus(router->at, aside), scaled(heading, isinf(reach) ? 0 : reach));
}

static void set_ends(Arena *arena, SceneLine *line, Spot from, Spot to)
{
    line->points = (Spots){0};
    PUSH(arena, line->points, from);
    PUSH(arena, line->points, to);
    line->from.anchor = (Anchor){from};
    line->to.anchor = (Anchor){to};
}

/* `rank` counts the links that go the same way. */
static void lay_lane(Arena *arena, ScenePart *link, size_t rank)
{
    const ScenePart *sender = link->lane[0]->from.part, *receiver = link->lane[1]->to.part;
    link->facing = is_at(sender->at, receiver->at) ? (Spot){1, 0} : heading_of(sender->at, receiver->at);
    Spot heading = link->facing, aside = scaled(right_of(link), LANE_OFFSET * (1 + 1.7 * (double)rank));
    Spot start = rim_of(sender, aside, heading), end = rim_of(receiver, aside, scaled(heading, -1));
    link->at = plus(start, scaled(heading, fmin(QUEUE_OFFSET, distance_between(start, end) / 2)));
    set_ends(arena, link->lane[0], start, plus(link->at, scaled(heading, -QUEUE_LENGTH / 2.0)));
    set_ends(arena, link->lane[1], plus(link->at, scaled(heading, QUEUE_LENGTH / 2.0)), end);
    Box load = box_beside(scaled(right_of(link), 8), right_of(link), text_width("100%", LETTERS_SMALL_LOAD), GRID);
    link->load = lettering_around(NULL, LETTERS_SMALL_LOAD, box_centre(load));
    link->heading = (Letterings){0};
}

/* How much is in the way of words in this box: lanes, wires that are still to come, and other parts. */
static double crowding(const Scene *scene, const ScenePart *own, Box box)
{
    double cost = 0;
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        if (line->kind == LINE_LANE)
            cost += COST_COVERED * segment_meets_box(line->points.items[0], line->points.items[1], box_grown(box, 3));
        else if (line->kind == LINE_WIRE)
            cost += COST_OF_WIRE * segment_meets_box(line->from.part->at, line->to.part->at, box_grown(box, 12));
    }
    for (size_t i = 0; i < scene->parts.count; i++) {
        const ScenePart *part = scene->parts.items[i];
        Box boxes[MOST_BOXES];
        for (size_t k = 0, count = part == own ? 0 : part_boxes(part, boxes); k < count; k++)
            cost += COST_COVERED * boxes_meet(box_grown(box, 4), boxes[k]);
        if (part_is_carried(part))
            cost += COST_OF_LOAD * boxes_meet(box, box_around(plus(part->at, part->load.at), 28, 12));
    }
    return cost;
}

/* `choices` are about the part's centre, best first. Gives whether it has found one that is clear. */
static bool settle_heading(const Scene *scene, ScenePart *part, const Box *choices, size_t count)
{
    double least = INFINITY;
    for (size_t i = 0; i < count && least > 0; i++) {
        double cost = crowding(scene, part, box_moved(choices[i], part->at));
        if (cost < least)
            centre_letterings(part->heading, box_centre(choices[i]));
        least = fmin(least, cost);
    }
    return least < COST_COVERED;
}

static void word_node(const Scene *scene, ScenePart *node)
{
    static const Spot spots[] = {{0, -24},  {0, 27},  {-26, 0},   {26, 0},   {-26, -24}, {26, -24},
                                 {-26, 24}, {26, 24}, {-38, -28}, {38, -28}, {-38, 28},  {38, 28}};
    node->heading = figure_heading(scene->arena, node, true);
    Box size = bounds_of_letterings(node->heading), choices[COUNT_OF(spots)];
    for (size_t i = 0; i < COUNT_OF(spots); i++)
        choices[i] =
            box_beside(scaled(spots[i], node->shape.box.height / SHAPE_HEIGHT), spots[i], size.width, size.height);
    settle_heading(scene, node, choices, COUNT_OF(choices));
}

static const char *figures_of(Arena *arena, const Block *link)
{
    double rate = number_setting(link, "rate"), delay = number_setting(link, "delay");
    Strings figures = {0};
    if (isfinite(rate))
        PUSH(arena, figures, arena_string(arena, quantity_text(rate, "bit/s", 3).text));
    if (delay > 0)
        PUSH(arena, figures, arena_string(arena, quantity_text(delay, "s", 3).text));
    if (link_is_down(link))
        PUSH(arena, figures, "down");
    return listed(arena, figures, ", ");
}

static bool settle_beside_lane(const Scene *scene, ScenePart *link)
{
    static const double shares[] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74};
    Box size = bounds_of_letterings(link->heading), choices[COUNT_OF(shares)];
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        Spot on = between(link->lane[0]->points.items[0], link->lane[1]->points.items[1], shares[i]);
        choices[i] = box_beside(plus(minus(on, link->at), scaled(right_of(link), 6)), scaled(right_of(link), 9),
                                size.width, size.height);
    }
    return settle_heading(scene, link, choices, COUNT_OF(choices));
}

/* One of an array is known by its routers, and is silent if the way back has already said the same. Where there is no
 * room, a link loses its name and then its figures. */
static void word_link(const Scene *scene, ScenePart *link, Map *said)
{

    Arena *arena = scene->arena;
    const Block *block = link->symbol->blocks[0];
    const ScenePart *sender = link->lane[0]->from.part, *receiver = link->lane[1]->to.part;
    const char *figures = block_is_link(block) ? figures_of(arena, block) : listed(arena, link->captions, ", ");
    if (block->array && map_get(said, arena_format(arena, "%zu %zu %s", receiver->number, sender->number, figures)))
        return;
    map_put(arena, said, arena_format(arena, "%zu %zu %s", sender->number, receiver->number, figures), link);
    if (!block->array)
        PUSH(arena, link->heading, (Lettering){link->title, LETTERS_NAME, {0, -LINE_HEIGHT}});
    if (*figures)
        PUSH(arena, link->heading, (Lettering){figures, LETTERS_CAPTION});
    while (link->heading.count && !settle_beside_lane(scene, link))
        link->heading = (Letterings){link->heading.items + 1, link->heading.count - 1};
}

void draw_lanes(Scene *scene)
{
    Map counts = {0}, said = {0};
    size_t links = 0;
    number_parts(scene);
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        if (part_stands_free(part))
            part->heading = part->footing = (Letterings){0};
        if (!part_is_carried(part))
            continue;
        const char *key =
            arena_format(scene->arena, "%zu %zu", part->lane[0]->from.part->number, part->lane[1]->to.part->number);
        size_t *count = map_get(&counts, key);
        if (!count)
            map_put(scene->arena, &counts, key, count = ARENA_NEW(scene->arena, size_t, 1));
        lay_lane(scene->arena, part, (*count)++);
        links++;
    }
    for (size_t i = 0; i < scene->parts.count; i++)
        if (part_stands_free(scene->parts.items[i]))
            word_node(scene, scene->parts.items[i]);
    for (size_t i = 0; links <= MOST_WORDED_LINKS && i < scene->parts.count; i++)
        if (part_is_carried(scene->parts.items[i]))
            word_link(scene, scene->parts.items[i], &said);
}

/* Finds a port's name a place at its own wire: near the port, clear of all else, and not where wires run together. */
#include "stages.h"

enum { GAP = 3, HEIGHT = 10, REACH = 40 * GRID, CLEARANCE = 6 };
/* In units of distance from the port. */
enum {
    COST_COLLISION = 900,
    COST_SHARED = 500,
    COST_DOUBT = 150,
    COST_SECOND_CHOICE = 14,
    COST_BENEATH = 50,
    COST_OVERHANG = 70
};

/* Once it is spent, labels look at nothing but their own wires. */
static const double most_work = 3e7;

typedef struct {
    Spot from, to;
    const SceneLine *line;
} Stretch;

typedef struct {
    Scene *scene;
    Arena *scratch;
    double work;     /* the boxes and lines that were looked at */
    Boxes obstacles; /* the labels join them */
    /* Near the end that is being labelled: */
    Boxes boxes;
    VECTOR(Stretch) stretches;
    const SceneLine *line;
    const LineEnd *end;
} Labelling;

static const LineEnd *end_like(const Labelling *labelling, const SceneLine *line)
{
    return labelling->end == &labelling->line->from ? &line->from : &line->to;
}

/* Whether the label is as true of the other wire. */
static bool holds_for(const Labelling *labelling, const SceneLine *other)
{
    const LineEnd *own = labelling->end, *its = end_like(labelling, other);
    return other == labelling->line ||
           (its->pin == own->pin && !own->slot && !its->slot && is_at(its->anchor.at, own->anchor.at));
}

static void gather(Labelling *labelling)
{
    Box area = box_grown(box_around(labelling->end->anchor.at, 0, 0), REACH + 20 * GRID);
    labelling->boxes.count = labelling->stretches.count = 0;
    labelling->work += (double)(labelling->obstacles.count + labelling->scene->lines.count);
    if (labelling->work > most_work)
        return;
    for (size_t i = 0; i < labelling->obstacles.count; i++)
        if (boxes_meet(area, labelling->obstacles.items[i]))
            PUSH(labelling->scratch, labelling->boxes, labelling->obstacles.items[i]);
    for (size_t i = 0; i < labelling->scene->lines.count; i++) {
        const SceneLine *line = labelling->scene->lines.items[i];
        for (size_t k = 1; k < line->points.count; k++)
            if (boxes_meet(area, box_between(line->points.items[k - 1], line->points.items[k])))
                PUSH(labelling->scratch, labelling->stretches,
                     (Stretch){line->points.items[k - 1], line->points.items[k], line});
    }
}

/* `at` is where the box touches its wire. */
static double cost_of(const Labelling *labelling, Box box, Spot at)
{
    double cost = 0;
    for (size_t i = 0; i < labelling->boxes.count; i++)
        cost += boxes_meet(box_grown(box, GAP - 1), labelling->boxes.items[i]) * COST_COLLISION;
    for (size_t i = 0; i < labelling->stretches.count; i++) {
        const Stretch *stretch = &labelling->stretches.items[i];
        if (!segment_meets_box(stretch->from, stretch->to, box_grown(box, CLEARANCE)))
            continue;
        if (segment_meets_box(stretch->from, stretch->to, box_grown(box, GAP - 1)))
            cost += COST_COLLISION;
        else if (!holds_for(labelling, stretch->line))
            cost += distance_to_segment(at, stretch->from, stretch->to) < 1 ? COST_SHARED : COST_DOUBT;
    }
    return cost;
}

/* Beside the wire, above or right of it by first choice, and running on from `at`. */
static Box box_at(Spot at, Spot heading, double width, int choice)
{
    if (heading.y == 0)
        return (Box){heading.x > 0 ? at.x : at.x - width, choice ? at.y + GAP : at.y - GAP - HEIGHT, width, HEIGHT};
    return (Box){choice ? at.x - GAP - 1 - width : at.x + GAP + 1, heading.y > 0 ? at.y : at.y - HEIGHT, width, HEIGHT};
}

/* Gives what it is in the way of. */
static double place_label(const Labelling *labelling, Box *best)
{
    Spots points = labelling->line->points;
    bool is_start = labelling->end == &labelling->line->from;
    double width = text_width(labelling->end->label, LETTERS_LABEL), least = INFINITY, fault = 0, walked = 0;
    for (size_t i = 1; i < points.count; i++) {
        Spot start = points.items[is_start ? i - 1 : points.count - i];
        Spot end = points.items[is_start ? i : points.count - i - 1], heading = heading_of(start, end);
        double length = distance_between(start, end), first = fmin(i > 1 ? 6 : is_start ? 7 : 11, length / 2);
        for (int step = 0; first + 4 * step < length && walked + first + 4 * step < fmin(REACH, least); step++) {
            double offset = first + 4 * step;
            Spot at = plus(start, scaled(heading, offset));
            bool overhangs = offset + (heading.y == 0 ? width : HEIGHT) > length;
            for (int choice = 0; choice <= 1; choice++) {
                Box box = box_at(at, heading, width, choice);
                double own = cost_of(labelling, box, at);
                double cost = own + walked + offset + choice * (heading.y == 0 ? COST_BENEATH : COST_SECOND_CHOICE) +
                              overhangs * COST_OVERHANG;
                if (cost < least) {
                    least = cost;
                    fault = own;
                    *best = box;
                }
            }
        }
        walked += length;
    }
    return fault;
}

static bool is_named_already(const Labelling *labelling)
{
    for (size_t i = 0; i < labelling->stretches.count; i++) {
        const SceneLine *other = labelling->stretches.items[i].line;
        for (size_t k = 0; other != labelling->line && holds_for(labelling, other) && k < other->labels.count; k++)
            if (same(other->labels.items[k].text, labelling->end->label) &&
                distance_between(other->labels.items[k].at, labelling->end->anchor.at) < 8 * GRID)
                return true;
    }
    return false;
}

static double label_end(Labelling *labelling, SceneLine *line, const LineEnd *end)
{
    if (!end->label || line->kind == LINE_LANE)
        return 0;
    labelling->line = line;
    labelling->end = end;
    gather(labelling);
    if (is_named_already(labelling))
        return 0;
    Box box = box_around(end->anchor.at, 0, 0);
    double fault = place_label(labelling, &box);
    PUSH(labelling->scene->arena, line->labels, lettering_around(end->label, LETTERS_LABEL, box_centre(box)));
    PUSH(labelling->scratch, labelling->obstacles, box);
    return fault / GRID;
}

double label_wires(Scene *scene)
{
    SCRATCH_ARENA(scratch);
    Labelling labelling = {scene, &scratch, 0, scene_obstacles(scene, &scratch)};
    for (size_t i = 0; i < scene->frames.count; i++) {
        Box box = box_moved(scene->frames.items[i]->shape.box, scene->frames.items[i]->at);
        for (int far = 0; far <= 1; far++) {
            PUSH(&scratch, labelling.obstacles, (Box){box.x, box.y + far * box.height, box.width, 0});
            PUSH(&scratch, labelling.obstacles, (Box){box.x + far * box.width, box.y, 0, box.height});
        }
    }
    for (size_t i = 0; i < scene->lines.count; i++)
        scene->lines.items[i]->labels = (Letterings){0};
    double cost = 0;
    for (size_t i = 0; i < scene->lines.count; i++) {
        SceneLine *line = scene->lines.items[i];
        cost += label_end(&labelling, line, &line->from);
        cost += label_end(&labelling, line, &line->to);
    }
    return cost;
}
